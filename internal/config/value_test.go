package config

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func TestValuesPassFromShellToFileAndBack(t *testing.T) {
	for _, c := range []struct {
		kind        reflect.Type
		typed, want string // want is empty for a value that is refused
	}{
		{reflect.TypeFor[bool](), "Off", "false"},
		{reflect.TypeFor[bool](), "maybe", ""},
		{reflect.TypeFor[int](), " 42", "42"},
		{reflect.TypeFor[int](), "99999999999999999999", ""},
		{reflect.TypeFor[float64](), "2", "2.0"},
		{reflect.TypeFor[float64](), "1e30", "1e+30"},
		{reflect.TypeFor[float64](), "NaN", ""},
		{reflect.TypeFor[string](), "a\"\n", `"a\"\u000A"`},
		{reflect.TypeFor[string](), "\xff", ""},
		{reflect.TypeFor[Secret](), "sk-1", `"sk-1"`},
		{reflect.TypeFor[[]string](), "", "[]"},
		{reflect.TypeFor[[]string](), "x, ctrl+d", `["x", "ctrl+d"]`},
		{reflect.TypeFor[[]string](), `['x', ","]`, `["x", ","]`},
		{reflect.TypeFor[[]string](), ",", `[","]`},
		{reflect.TypeFor[[]string](), "[", `["["]`},
		{reflect.TypeFor[[]string](), "[x, d]", ""},
		{reflect.TypeFor[[]string](), "ctrl+,", ""},
	} {
		typed, loaded := reflect.New(c.kind).Elem(), reflect.New(c.kind).Elem()
		err := fromShell(typed, c.typed)
		if c.want == "" {
			if err == nil {
				t.Errorf("%v %q was accepted", c.kind, c.typed)
			}
			continue
		}
		if got := toTOML(typed); got != c.want || err != nil {
			t.Errorf("%v %q = %s, %v; want %s", c.kind, c.typed, got, err, c.want)
		}
		if err := fromTOML(loaded, c.want); err != nil || !reflect.DeepEqual(loaded.Interface(), typed.Interface()) {
			t.Errorf("%v %s loads as %v, %v", c.kind, c.want, loaded, err)
		}
	}
}

func TestWholeNumberIsAFloat(t *testing.T) {
	var speed float64
	if err := fromTOML(reflect.ValueOf(&speed).Elem(), "2"); speed != 2 {
		t.Errorf("got %v, %v", speed, err)
	}
}

func TestSecretIsMasked(t *testing.T) {
	section := struct{ Key Secret }{"sk-1"}
	encoded, err := json.Marshal(section)
	must(t, err)
	if shown := fmt.Sprint(section, string(encoded)); strings.Contains(shown, "sk-1") {
		t.Errorf("the secret shows in %s", shown)
	}
}
