package asset

import (
	"bytes"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"hash"
	"regexp"
	"strings"
)

var algorithms = map[string]func() hash.Hash{
	"md5":    md5.New,
	"sha1":   sha1.New,
	"sha256": sha256.New,
	"sha384": sha512.New384,
	"sha512": sha512.New,
}

var hashPattern = regexp.MustCompile(`(?i)^(md5|sha-?(?:1|256|384|512))[=-](.*)$`)

type integrityHash struct {
	algorithm string
	digest    []byte
	// encode is the script's own notation, so that a mismatch can be compared by eye.
	encode func([]byte) string
}

// parseHashes skips whatever names no known hash, but a known one must be well
// formed: a typing error must not switch the check off.
func parseHashes(fragment string) ([]integrityHash, error) {
	var hashes []integrityHash
	isSeparator := func(r rune) bool { return r == ',' || r == ';' }
	for part := range strings.FieldsFuncSeq(unescape(fragment), isSeparator) {
		match := hashPattern.FindStringSubmatch(strings.TrimSpace(part))
		if match == nil {
			continue
		}
		parsed, err := parseHash(strings.ToLower(strings.ReplaceAll(match[1], "-", "")), match[2])
		if err != nil {
			return nil, err
		}
		hashes = append(hashes, parsed)
	}
	return hashes, nil
}

func parseHash(algorithm, text string) (integrityHash, error) {
	size := algorithms[algorithm]().Size()
	if digest, err := hex.DecodeString(text); err == nil && len(digest) == size {
		return integrityHash{algorithm, digest, hex.EncodeToString}, nil
	}
	if digest, err := decodeBase64(text); err == nil && len(digest) == size {
		return integrityHash{algorithm, digest, base64.StdEncoding.EncodeToString}, nil
	}
	return integrityHash{}, fmt.Errorf("integrity check failed: %q is not a %s hash in hex or base64", text, algorithm)
}

func (h integrityHash) check(data []byte) error {
	hasher := algorithms[h.algorithm]()
	hasher.Write(data)
	if got := hasher.Sum(nil); !bytes.Equal(got, h.digest) {
		return fmt.Errorf("integrity check failed: the script expects the %s hash %s, but the file has %s",
			h.algorithm, h.encode(h.digest), h.encode(got))
	}
	return nil
}
