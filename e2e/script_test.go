package e2e_test

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestScripts covers the commands that need no browser.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(binary)+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("TABTUI_HOME", env.WorkDir)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARG... runs tabtui and wants that exit code.
			"exits": func(ts *testscript.TestScript, _ bool, arguments []string) {
				got := "exit status 0"
				if err := ts.Exec("tabtui", arguments[1:]...); err != nil {
					got = err.Error()
				}
				if code, _ := strconv.Atoi(arguments[0]); got != "exit status "+strconv.Itoa(code) {
					ts.Fatalf("%s, want %d", got, code)
				}
			},
		},
	})
}
