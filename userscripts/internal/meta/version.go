package meta

import (
	"cmp"
	"strings"
)

// CompareVersions returns -1, 0 or 1 as a is older than, the same as, or newer
// than b. Missing parts are zero, and 1.1a and 1.1-beta come before 1.1.
func CompareVersions(a, b string) int {
	releaseA, preA := splitVersion(a)
	releaseB, preB := splitVersion(b)
	return cmp.Or(compareReleases(releaseA, releaseB), comparePreReleases(preA, preB))
}

func splitVersion(version string) (release, preRelease string) {
	text := []byte(strings.ToLower(trim(version)))
	if len(text) > 1 && text[0] == 'v' && isDigit(text[1]) {
		text = text[1:]
	}
	// The dashes of a date do not start a pre-release.
	if year, rest := cutDigits(string(text)); len(year) >= 4 && strings.HasPrefix(rest, "-") {
		for i := 1; i < len(text)-1; i++ {
			if isDigit(text[i-1]) && !isDigit(text[i]) && isDigit(text[i+1]) {
				text[i] = '.'
			}
		}
	}
	release, preRelease, _ = strings.Cut(string(text), "-")
	return release, preRelease
}

func compareReleases(a, b string) int {
	for a != "" || b != "" {
		var partA, partB string
		partA, a, _ = strings.Cut(a, ".")
		partB, b, _ = strings.Cut(b, ".")
		numberA, suffixA := cutDigits(partA)
		numberB, suffixB := cutDigits(partB)
		if order := cmp.Or(compareNumbers(numberA, numberB), comparePreReleases(suffixA, suffixB)); order != 0 {
			return order
		}
	}
	return 0
}

// comparePreReleases puts the empty one last, as it stands for the release.
func comparePreReleases(a, b string) int {
	if a == "" || b == "" {
		return cmp.Compare(len(b), len(a))
	}
	for a != "" && b != "" {
		numberA, restA := cutDigits(a)
		numberB, restB := cutDigits(b)
		order := compareNumbers(numberA, numberB)
		if numberA == "" || numberB == "" {
			order, restA, restB = cmp.Compare(preReleaseRank(a[0]), preReleaseRank(b[0])), a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}

// preReleaseRank orders dots, then digits, then the rest.
func preReleaseRank(c byte) int {
	switch {
	case c == '.':
		return -2
	case isDigit(c):
		return -1
	}
	return int(c)
}

// compareNumbers works on the digits, since timestamps can overflow an integer.
func compareNumbers(a, b string) int {
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
