package summary

import (
	"math"
	"slices"
	"strings"
)

var W = []float64{1, 1, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3, 8, 0.5, 0.6}

var (
	danglingOpeners = strings.Fields(`he she it they his her its their these those that such but and or so also however then
		thus therefore instead meanwhile moreover furthermore yet still another`)
	danglingCJKOpeners = strings.Fields(`他 她 它 但 此外 因此 不过 然而 彼 それ その しかし また そして`)
	personalWords      = strings.Fields(`i me my you your`)
)

func score(title string, all []*candidate) {
	frequency := map[string]float64{}
	for _, c := range all {
		if c.kind != clutter {
			for _, term := range c.terms {
				frequency[term]++
			}
		}
	}
	centrality, highest := make([]float64, len(all)), math.SmallestNonzeroFloat64
	for i, c := range all {
		for _, term := range c.terms {
			centrality[i] += math.Log(max(1, frequency[term]))
		}
		centrality[i] /= float64(c.words) + 10
		if c.kind == prose {
			highest = max(highest, centrality[i])
		}
	}
	if title == "" && all[0].kind == fragment {
		title = all[0].text
	}
	titleTerms := terms(title)
	position := 0.0
	for i, c := range all {
		c.score = W[0]*min(1, centrality[i]/highest) + W[1]*W[8]/(W[8]+position)
		c.score += W[2] * float64(shared(c.terms, titleTerms)) / float64(max(3, len(titleTerms)))
		words := lowerWords(c.text)
		if len(words) > 0 && slices.Contains(danglingOpeners, words[0]) || hasAnyPrefix(c.text, danglingCJKOpeners...) {
			c.score -= W[3]
		}
		if c.inQuotation {
			c.score -= W[4]
		}
		if strings.ContainsAny(c.text, "?？؟") {
			c.score -= W[5]
		}
		if slices.ContainsFunc(words, func(w string) bool { return slices.Contains(personalWords, w) }) {
			c.score -= W[6]
		}
		c.score -= W[7] * max(0, 1-float64(c.words)/15)
		if c.kind == prose {
			position++
		}
	}
}
