package meta

import "strings"

// fields holds a header's entries by key, in the order written.
type fields map[string][]entry

func readFields(header string) fields {
	f := fields{}
	for line := range strings.Lines(header) {
		if e, ok := parseEntry(line); ok {
			f[e.key] = append(f[e.key], e)
		}
	}
	return f
}

// first returns the first untranslated value among keys, which are synonyms.
func (f fields) first(keys ...string) string {
	for _, key := range keys {
		for _, e := range f[key] {
			if e.locale == "" && e.value != "" {
				return e.value
			}
		}
	}
	return ""
}

// keyword returns the first word of a key's value, in lower case.
func (f fields) keyword(key string) string {
	word, _ := cutWord(f.first(key))
	return strings.ToLower(word)
}

// all returns the values of a key that may be repeated.
func (f fields) all(key string) []string {
	var values []string
	for _, e := range f[key] {
		if e.value != "" {
			values = append(values, withoutComment(e.value))
		}
	}
	return values
}

// words returns the names listed under keys, however many are on a line.
func (f fields) words(keys ...string) []string {
	var names []string
	for _, key := range keys {
		for _, e := range f[key] {
			names = append(names, words(e.value)...)
		}
	}
	return names
}

func (f fields) translations(key string) translations {
	var list translations
	for _, e := range f[key] {
		if e.locale != "" && e.value != "" {
			list = append(list, translation{tag: languageTag(e.locale), text: e.value})
		}
	}
	return list
}
