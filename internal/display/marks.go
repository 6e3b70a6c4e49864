package display

import "tabtui/internal/tab"

// Mark is a one-column sign for a state of a tab.
type Mark struct {
	Sign, Name string
	Holds      func(tab.Tab) bool
}

// Marks lists every mark, in the order drawn.
var Marks = []Mark{
	{"●", "active", func(t tab.Tab) bool { return t.Active }},
	{"⚑", "pinned", func(t tab.Tab) bool { return t.Pinned == tab.Yes }},
	{"★", "kept", func(t tab.Tab) bool { return t.Keep }},
	{"♪", "audible", func(t tab.Tab) bool { return t.Audible == tab.Yes }},
	{"⊘", "muted", func(t tab.Tab) bool { return t.Muted == tab.Yes }},
	{"☾", "sleeping", func(t tab.Tab) bool { return t.Sleeping == tab.Yes }},
	{"◆", "grouped", func(t tab.Tab) bool { return t.Group != "" }},
	{"◐", "private", func(t tab.Tab) bool { return t.Private }},
}

// MarksOf lists the marks that hold for a tab.
func MarksOf(t tab.Tab) []Mark {
	var marks []Mark
	for _, mark := range Marks {
		if mark.Holds(t) {
			marks = append(marks, mark)
		}
	}
	return marks
}
