package search

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestHighlight(t *testing.T) {
	for _, c := range []struct {
		query, text string
		want        []int
	}{
		{"", "GitHub", nil},
		{"gh", "GitHub", []int{0, 3}},
		{"hub zebra gh", "GitHub", []int{0, 3, 4, 5}},
		{"'it ^g !hub", "GitHub", []int{0, 1, 2}},
		{"'gh ^hub", "GitHub", nil},
		{"es", "cafés", []int{3, 5}},
		{"fe", "cafe\u0301s", []int{2, 3, 4}},
		{"ss", "Maße", []int{2}},
		{"京ガ", "東京 ｶﾞｲﾄﾞ", []int{3, 7, 10}},
	} {
		if got := Highlight(c.query, c.text); !slices.Equal(got, c.want) {
			t.Errorf("Highlight(%q, %q) = %v, want %v", c.query, c.text, got, c.want)
		}
	}
}

func TestHighlightAgreesWithFind(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	alphabet := []rune("aAsSe-/éßﬁ…\u0301\u3099カガ하\u11ab😀")
	word := func(length int) string {
		var text strings.Builder
		for range length {
			text.WriteRune(alphabet[random.IntN(len(alphabet))])
		}
		return text.String()
	}
	for range 1000 {
		query, text := "a"+word(random.IntN(3)), word(random.IntN(40))
		offsets := Highlight(query, text)
		splitsRune := func(offset int) bool { return !utf8.RuneStart(text[offset]) }
		if finds(query, Doc{Title: text}) != (len(offsets) > 0) || slices.ContainsFunc(offsets, splitsRune) {
			t.Fatalf("Highlight(%+q, %+q) = %v", query, text, offsets)
		}
	}
}
