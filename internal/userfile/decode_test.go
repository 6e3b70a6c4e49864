package userfile

import (
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeReadsEveryUnicodeEncoding(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"UTF-8":        unicode.UTF8,
		"UTF-8 BOM":    unicode.UTF8BOM,
		"UTF-16LE":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE BOM": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE BOM": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	texts := []string{
		"", "a", "[ui]\ntheme = \"dark\"\n", "café 😀\n", "Привет, мир", "नमस्ते दुनिया",
		"一つ目の段落です。\u3000一番。\n", "안녕하세요 세계",
	}
	for name, enc := range encodings {
		for _, want := range texts {
			data, err := enc.NewEncoder().Bytes([]byte(want))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode(data); got != want || err != nil {
				t.Errorf("%s: Decode = %q, %v; want %q", name, got, err, want)
			}
		}
	}
}

func TestDecodeRepairs(t *testing.T) {
	for in, want := range map[string]string{
		"caf\xe9 \x93q\x94 \x80": "café “q” €",
		"a\r\nb\rc\n\r\n":        "a\nb\nc\n\n",
		"\xff\xfea\x00b":         "a\ufffd",
		"\xef\xbb\xbfa\xff":      "a\ufffd",
		"\x1b[1mlog\x1b[m\f\x1a": "\x1b[1mlog\x1b[m\f\x1a",
	} {
		if got, err := Decode([]byte(in)); got != want || err != nil {
			t.Errorf("Decode(%q) = %q, %v; want %q", in, got, err, want)
		}
	}
}

func TestDecodeRefusesBinary(t *testing.T) {
	noise := make([]byte, 4096)
	if _, err := rand.NewChaCha8([32]byte{}).Read(noise); err != nil {
		t.Fatal(err)
	}
	for name, data := range map[string]string{
		"PNG":               "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
		"zeros":             strings.Repeat("\x00", 64),
		"noise":             string(noise),
		"noise without NUL": strings.ReplaceAll(string(noise), "\x00", ""),
		"stray NUL":         "anordinarylineoftext\x00withazeroinit!",
		"stray NUL, even":   "anordinarylineoftext\x00withazeroinit",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), "binary data") {
			t.Errorf("%s: error = %v, want binary data", name, err)
		}
	}
}
