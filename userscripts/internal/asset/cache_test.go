package asset

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// serveChanging answers with whatever was stored last, and fails for "".
func serveChanging(t *testing.T, first string) (url string, body *atomic.Pointer[string]) {
	t.Helper()
	body = &atomic.Pointer[string]{}
	body.Store(&first)
	return serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/x-test; charset=gbk")
		if *body.Load() == "" {
			w.WriteHeader(http.StatusBadGateway)
		}
		fmt.Fprint(w, *body.Load())
	}).URL + "/lib.js", body
}

func wantGet(t *testing.T, cache Cache, ref string, refresh bool, want string) {
	t.Helper()
	if file, err := cache.Get(t.Context(), ref, "", refresh); err != nil || string(file.Data) != want {
		t.Errorf("Get(%s, refresh %v) = %.20q, %v; want %.20q", ref, refresh, file.Data, err, want)
	}
}

func wantEmpty(t *testing.T, cache Cache) {
	t.Helper()
	if entries, _ := os.ReadDir(cache.Folder); len(entries) > 0 {
		t.Errorf("the cache holds %v", entries)
	}
}

func TestGetFetchesOnceUnlessRefreshed(t *testing.T) {
	url, body := serveChanging(t, "one\n")
	cache := Cache{filepath.Join(t.TempDir(), "new")}
	if _, err := cache.Cached(url, ""); !errors.Is(err, ErrNotCached) {
		t.Errorf("Cached = %v, want ErrNotCached", err)
	}
	wantGet(t, cache, url, false, "one\n")
	body.Store(new("two"))
	wantGet(t, cache, url+"#top", false, "one\n")
	wantGet(t, cache, url, true, "two")
	body.Store(new(""))
	wantGet(t, cache, url, true, "two")

	file, err := cache.Cached("lib.js", url)
	if err != nil || string(file.Data) != "two" || file.ContentType != "text/x-test; charset=gbk" || file.URL != url {
		t.Errorf("Cached = %q, %v", file, err)
	}
}

func TestMismatchGivesBothHashesAndCachesNothing(t *testing.T) {
	url, _ := serveChanging(t, "abc")
	cache, wrong := Cache{t.TempDir()}, strings.Repeat("0", 64)
	_, err := cache.Get(t.Context(), url+"#sha256="+wrong, "", false)
	wantError(t, err, url, wrong, abcSHA256)
	wantError(t, cache.Put(url+"#sha256="+wrong, []byte("abc")), wrong, abcSHA256)
	wantEmpty(t, cache)
}

func TestPinnedCopySurvivesARefresh(t *testing.T) {
	url, body := serveChanging(t, "abc")
	cache, pinned := Cache{t.TempDir()}, url+"#md5="+abcMD5
	wantGet(t, cache, pinned, false, "abc")
	body.Store(new("newer"))
	wantGet(t, cache, url, true, "newer")
	wantGet(t, cache, pinned, true, "abc")
}

func TestAlteredEntriesAreNoticedAndRepaired(t *testing.T) {
	url, _ := serveChanging(t, "abc")
	for ref, altered := range map[string]string{url + "#md5=" + abcMD5: "\nabd", url: "\na"} {
		cache := Cache{t.TempDir()}
		wantGet(t, cache, ref, false, "abc")
		paths, _ := filepath.Glob(filepath.Join(cache.Folder, "*"))
		entry, _ := os.ReadFile(paths[0])
		if err := os.WriteFile(paths[0], []byte(strings.Replace(string(entry), "\nabc", altered, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		if file, err := cache.Cached(ref, ""); err == nil {
			t.Errorf("Cached(%s) = %q", ref, file.Data)
		}
		wantGet(t, cache, ref, false, "abc")
	}
}

func TestPutSeedsButNeverReplaces(t *testing.T) {
	cache := Cache{t.TempDir()}
	const icon, library = "https://a.test/icon", "https://a.test/lib.js"
	if err := errors.Join(cache.Put(icon, []byte(png)), cache.Put(icon, nil), cache.Put(library, []byte("abc"))); err != nil {
		t.Fatal(err)
	}
	if file, err := cache.Cached(icon, ""); err != nil || string(file.Data) != png || file.ContentType != "image/png" {
		t.Errorf("Cached = %q, %v", file, err)
	}
	if _, err := cache.Cached(library+"#md5="+abcMD5, ""); err != nil {
		t.Error(err)
	}
	_, err := cache.Cached(library+"#md5="+strings.Repeat("0", 32), "")
	wantError(t, err, abcMD5, ErrNotCached.Error())
}

func TestReadersNeverSeeHalfAnEntry(t *testing.T) {
	content := strings.Repeat("x", 1<<18)
	url, _ := serveChanging(t, content)
	cache := Cache{t.TempDir()}
	wantGet(t, cache, url, false, content)
	var group sync.WaitGroup
	for range 6 {
		group.Go(func() { wantGet(t, cache, url, true, content) })
		group.Go(func() {
			for range 30 {
				if _, err := cache.Cached(url, ""); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
}
