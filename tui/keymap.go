package tui

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// keymap is the key table with the user's rebinding applied.
type keymap []action

// newKeymap gives each rebound action the user's keys in place of its own.
// A key that the user takes is taken away from the action that had it by default.
func newKeymap(rebound map[string][]string) (keymap, error) {
	table := keymap(actionTable())
	for _, name := range slices.Sorted(maps.Keys(rebound)) {
		changed := table.named(name)
		if changed == nil {
			return nil, fmt.Errorf("keys.%s: no such action; the actions are %s", name, strings.Join(table.names(), ", "))
		}
		changed.keys = nil
		for _, key := range rebound[name] {
			if key == " " {
				key = "space"
			}
			if err := checkKey(key); err != nil {
				return nil, fmt.Errorf("keys.%s: %w", name, err)
			}
			for i := range table {
				other := &table[i]
				if other == changed || other.scope&changed.scope == 0 {
					continue
				}
				if slices.Contains(rebound[other.name], key) {
					return nil, fmt.Errorf("keys.%s: %q is bound to %s too", name, key, other.name)
				}
				other.keys = slices.DeleteFunc(other.keys, func(k string) bool { return k == key })
			}
			changed.keys = append(changed.keys, key)
		}
	}
	return table, nil
}

func checkKey(key string) error {
	const named = `enter|space|esc|tab|backspace|delete|insert|up|down|left|right|home|end|pgup|pgdown|f[1-9]|f1\d|f20`
	if key == "ctrl+c" {
		return fmt.Errorf("ctrl+c always quits")
	}
	if ok, _ := regexp.MatchString(`^(ctrl\+)?(alt\+)?(\S|(shift\+)?(`+named+`))$`, key); !ok {
		return fmt.Errorf("%q is not a key; write it like x, X, ctrl+x, alt+x, enter, space or f2", key)
	}
	return nil
}

func (m keymap) names() []string {
	names := make([]string, len(m))
	for i := range m {
		names[i] = m[i].name
	}
	return names
}

func (m keymap) named(name string) *action {
	for i := range m {
		if m[i].name == name {
			return &m[i]
		}
	}
	return nil
}

func (m keymap) find(key string, view scope) *action {
	for _, action := range m.in(view) {
		if slices.Contains(action.keys, key) {
			return action
		}
	}
	return nil
}

func (m keymap) in(view scope) []*action {
	var actions []*action
	for i := range m {
		if m[i].scope&view != 0 {
			actions = append(actions, &m[i])
		}
	}
	return actions
}

// key is how to run the named action, for a hint in a sentence.
func (m keymap) key(name string) string {
	if keys := m.named(name).keys; len(keys) > 0 {
		return keys[0]
	}
	return ":" + name
}
