package asset

import (
	"strings"
	"testing"
)

// The published test vectors for "abc".
const (
	abcMD5    = "900150983cd24fb0d6963f7d28e17f72"
	abcSHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
)

func TestEveryNotationOfAHashIsChecked(t *testing.T) {
	for _, fragment := range []string{
		"md5=" + abcMD5,
		"sha1=a9993e364706816aba3e25717850c26c9cd0d89d",
		"SHA256=" + strings.ToUpper(abcSHA256),
		"sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=",
		"sha256=ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0",
		"sha256-ungWv48Bz%2BpBQUDeXa4iI7ADYaOWF3qctBD%2FYfIAFa0%3D",
		"sha384-ywB1P0WjXou1oD1pmsZQBycsMqsO3tFjGotgWkP/W+2AhgcroefMI1i67KE0yCWn",
		"sha512-3a81oZNherrMQXNJriBBMRLm+k6JqX6iCp7u5ktV05ohkpkqJ0/BqDa6PCOj/uu9RU1EI2Q86A4qmslPpUyknw==",
		"md5=" + abcMD5 + ",sha256=" + abcSHA256,
		"other=1;sha256=" + abcSHA256,
	} {
		if _, err := (Cache{}).Cached("data:,abc#"+fragment, ""); err != nil {
			t.Errorf("%s: %v", fragment, err)
		}
		_, err := Cache{}.Cached("data:,abd#"+fragment, "")
		wantError(t, err, "but the file has")
	}
}

func TestOneBadHashIsEnough(t *testing.T) {
	for _, fragment := range []string{"sha256=typo", "sha256=", "md5=" + strings.Repeat("0", 32) + ";sha256=" + abcSHA256} {
		_, err := Cache{}.Cached("data:,abc#"+fragment, "")
		wantError(t, err, "integrity check failed")
	}
}
