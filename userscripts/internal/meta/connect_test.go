package meta

import "testing"

func TestConnectCovers(t *testing.T) {
	for _, c := range []struct {
		entry, host string
		want        bool
	}{
		{"a.com", "a.com", true},
		{"a.com", "X.y.A.com.", true},
		{"a.com", "ba.com", false},
		{"a.com", "a.com.evil.test", false},
		{"HTTPS://*.A.com:8/p", "a.com", true},
		{"bücher.test", "xn--bcher-kva.test", true},
		{"com", "a.com", false},
		{"*.co.uk", "a.co.uk", false},
		{"github.io", "a.github.io", true},
		{"*", "a.com", true},
		{"self", "page.test", true},
		{"self", "sub.page.test", false},
		{"self", "self", false},
		{"localhost", "localhost:8080", true},
		{"localhost", "127.0.0.1", false},
		{"127.0.0.1:80", "127.0.0.1", true},
		{"0.1", "127.0.0.1", false},
		{"[::1]:80", "::1", true},
		{"::1", "[::2]", false},
		{"", "a.com", false},
	} {
		if got := ConnectCovers(c.entry, c.host, "page.test"); got != c.want {
			t.Errorf("%q for %q: %v", c.entry, c.host, got)
		}
	}
}
