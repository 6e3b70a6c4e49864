package meta

import (
	"cmp"
	"strings"
	"testing"
)

func TestCompareVersions(t *testing.T) {
	// Oldest first, with "=" between equals.
	ranks := strings.Fields(`Alpha-v2 Alpha-v10 Beta =0 0.7pre4 0.7pre10
		1.0.0-2 1.0.0-alpha 1.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta.2 1.0.0-beta.11 1.0.0-rc.1 1=1.=1.0.0=v1.0
		1.1a 1.1b 1.1 1.9 1.10 16.4=16.04 2023-08-17=2023.8.17 2023-08-17_14-04 2023-9-1 2023-10-01
		99999999999999999998 99999999999999999999`)
	for i := range ranks {
		for j := range ranks {
			for a := range strings.SplitSeq(ranks[i], "=") {
				for b := range strings.SplitSeq(ranks[j], "=") {
					if got := CompareVersions(a, b); got != cmp.Compare(i, j) {
						t.Errorf("CompareVersions(%q, %q) = %d", a, b, got)
					}
				}
			}
		}
	}
}
