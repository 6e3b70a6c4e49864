package meta

import (
	"strings"
	"testing"
)

func TestMayOverlap(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"@match *://a.com/*", "@match *://b.com/*", false},
		{"@match *://a.com/*", "@match *://w.a.com/*", false},
		{"@match *://*.a.com/*", "@match *://a.com/x", true},
		{"@match *://*.a.com/*", "@match *://*.b.a.com/*", true},
		{"@match *://*.a.com/*", "@match *://*.ba.com/*", false},
		{"@match *://a.com/x/*", "@match *://a.com/y/*", false},
		{"@match *://a.com/x", "@match *://a.com/xy", false},
		{"@match *://a.com/x*", "@match *://a.com/xy", true},
		{"@match *://a.com/*/x", "@match *://a.com/y/*", true},
		{"@match *://www.a.tld/*", "@match *://*.a.com/*", true},
		{"@match *://www.a.tld/*", "@match *://*.b.com/*", false},
		{"@match *://*.a.*/*", "@match *://*.b.*/*", false},
		{"@match <all_urls>", "@match *://*.a.tld/*", true},
		{"@match file:///*", "@match *://a.com/*", false},
		{"@include *://*.a.com/*", "@include *://*.b.com/*", false},
		{"@include *a.com*", "@include *b.com*", false},
		{"@include *a.com*", "@match *://*.a.com/*", true},
		{"@include *a.com*", "@match *://w.a.com/x", true},
		{"@include *index.php*", "@match *://a.com/*", true},
		{"@include */admin/*", "@match *://a.com/x/*", true},
		{`@include /^https?:\/\/(www\.)?a\.(com|org)\//`, "@match *://a.org/*", true},
		{`@include /^https?:\/\/([^.]+\.)*a\.com/`, "@match *://b.com/*", false},
		{`@include /^https:\/\/a\.com.*x/`, "@match *://a.com/*", true},
		{`@include /a\.com\/(?!x)/`, "@match *://b.com/*", false},
		{`@include /^https:\/\/a\.com\/|thread/`, "@match *://b.com/*", true},
	} {
		a, b := mustParse(t, header(c.a)), mustParse(t, header(c.b))
		if a.MayOverlap(b) != c.want || b.MayOverlap(a) != c.want {
			t.Errorf("%s and %s: want %v", c.a, c.b, c.want)
		}
	}
}

func TestSites(t *testing.T) {
	for lines, want := range map[string]string{
		"@match http://a.com/x + @match https://a.com/y + @include *://b.tld/*": "a.com, b.tld",
		"@match *://w.a.com/* + @match *://*.a.com/* + @match file:///*":        "*.a.com, local files",
		"@match *://a.com/* + @match *://*/*":                                   "every site",
		"@include http*":                                                        "every site",
		"@include /.*/":                                                         "every site",
		`@include /^https:\/\/(a|b)\.com\//`:                                    "a.com, b.com",
		// These can match on any host, so naming one would mislead.
		"@include *a.com*":                   "*a.com*",
		`@include /^https:\/\/.*\.a\.com\//`: `/^https:\/\/.*\.a\.com\//`,
	} {
		if got := strings.Join(mustParse(t, header(strings.Split(lines, " + ")...)).Sites(), ", "); got != want {
			t.Errorf("%s: %s, want %s", lines, got, want)
		}
	}
}
