package subtitle

import "unicode"

// prose scores cuts between spaced words.
//
// People cut before the word that opens a phrase, and hardly ever after it, so a cut costs by the
// class of the word on either side. Punctuation changes what a class means: where a text has it,
// a "so" or a "we" with no comma before it is in mid-sentence, and where a text has none, it is
// the best sign of a new one. So there are two sets of weights.
type prose struct {
	words   []word
	marks   []mark
	classes []class
	// since and until count the words from the last mark, and to the next, at each cut.
	since, until []int
	// stems are the words in lower case and without punctuation, and pairs counts their neighbours.
	stems []string
	pairs map[[2]string]int
}

// weights are the costs of a cut with no punctuation at it.
type weights struct {
	// before and after are for a cut on that side of a word.
	before, after [classes]float64
	// compound is between two nouns, and name between two capitals.
	compound, name float64
	// linkedClause is before "and we", afterLink inside it, and subjectVerb before "this is".
	linkedClause, afterLink, subjectVerb float64
	// stranded is after a likely verb, as in "to open | the door".
	stranded float64
	// nearMark is one word from a mark, and half of it two words.
	nearMark float64
	// repeated is between two words that the track often has together, as in a term.
	repeated float64
	// longBefore and longAfter are for each letter of those words: long words carry the stress.
	longBefore, longAfter float64
	// paired is before the "and" of "cats and dogs", and modifier inside "the big dog".
	paired, modifier float64
	// verbObject is before a noun phrase that follows a verb, and beforeOf inside "a | lot of".
	verbObject, beforeOf float64
}

// markWeights are the costs of a cut at punctuation.
type markWeights struct {
	stop, colon, comma float64
	// These are added to a comma: after "Now,", inside "red, green, blue", and before "but" or "we".
	opening, listed, clause float64
}

func newProse(words []word) prose {
	n := len(words)
	// One class more lets a rule look past the last word.
	p := prose{words, make([]mark, n), make([]class, n+1), make([]int, n), make([]int, n), make([]string, n), map[[2]string]int{}}
	since, until := farFromMarks, farFromMarks
	for i, w := range words {
		next := ""
		if i+1 < n {
			next = words[i+1].text
		}
		p.stems[i] = stemOf(w.text)
		p.marks[i], p.classes[i], p.since[i] = markOf(w.text, next), classOf(p.stems[i]), since
		if i > 0 && w.spaced && p.classes[i].mayBeNoun() {
			p.pairs[[2]string(p.stems[i-1:])]++
		}
		if since++; p.marks[i] != unmarked {
			since = 0
		}
	}
	for i := n - 1; i >= 0; i-- {
		if until++; p.marks[i] != unmarked {
			until = 1
		}
		p.until[i] = until
	}
	return p
}

// farFromMarks is a run of words too long for punctuated text.
const farFromMarks = 50

func (p prose) markCost(at int) float64 {
	switch p.marks[at-1] {
	case stop:
		return atMark.stop
	case colon:
		return atMark.colon
	}
	next := p.classes[at]
	return atMark.comma +
		when(p.since[at-1] == 0, atMark.opening) +
		when(p.until[at] <= 2 && !next.isLink() || lastRune(p.words[at-1].text) == '、' && isHan(firstRune(p.words[at].text)) && p.until[at] <= 5, atMark.listed) +
		when(next.isLink() || next.startsClause(), atMark.clause)
}

func (p prose) wordCost(at int) float64 {
	w := &punctuated
	if since, until := p.since[at], p.until[at]; min(since, farFromMarks/2)+min(until, farFromMarks) > farFromMarks {
		w = &unpunctuated
	}
	last, next, then := p.classes[at-1], p.classes[at], p.classes[at+1]
	capital := func(i int) bool { return unicode.IsUpper(firstRune(p.words[i].text)) }
	letters := func(i int) float64 { return float64(min(len(p.stems[i]), 8)-4) / 4 }
	near := min(p.since[at], p.until[at])
	return w.after[last] + w.before[next] +
		when(last == content && next.mayBeNoun(), w.compound) +
		when(capital(at-1) && capital(at), w.name) +
		when(next.isLink() && then.startsClause(), w.linkedClause) +
		when(last.isLink() && next.startsClause(), w.afterLink) +
		when((next == demonstrative || next == youOrIt || next == that) && then.isFinite(), w.subjectVerb) +
		when(at > 1 && (p.classes[at-2] == to || p.classes[at-2] == negation || p.classes[at-2] == auxiliary || p.classes[at-2].startsClause()), w.stranded) +
		p.repetition(at)*w.repeated +
		letters(at-1)*w.longBefore + letters(at)*w.longAfter +
		when((next == and || next == or) && then == last, w.paired) +
		when(at > 1 && p.classes[at-2].isDeterminer() && last != plural && (next.mayBeNoun() || next == adjective), w.modifier) +
		when((last == gerund || last == verb || last == participle) && next.isDeterminer(), w.verbObject) +
		when(then == of, w.beforeOf) +
		when(near == 1, w.nearMark) + when(near == 2, w.nearMark/2)
}

func (p prose) repetition(at int) float64 {
	return when(p.classes[at].mayBeNoun() && p.pairs[[2]string(p.stems[at-1:])] > 1, 1)
}

func when(holds bool, cost float64) float64 {
	if holds {
		return cost
	}
	return 0
}
