package meta

import (
	"slices"
	"strings"
	"unicode"
)

// isSpace includes the invisible characters that come with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func trim(s string) string { return strings.TrimFunc(s, isSpace) }

// cutWord splits s at its first run of spaces.
func cutWord(s string) (word, rest string) {
	if i := strings.IndexFunc(s, isSpace); i >= 0 {
		return s[:i], trim(s[i:])
	}
	return s, ""
}

// withoutComment drops a "// remark" that follows a value.
func withoutComment(value string) string {
	for i, r := range value {
		if (r == ' ' || r == '\t') && strings.HasPrefix(value[i+1:], "//") {
			return trim(value[:i])
		}
	}
	return value
}

// words splits a value that lists several names.
func words(value string) []string {
	return strings.FieldsFunc(withoutComment(value), func(r rune) bool { return isSpace(r) || r == ',' || r == ';' })
}

func appendOnce(list []string, s string) []string {
	if slices.Contains(list, s) {
		return list
	}
	return append(list, s)
}

func cutDigits(s string) (digits, rest string) {
	rest = strings.TrimLeft(s, "0123456789")
	return s[:len(s)-len(rest)], rest
}
