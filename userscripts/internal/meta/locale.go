package meta

import (
	"cmp"
	"strings"
)

// LocalName returns the name for a locale such as "zh_CN.UTF-8" or "de-AT".
// It falls back by language, then to Name.
func (m *Meta) LocalName(locale string) string {
	return cmp.Or(m.names.pick(locale), m.Name)
}

// LocalDescription is to Description what LocalName is to Name.
func (m *Meta) LocalDescription(locale string) string {
	return cmp.Or(m.descriptions.pick(locale), m.Description)
}

type translation struct{ tag, text string }

type translations []translation

// pick prefers the tag itself, then its shorter forms, then any other region.
func (list translations) pick(locale string) string {
	tag := languageTag(locale)
	for {
		for _, t := range list {
			if t.tag == tag {
				return t.text
			}
		}
		i := strings.LastIndexByte(tag, '-')
		if i < 0 {
			break
		}
		tag = tag[:i]
	}
	for _, t := range list {
		if strings.HasPrefix(t.tag, tag+"-") {
			return t.text
		}
	}
	return ""
}

// languageTag turns "zh_CN.UTF-8" into "zh-cn".
func languageTag(locale string) string {
	if i := strings.IndexAny(locale, ".@"); i >= 0 {
		locale = locale[:i]
	}
	return strings.ToLower(strings.ReplaceAll(locale, "_", "-"))
}
