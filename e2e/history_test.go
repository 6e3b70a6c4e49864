package e2e_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestUndoPutsABatchBackInPlace(t *testing.T) {
	u := withBrowser(t)
	b := u.browser
	ids := u.open("pinned", "a", "g1", "g2", "g3", "b")
	b.Pin(ids[0], true)
	b.Group(ids[2], ids[3], ids[4])
	b.OpenWindow(u.site.Titled("w"))
	other := u.open("x", "y")[0]
	before := b.Tabs()
	u.run("close", ids[0], ids[1], ids[2], ids[4], other).exits(0)
	u.awaitTitles(blank, "g2", "b", "w", "y")
	equal(t, "a search", u.run("history", "G1").exits(0).column(2), "g1")

	u.run("undo").exits(0)
	u.awaitTitles("pinned", blank, "a", "g1", "g2", "g3", "b", "w", "x", "y")
	for i, after := range b.Tabs() {
		if after.ID, after.Attached = before[i].ID, before[i].Attached; after != before[i] {
			t.Errorf("got %+v, want %+v", after, before[i])
		}
	}
	u.run("undo").exits(1, "no close to undo")
	u.run("undo", "--no-helper", u.run("history", "g3").column(0)[0]).exits(0, "not put back in place")
	u.run("history", "--clear").exits(0, "5 closed tabs")
	equal(t, "history", u.history())
}

func TestATabStaysIfItsHistoryCannotBeWritten(t *testing.T) {
	u := withBrowser(t)
	ids := u.open("a", "b", "c")
	u.write("tabtui.db/in the way", "")
	u.run("close", ids[0]).exits(1, "history cannot be written")
	u.headless("--limit", "2").next("blocked")
	u.awaitTitles(blank, "a", "b", "c")
}

// onDisk reports whether any of the user's files holds the text.
func (u *user) onDisk(text string) (found bool) {
	_ = filepath.WalkDir(u.home, func(path string, _ fs.DirEntry, _ error) error {
		content, _ := os.ReadFile(path)
		found = found || bytes.Contains(content, []byte(text))
		return nil
	})
	return found
}

func TestPrivateTabsNeverReachTheDisk(t *testing.T) {
	u := withBrowser(t)
	public := u.browser.Open(u.site.Page("/public-page", "<title>public</title>"))
	private := u.browser.OpenPrivate(u.site.Page("/secret-page", "<title>secret-page</title>"))
	owner := u.headless("--limit", "5")
	u.run("keep", private).exits(0)
	u.run("close", private, public).exits(0)
	owner.next("closed_by_hand")
	owner.end(syscall.SIGTERM)
	if u.onDisk("secret-page") || !u.onDisk("public-page") || bytes.Contains([]byte(owner.text()), []byte("secret")) {
		t.Errorf("the private tab left a trace, or the other none:\n%s", owner.text())
	}
}
