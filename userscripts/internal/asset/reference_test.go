package asset

import (
	"net/url"
	"os"
	"path/filepath"
	"testing"
)

const png = "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"

func TestReferencesResolve(t *testing.T) {
	for _, c := range []struct{ ref, base, want string }{
		{" https://a.test/x.js?v=1#top ", "", "https://a.test/x.js?v=1"},
		{"//a.test/x.js", "http://b.test/s.user.js", "http://a.test/x.js"},
		{"//a.test/x.js", "file:///s.user.js", "https://a.test/x.js"},
		{"//a.test/x.js", "", "https://a.test/x.js"},
		{"../x.js", "https://b.test/c/d/s.user.js", "https://b.test/c/x.js"},
	} {
		if r, err := parseReference(c.ref, c.base); err != nil || r.url.String() != c.want {
			t.Errorf("%q from %q = %v, %v; want %s", c.ref, c.base, r.url, err, c.want)
		}
	}
	for ref, cause := range map[string]string{"x.js": "relative", "ftp://a.test/x": "not an http", "": "empty"} {
		_, err := parseReference(ref, "")
		wantError(t, err, cause)
	}
}

func TestDataURLs(t *testing.T) {
	for ref, want := range map[string][2]string{
		"data:text/css,a%20{width:100%}?+": {"text/css", "a {width:100%}?+"},
		"DATA:image/png;BASE64,YWI%3D":     {"image/png", "ab"},
		"data:;base64,YWI":                 {"text/plain", "ab"},
	} {
		if file, err := (Cache{}).Cached(ref, ""); err != nil || [2]string{file.ContentType, string(file.Data)} != want {
			t.Errorf("%s = %q, %v; want %q", ref, file, err, want)
		}
	}
	_, err := Cache{}.Cached("data:text/css", "")
	wantError(t, err, "comma")
}

func TestLocalFilesAreReadEachTimeAndOnlyForLocalScripts(t *testing.T) {
	cache, folder := Cache{t.TempDir()}, filepath.Join(t.TempDir(), "my scripts")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	folderURL := (&url.URL{Scheme: "file", Path: folder}).String()
	base := folderURL + "/s.user.js"
	for _, content := range []string{"one", "two"} {
		if err := os.WriteFile(filepath.Join(folder, "a.css"), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := cache.Get(t.Context(), "a.css", base, false)
		if err != nil || string(file.Data) != content || file.ContentType != "text/css" {
			t.Errorf("Get = %q, %v; want %q", file, err, content)
		}
	}
	wantEmpty(t, cache)
	for _, otherBase := range []string{"", "https://a.test/s.user.js"} {
		_, err := cache.Cached(folderURL+"/a.css", otherBase)
		wantError(t, err, "only a script that came from a local file")
	}
	_, err := cache.Cached(folderURL, base)
	wantError(t, err, "not a regular file")
	_, err = cache.Cached("a.css#md5="+abcMD5, base)
	wantError(t, err, "integrity")
}
