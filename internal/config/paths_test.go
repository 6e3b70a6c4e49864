//go:build unix

package config

import (
	"os"
	"testing"
)

func TestLocateUnderTabtuiHome(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	t.Setenv("TABTUI_HOME", "home")
	got, err := Locate()
	must(t, err)
	home := folder + "/home"
	if want := (Paths{home + "/config.toml", home + "/scripts", home, home + "/cache"}); got != want {
		t.Errorf("Locate = %+v, want %+v", got, want)
	}
	if _, err := os.Stat(home); err == nil {
		t.Error("Locate created the folder")
	}
}

func TestPlatformPaths(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", "/config")
	t.Setenv("XDG_DATA_HOME", "relative")
	t.Setenv("XDG_CACHE_HOME", "")
	t.Setenv("APPDATA", "/roaming")
	t.Setenv("LOCALAPPDATA", "/local")
	const share, support = "/me/.local/share/tabtui", "/me/Library/Application Support/tabtui"
	for goos, want := range map[string]Paths{
		"linux":   {"/config/tabtui/config.toml", "/config/tabtui/scripts", share, "/me/.cache/tabtui"},
		"darwin":  {support + "/config.toml", support + "/scripts", support + "/data", "/me/Library/Caches/tabtui"},
		"windows": {"/roaming/tabtui/config.toml", "/roaming/tabtui/scripts", "/local/tabtui", "/local/tabtui/cache"},
	} {
		if got := platformPaths(goos, "/me"); got != want {
			t.Errorf("%s: got %+v, want %+v", goos, got, want)
		}
	}
}

func TestLocateWithoutAHome(t *testing.T) {
	for _, name := range []string{"HOME", "TABTUI_HOME", "XDG_CONFIG_HOME"} {
		t.Setenv(name, "")
	}
	if paths, err := Locate(); err == nil {
		t.Errorf("Locate = %+v, want an error", paths)
	}
}
