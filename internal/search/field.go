package search

import (
	"slices"
	"unicode/utf8"

	"github.com/junegunn/fzf/src/util"
)

// field is a folded title or URL, ready to be matched.
type field struct {
	// One of these holds the text: fzf is much faster on bytes.
	ascii []byte
	runes []rune

	letters letterSet
}

func newField(runes []rune) field {
	f := field{letters: lettersOf(runes)}
	if slices.ContainsFunc(runes, func(r rune) bool { return r >= utf8.RuneSelf }) {
		f.runes = slices.Clone(runes)
		return f
	}
	f.ascii = make([]byte, len(runes))
	for i, r := range runes {
		f.ascii[i] = byte(r)
	}
	return f
}

func (f *field) length() int {
	return len(f.ascii) + len(f.runes)
}

// from returns the field without its first characters.
func (f field) from(start int) field {
	if f.runes != nil {
		f.runes = f.runes[start:]
	} else {
		f.ascii = f.ascii[start:]
	}
	return f
}

func (f *field) chars() util.Chars {
	if f.runes != nil {
		return util.RunesToChars(f.runes)
	}
	return util.ToChars(f.ascii)
}

// span returns the part of runes that decides the score of pattern, which is
// empty if pattern is not a subsequence. fzf narrows ASCII in the same way, but
// classifies every character of other text, which is slow.
func span(runes, pattern []rune) (start, end int) {
	found := 0
	for i, r := range runes {
		r = lowerASCII(r)
		if found < len(pattern) && r == pattern[found] {
			if found == 0 {
				start = max(i-1, 0) // the character before decides the bonus
			}
			found++
		}
		if found == len(pattern) && r == pattern[found-1] {
			end = i + 1
		}
	}
	return min(start, end), end
}

// letterSet is a Bloom filter of runes, which rules out most texts without reading them.
type letterSet uint64

func lettersOf(runes []rune) letterSet {
	var set letterSet
	for _, r := range runes {
		if r = lowerASCII(r); r >= 'a' && r <= 'z' {
			set |= 1 << (r - 'a')
		} else {
			set |= 1 << (26 + r%38)
		}
	}
	return set
}

func (s letterSet) mayHold(other letterSet) bool {
	return s&other == other
}
