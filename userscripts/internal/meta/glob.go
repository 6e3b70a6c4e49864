package meta

import (
	"fmt"
	"regexp"
	"strings"
)

// What a * stands for, in different parts of a URL.
const (
	anyChar       = `.`
	beforeHash    = `[^#]`
	hostChar      = `[^/:@]`
	hostOrPort    = `[^/@]`
	maybeUserinfo = `(?:[^/@]*@)?`
)

// globSource translates a glob whose stars stand for runs of char.
//
// Every star but the last may only reach the first occurrence of the text after
// it. That matches the same URLs, and leaves a backtracking engine nothing to
// retry, where n plain stars could take time of degree n.
func globSource(glob, char string) string {
	for strings.Contains(glob, "**") {
		glob = strings.ReplaceAll(glob, "**", "*")
	}
	parts := strings.Split(glob, "*")
	var source strings.Builder
	for i, part := range parts {
		text := regexp.QuoteMeta(part)
		switch i {
		case 0:
		case len(parts) - 1:
			source.WriteString(char + "*")
		default:
			source.WriteString("(?:(?!" + text + ")" + char + ")*?")
		}
		source.WriteString(text)
	}
	return source.String()
}

// tailSource translates a glob that ends a pattern, and must be followed by end.
func tailSource(glob, char, end string) string {
	if open := strings.TrimRight(glob, "*"); open != glob {
		return globSource(open, char)
	}
	return globSource(glob, char) + end
}

// escapeLikeURL percent-encodes what never appears raw in location.href.
func escapeLikeURL(glob string) string {
	var escaped strings.Builder
	for _, c := range []byte(glob) {
		if c <= ' ' || c > '~' {
			fmt.Fprintf(&escaped, "%%%02X", c)
		} else {
			escaped.WriteByte(c)
		}
	}
	return escaped.String()
}

// longestLiteral returns the longest text between the stars of glob, in lower case.
func longestLiteral(glob string) string {
	longest := ""
	for part := range strings.SplitSeq(glob, "*") {
		if len(part) > len(longest) {
			longest = part
		}
	}
	return strings.ToLower(longest)
}

// globMatches compares short texts without compiling anything.
func globMatches(glob, text string) bool {
	start, glob, hasStar := strings.Cut(glob, "*")
	if !hasStar {
		return start == text
	}
	text, ok := strings.CutPrefix(text, start)
	for ok {
		var part string
		if part, glob, hasStar = strings.Cut(glob, "*"); !hasStar {
			return strings.HasSuffix(text, part)
		}
		_, text, ok = strings.Cut(text, part)
	}
	return false
}
