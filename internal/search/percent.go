package search

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// percentDecode decodes the escapes in s that spell UTF-8. Unlike
// url.PathUnescape it keeps the others, so one stray % does not spoil the rest.
func percentDecode(s string) string {
	if !strings.Contains(s, "%") {
		return s
	}
	decoded := make([]byte, 0, len(s))
	for s != "" {
		if r, length := escapedRune(s); length > 0 {
			decoded, s = utf8.AppendRune(decoded, r), s[length:]
		} else {
			decoded, s = append(decoded, s[0]), s[1:]
		}
	}
	return string(decoded)
}

// escapedRune returns the rune whose escapes begin s, and their length, or 0.
func escapedRune(s string) (r rune, length int) {
	const escapeLength = len("%FF")
	encoded := make([]byte, 0, utf8.UTFMax)
	for !utf8.FullRune(encoded) {
		if len(s) < escapeLength || s[0] != '%' {
			return 0, 0
		}
		b, err := strconv.ParseUint(s[1:escapeLength], 16, 8)
		if err != nil {
			return 0, 0
		}
		encoded, s = append(encoded, byte(b)), s[escapeLength:]
	}
	if !utf8.Valid(encoded) {
		return 0, 0
	}
	r, size := utf8.DecodeRune(encoded)
	return r, size * escapeLength
}
