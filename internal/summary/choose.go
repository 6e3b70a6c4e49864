package summary

import (
	"cmp"
	"slices"
)

// Shares of two sentences' terms above which one repeats the other.
const (
	nearRepeat = 0.6
	repeat     = 0.9
)

// A budget is the room in a summary, in words.
type budget struct {
	least, aim, most int
	// perSentence is what a style adds to each sentence.
	perSentence int
	// sentences, if not 0, limits their number.
	sentences int
}

func budgetFor(options Options) budget {
	least, most := options.wordRange()
	b := budget{least: max(1, least), aim: max(1, least+(most-least)/5), most: most}
	switch options.Style {
	case Bullets:
		b.perSentence = 1
	case TLDR:
		b.least, b.aim, b.most = 1, most, max(1, most-1)
		b.sentences = 2
		if options.Length == Short {
			b.sentences = 1
		} else if options.Length == Long {
			b.sentences = 3
		}
	}
	return b
}

type selection struct {
	budget
	chosen []*candidate
	words  int
}

// choose takes the best prose that fits, and lowers its standards only to reach the least length.
func choose(all []*candidate, b budget) []*candidate {
	ranked := slices.DeleteFunc(slices.Clone(all), func(c *candidate) bool { return c.kind == clutter })
	slices.SortStableFunc(ranked, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(b.score, a.score))
	})
	s := &selection{budget: b}
	s.fill(ranked, prose, nearRepeat, b.aim)
	if s.words >= b.least {
		return s.chosen
	}

	// A sentence that found no room beside the others is long enough alone.
	if i := slices.IndexFunc(ranked, s.crowdedOut); i >= 0 {
		s = &selection{budget: b}
		s.add(ranked[i])
		s.fill(ranked, prose, nearRepeat, b.aim)
		return s.chosen
	}
	s.addBeginning(ranked, prose)

	textWords := 0
	for _, c := range all {
		textWords += c.words
	}
	if textWords >= b.least || len(s.chosen) == 0 {
		s.fill(ranked, fragment, nearRepeat, b.least)
		s.addBeginning(ranked, fragment)
		s.fill(ranked, fragment, repeat, b.least)
	}
	return s.chosen
}

func (s *selection) room() int { return s.most - s.words - (len(s.chosen)+1)*s.perSentence }

func (s *selection) add(c *candidate) {
	s.chosen = append(s.chosen, c)
	s.words += c.words
}

func (s *selection) fill(ranked []*candidate, worst kind, likeness float64, words int) {
	for _, c := range ranked {
		if c.kind > worst || s.words >= words || s.sentences > 0 && len(s.chosen) == s.sentences {
			return
		}
		if c.words <= s.room() && !s.repeats(c, likeness) {
			s.add(c)
		}
	}
}

func (s *selection) crowdedOut(c *candidate) bool {
	return c.kind == prose && c.words > s.room() && c.words >= s.least && c.words+s.perSentence <= s.most
}

// addBeginning makes up the least length with the beginning of the best sentence that is too long.
func (s *selection) addBeginning(ranked []*candidate, worst kind) {
	if s.words >= s.least || s.room() < 1 && len(s.chosen) > 0 {
		return
	}
	for _, c := range ranked {
		if c.kind <= worst && c.words > s.room() && !s.repeats(c, repeat) {
			beginning := *c
			beginning.text = firstWords(c.text, max(1, s.room()))
			beginning.words, beginning.cut = size(beginning.text), true
			s.add(&beginning)
			return
		}
	}
}

// repeats compares c with the chosen sentences only, whose number the budget bounds.
func (s *selection) repeats(c *candidate, likeness float64) bool {
	return slices.ContainsFunc(s.chosen, func(other *candidate) bool {
		// Two terms in common are a topic, not a repeat.
		fewer := max(4, min(len(c.terms), len(other.terms)))
		return c.index == other.index || c.text == other.text || float64(shared(c.terms, other.terms)) > likeness*float64(fewer)
	})
}
