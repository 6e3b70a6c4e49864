package search

import (
	"math/rand/v2"
	"testing"

	"github.com/junegunn/fzf/src/algo"
	"github.com/junegunn/fzf/src/util"
)

func TestScoresAreThoseOfFzf(t *testing.T) {
	algo.Init("default")
	random := rand.New(rand.NewPCG(7, 8))
	pick := func(alphabet []rune, length int) []rune {
		runes := make([]rune, length)
		for i := range runes {
			runes[i] = alphabet[random.IntN(len(alphabet))]
		}
		return runes
	}
	// Few letters make many rival alignments; the dots make long gaps. 日 and U+6565 share a key.
	alphabets := [][]rune{[]rune("abAB /"), []rune("aabbAB1 /-_:|я日\u6565·٣"), []rune("ab ....................")}
	var s scorer
	for i := range 60000 {
		alphabet := alphabets[i%len(alphabets)]
		text, terms := pick(alphabet, random.IntN(80)), parseQuery(string(pick(alphabet, 1+random.IntN(7))))
		f, chars := newField(text, 0), util.ToChars([]byte(string(text)))
		for _, term := range terms {
			want, _ := algo.FuzzyMatchV2(false, false, true, &chars, term.pattern, false, nil)
			if want.Start < 0 {
				want.Score = noScore
			}
			if got := term.score(&f, &s); got != want.Score || got > perfectScore(len(term.pattern)) {
				t.Fatalf("%q in %q scores %d, want %d", string(term.pattern), string(text), got, want.Score)
			}
		}
	}
}
