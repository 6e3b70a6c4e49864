package search

import "slices"

// Highlight returns the sorted byte offsets of the runes in text that the words
// of query match. Combining marks go with their letter, so that styling the runes
// does not split the two.
func Highlight(query, text string) []int {
	terms := parseQuery(query)
	if len(terms) == 0 {
		return nil
	}
	size := min(len(text), maxRunes) + 1
	source := folded{make([]rune, 0, size), make([]int, 0, size)}
	source.fold(text)

	var offsets []int
	for _, t := range terms {
		for _, position := range t.positionsIn(source.runes) {
			start, end := source.origin(position)
			for offset := range text[start:end] {
				offsets = append(offsets, start+offset)
			}
		}
	}
	slices.Sort(offsets)
	return slices.Compact(offsets)
}

func (t *term) positionsIn(runes []rune) []int {
	if t.negated {
		return nil
	}
	result, scattered := t.match(runes)
	if scattered != nil {
		return *scattered
	}
	var unbroken []int
	for position := result.Start; position < result.End; position++ {
		unbroken = append(unbroken, position)
	}
	return unbroken
}

// origin returns the bytes of the text that the rune at position stands for.
func (f *folded) origin(position int) (start, end int) {
	start = f.offsets[position]
	next, _ := slices.BinarySearch(f.offsets, start+1) // a ligature folds to several runes
	return start, f.offsets[next]
}
