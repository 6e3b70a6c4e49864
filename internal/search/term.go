package search

import (
	"slices"
	"strings"
	"sync"

	"github.com/junegunn/fzf/src/algo"
	"github.com/junegunn/fzf/src/util"
)

var initScoring sync.Once

type termKind int

const (
	fuzzy  termKind = iota // word
	exact                  // 'word
	prefix                 // ^word
)

// term is one word of a query.
type term struct {
	kind    termKind
	negated bool   // !word
	pattern []rune // folded, in lower case, never empty
	letters letterSet
	// wantsScheme is set by a word such as a pasted URL; others skip http(s)://.
	wantsScheme bool
}

// parseQuery skips an operator that has no word yet, as fzf does.
func parseQuery(query string) []term {
	initScoring.Do(func() { algo.Init("default") })
	var terms []term
	for word := range strings.FieldsSeq(query) {
		if t := parseTerm(word); len(t.pattern) > 0 {
			terms = append(terms, t)
		}
	}
	return terms
}

func parseTerm(word string) term {
	var t term
	if word, t.negated = strings.CutPrefix(word, "!"); t.negated {
		t.kind = exact
	}
	if rest, ok := strings.CutPrefix(word, "'"); ok {
		word, t.kind = rest, exact
	} else if rest, ok := strings.CutPrefix(word, "^"); ok {
		word, t.kind = rest, prefix
	}
	t.wantsScheme = hasPrefixFold(word, "http:") || hasPrefixFold(word, "https:")

	var text folded
	text.fold(searchedPart(word))
	t.pattern = text.runes
	for i, r := range t.pattern {
		t.pattern[i] = lowerASCII(r)
	}
	t.letters = lettersOf(t.pattern)
	return t
}

// extends reports whether t is earlier with nothing or more typed after it, in
// which case t cannot occur where earlier does not.
func (t *term) extends(earlier *term) bool {
	return t.kind == earlier.kind && t.wantsScheme == earlier.wantsScheme &&
		len(t.pattern) >= len(earlier.pattern) && slices.Equal(t.pattern[:len(earlier.pattern)], earlier.pattern)
}

// match runs the fzf algorithm for the term's kind, whether or not it is negated.
func (t *term) match(text *util.Chars, withPositions bool, slab *util.Slab) (algo.Result, *[]int) {
	const caseSensitive, normalize, forward = false, false, true
	switch t.kind {
	case exact:
		return algo.ExactMatchNaive(caseSensitive, normalize, forward, text, t.pattern, withPositions, slab)
	case prefix:
		return algo.PrefixMatch(caseSensitive, normalize, forward, text, t.pattern, withPositions, slab)
	default:
		return algo.FuzzyMatchV2(caseSensitive, normalize, forward, text, t.pattern, withPositions, slab)
	}
}

// score returns fzf's score for the term in f, or -1 if it does not occur there.
func (t *term) score(f *field, slab *util.Slab) int {
	if !f.letters.mayHold(t.letters) {
		return -1
	}
	text := f.chars()
	if f.runes != nil && t.kind != prefix {
		start, end := span(f.runes, t.pattern)
		text = util.RunesToChars(f.runes[start:end])
	}
	result, _ := t.match(&text, false, slab)
	if result.Start < 0 {
		return -1
	}
	return result.Score
}

// perfectScore is what no match can beat: an unbroken run of letters that starts a word.
func (t *term) perfectScore() int {
	letters := slices.Repeat([]rune{'a'}, len(t.pattern))
	text := util.RunesToChars(letters)
	result, _ := algo.PrefixMatch(true, false, true, &text, letters, false, nil)
	return result.Score
}

func hasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}
