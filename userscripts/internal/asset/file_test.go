package asset

import "testing"

func TestText(t *testing.T) {
	for _, c := range []struct{ contentType, data, want string }{
		{"text/javascript; charset=GBK", "\xd6\xd0\r\n", "中\n"},
		{`text/plain; charset="windows-1251"`, "\xc4\xe0", "Да"},
		{"text/plain; charset=iso-8859-1", "\xef\xbb\xbfé", "é"},
		{"text/plain; charset=nonsense", "caf\xe9", "café"},
		{"text/plain", "\xff\xfea\x00", "a"},
		{"text/plain; charset=utf-8", "", ""},
		{"", "", ""},
	} {
		if got, err := (File{Data: []byte(c.data), ContentType: c.contentType}).Text(); got != c.want || err != nil {
			t.Errorf("Text of %q as %q = %q, %v; want %q", c.data, c.contentType, got, err, c.want)
		}
	}
	_, err := File{Data: []byte(png), ContentType: "image/png"}.Text()
	wantError(t, err, "binary")
}
