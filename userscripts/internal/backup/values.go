package backup

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// storedValues is how both managers keep values: each is a string whose first
// letter gives the type of the rest (string, number, boolean, object, undefined).
type storedValues map[string]json.RawMessage

func (stored storedValues) restore(script *Script) {
	for _, key := range slices.Sorted(maps.Keys(stored)) {
		if strings.HasPrefix(string(stored[key]), `"u`) {
			continue // undefined is the same as not stored
		}
		plain, ok := decodeValue(stored[key])
		if !ok {
			script.warn("left out the stored value %q, which has no JSON form", key)
			continue
		}
		if script.Values == nil {
			script.Values = map[string]string{}
		}
		script.Values[key] = plain
	}
}

func decodeValue(stored json.RawMessage) (plain string, ok bool) {
	// Cutting the JSON text keeps lone surrogates, which compressed strings are
	// full of and which Go's decoder would replace.
	if rest, isString := strings.CutPrefix(string(stored), `"s`); isString {
		return `"` + rest, true
	}
	var typed string
	if stored[0] != '"' || json.Unmarshal(stored, &typed) != nil {
		return string(stored), true // written by some other tool, without a type
	}
	if typed == "" || !strings.ContainsAny(typed[:1], "nbo") {
		return "", false
	}
	return typed[1:], json.Valid([]byte(typed[1:]))
}

func encodeValues(values map[string]string) (storedValues, error) {
	stored := storedValues{}
	for key, plain := range values {
		var err error
		if stored[key], err = encodeValue(strings.TrimSpace(plain)); err != nil {
			return nil, fmt.Errorf("stored value %q: %w", key, err)
		}
	}
	return stored, nil
}

func encodeValue(plain string) (json.RawMessage, error) {
	if !json.Valid([]byte(plain)) {
		return nil, errors.New("not JSON")
	}
	switch plain[0] {
	case '"':
		return json.RawMessage(`"s` + plain[1:]), nil
	case 't', 'f':
		return json.Marshal("b" + plain)
	case '{', '[', 'n':
		return json.Marshal("o" + plain)
	}
	return json.Marshal("n" + plain)
}
