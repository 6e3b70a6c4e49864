package userscripts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// progressEvery keeps a fast download from flooding its page with events.
const progressEvery = 100 * time.Millisecond

var (
	unsafeInName = regexp.MustCompile(`[\pC<>:"|?*]`)
	// These run, or are acted on, when they are opened or merely shown.
	runnable = regexp.MustCompile(`(?i)\.(exe|com|bat|cmd|scr|msi|ps1|vbs|lnk|scf|url|dll|desktop|command|crx)$`)
)

// downloadName keeps a script's choice inside the downloads folder, and out of hidden files.
func downloadName(q request) string {
	name := q.Name
	if address, err := url.Parse(q.URL); name == "" && err == nil {
		name = path.Base(address.Path)
	}
	var parts []string
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '/' || r == '\\' }) {
		if part = strings.Trim(unsafeInName.ReplaceAllString(part, "_"), ". "); part != "" {
			parts = append(parts, part)
		}
	}
	if name = cmp.Or(filepath.Join(parts...), "download"); runnable.MatchString(name) {
		name += ".download"
	}
	return name
}

// createNew never overwrites: a name that is taken gets a number. It follows no link out of the folder.
func createNew(folder, name string) (*os.File, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	if err := root.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		return nil, err
	}
	extension := filepath.Ext(name)
	for n, candidate := 1, name; ; n++ {
		file, err := root.OpenFile(candidate, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
		candidate = fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(name, extension), n, extension)
	}
}

func (r reply) download(ctx context.Context, q request) (none, error) {
	var file *os.File
	untold, told := 0, time.Time{}
	tell := func() {
		r.deliver(delivery{Call: r.id, Event: "chunk", Payload: encode(chunk{Size: untold})})
		untold, told = 0, time.Now()
	}
	// A download goes on when its page has gone, so events that cannot be delivered do not matter.
	err := r.exchange(ctx, q, func(h head) (err error) {
		if h.Status >= 400 {
			return fmt.Errorf("the server answered %d %s", h.Status, h.StatusText)
		}
		r.deliver(delivery{Call: r.id, Event: "head", Payload: encode(h)})
		file, err = createNew(r.host.desk.Downloads(), downloadName(q))
		return err
	}, func(data []byte) error {
		if untold += len(data); time.Since(told) > progressEvery {
			tell()
		}
		_, err := file.Write(data)
		return err
	})
	if untold > 0 {
		tell()
	}
	if file != nil {
		if err = errors.Join(err, file.Close()); err != nil {
			_ = os.Remove(file.Name())
		}
	}
	return none{}, err
}
