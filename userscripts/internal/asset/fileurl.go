package asset

import (
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

func readFileURL(u *url.URL) (File, error) {
	if u.Host != "" && u.Host != "localhost" {
		return File{}, errors.New("not a file of this computer")
	}
	path := filepath.FromSlash(u.Path)
	if rest := strings.TrimPrefix(path, `\`); filepath.VolumeName(rest) != "" { // file:///C:/…
		path = rest
	}
	data, err := readRegular(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // the URL names the path already
	}
	if err != nil {
		return File{}, err
	}
	return File{Data: data, ContentType: guessType(u.Path, data), URL: u.String()}, nil
}

func readRegular(path string) ([]byte, error) {
	info, err := os.Stat(path) // first, since merely opening a pipe can block
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readLimited(file, info.Size())
}
