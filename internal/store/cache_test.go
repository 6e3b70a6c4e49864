package store

import (
	"path/filepath"
	"testing"
	"time"
)

func TestACachedValueExpires(t *testing.T) {
	s, now := New(filepath.Join(t.TempDir(), "db")), time.Now()
	defer s.Close()
	if err := s.Cache(t.Context(), "key", "value", now, 24*time.Hour); err != nil {
		t.Fatal(err)
	}
	for age, want := range map[time.Duration]string{23 * time.Hour: "value", 25 * time.Hour: ""} {
		if got, err := s.Cached(t.Context(), "key", now.Add(age)); got != want || err != nil {
			t.Errorf("after %v: got %q, %v", age, got, err)
		}
	}
}
