package tui

import (
	tea "charm.land/bubbletea/v2"

	"tabtui/internal/search"
)

// palette finds any action of the view in front by name.
type palette struct {
	cursor
	field   field
	actions []*action
	index   *search.Index
	found   []int
}

func (a *app) openPalette() tea.Cmd {
	p := &palette{field: newField(), actions: a.keys.in(a.front.scope())}
	docs := make([]search.Doc, len(p.actions))
	for i, action := range p.actions {
		docs[i] = search.Doc{Title: action.name, URL: action.help}
	}
	p.index = search.NewIndex(docs)
	p.filter()
	a.dialog = p
	return nil
}

func (p *palette) filter() {
	p.found = p.index.Find(p.field.text())
	p.cursor = cursor{length: len(p.found)}
}

func (p *palette) press(a *app, key tea.KeyPressMsg) tea.Cmd {
	switch key.String() {
	case "esc":
		a.dialog = nil
	case "down", "ctrl+n":
		p.moveBy(1)
	case "up", "ctrl+p":
		p.moveBy(-1)
	case "enter":
		if p.length > 0 {
			a.dialog = nil
			return a.perform(p.actions[p.found[p.at]])
		}
	default:
		p.edit(a, key)
	}
	return nil
}

func (p *palette) edit(_ *app, message tea.Msg) {
	if p.field.edit(message) {
		p.filter()
	}
}

func (p *palette) draw(a *app, box *page, height int) string {
	t := a.theme
	box.add(p.field.draw(box.line().add(" : ", t.heading), box.width-3))
	from, to := p.visible(max(1, min(height-1, 14)))
	for i := from; i < to; i++ {
		action := p.actions[p.found[i]]
		text, style, key := action.help, t.text, ""
		if why := action.whyNot(a); why != "" {
			text, style = text+": "+why, t.dim
		}
		if len(action.keys) > 0 {
			key = action.keys[0] + " "
		}
		row := t.row(box.width, i == p.at).pad(1)
		box.add(row.column(text, row.left-t.Width(key)-1, style, p.field.text()).right(key, t.accent))
	}
	if p.length == 0 {
		box.wrap("   No such action.", t.dim, 1)
	}
	return "Actions"
}

func (p *palette) hints() []hint {
	return []hint{{"enter", "run"}, {"↑↓", "move"}, {"esc", "cancel"}}
}
