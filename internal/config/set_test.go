package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func wantText(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	if string(got) != want {
		t.Errorf("file holds\n%s\nwant\n%s", got, want)
	}
}

func TestSetKeepsTheLayout(t *testing.T) {
	theme, quit := Change{"ui.theme", "dark"}, Change{"keys.quit", "q,Q"}
	for _, c := range []struct {
		name   string
		change Change
		before string
		after  string
	}{
		{"empty", theme, "", "[ui]\ntheme = \"dark\"\n"},
		{"new section", theme, "# mine", "# mine\n\n[ui]\ntheme = \"dark\"\n"},
		{"replace", theme, "[ui] # look\n theme  =  'light'  # day\n", "[ui] # look\n theme  =  \"dark\"  # day\n"},
		{"repair", theme, "ui.'theme'=7#\n", "ui.'theme'=\"dark\"#\n"},
		{"repair a table", theme, "ui.theme = { a = 1 } #\n", "ui.theme = \"dark\" #\n"},
		{"bare header", theme, "[ui] # look", "[ui] # look\ntheme = \"dark\"\n"},
		{"append", theme,
			"[ui]\n\tmouse = true # yes\n\n# next\n[keys]\n",
			"[ui]\n\tmouse = true # yes\n\ttheme = \"dark\"\n\n# next\n[keys]\n"},
		{"dotted", theme, "ui.mouse = true\n[keys]\n", "ui.mouse = true\nui.theme = \"dark\"\n[keys]\n"},
		{"inline", theme, "ui = { mouse = true } # x\n", "ui = { mouse = true, theme = \"dark\" } # x\n"},
		{"inline replace", theme, "ui = {theme='auto',mouse=true}", "ui = {theme=\"dark\",mouse=true}"},
		{"inline empty", theme, "ui = {}", "ui = { theme = \"dark\" }"},
		{"lookalike in a string", theme,
			"browser.host = '''\n[ui]\ntheme = 1\n'''\n",
			"browser.host = '''\n[ui]\ntheme = 1\n'''\n\n[ui]\ntheme = \"dark\"\n"},
		{"after a long array", quit,
			"[keys]\nclose = [\n  ']', # one\n] # end\n",
			"[keys]\nclose = [\n  ']', # one\n] # end\nquit = [\"q\", \"Q\"]\n"},
		{"replace a long array", quit, "[keys]\nquit = [\n  '#',\n] # end\n", "[keys]\nquit = [\"q\", \"Q\"] # end\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := fileWith(t, c.before)
			must(t, Set(path, nil, c.change))
			wantText(t, path, c.after)
		})
	}
}

func TestSetRefusesAndLosesNothing(t *testing.T) {
	check := func(c Config) error {
		if c.Keys["fly"] != nil {
			return errors.New("no such action")
		}
		return nil
	}
	for _, c := range []struct {
		text   string
		change Change
		want   string
		usage  bool
	}{
		{"", Change{"ui.them", "dark"}, "did you mean ui.theme?", true},
		{"", Change{"keys", "x"}, "is a section", true},
		{"", Change{"keys.", "x"}, "unknown key", true},
		{"", Change{"", "x"}, "unknown key", true},
		{"", Change{"browser.port", "0"}, "from 1 to 65535", true},
		{"", Change{"browser.host", strings.Repeat("a", maxFileSize)}, "limit of 1 MB", true},
		{"", Change{"keys.fly", "f"}, "no such action", true},
		{"keys.fly = 'f'", Change{"ui.theme", "dark"}, "config.toml: no such action", false},
		{"\n[ui", Change{"ui.theme", "dark"}, "config.toml:2: ", false},
		{"ui = 1", Change{"ui.theme", "dark"}, "config.toml:1: ui is a section", false},
		{"[ui]\n[browser]\nport = 0", Change{"ui.theme", "dark"}, "config.toml:3: browser.port", false},
	} {
		path := fileWith(t, c.text)
		err := Set(path, check, Change{"ui.mouse", "false"}, c.change)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrUsage) != c.usage {
			t.Errorf("%s in %q: error = %v; want %q, usage %v", c.change.Key, c.text, err, c.want, c.usage)
		}
		wantText(t, path, c.text)
	}
}

func TestSetIgnoresTheEnvironment(t *testing.T) {
	t.Setenv("TABTUI_PORT", "high")
	path := filepath.Join(t.TempDir(), "new", "config.toml")
	must(t, Set(path, nil, Change{"ui.mouse", "no"}))
	wantText(t, path, "[ui]\nmouse = false\n")
}

// Each Set opens the lock file anew, so goroutines contend just as processes do.
func TestConcurrentSetsLoseNoChange(t *testing.T) {
	path := filepath.Join(t.TempDir(), "config.toml")
	want := Default()
	var group sync.WaitGroup
	for i := range 16 {
		action := fmt.Sprint("action", i)
		want.Keys[action] = []string{"x"}
		group.Go(func() {
			if err := Set(path, nil, Change{"keys." + action, "x"}); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	wantLoaded(t, path, want)
}
