package tui

import (
	tea "charm.land/bubbletea/v2"

	"tabtui/internal/engine"
)

// scope is a set of views.
type scope uint8

const (
	inTabs scope = 1 << iota
	inScripts
	inHistory
	inSheet
	inTranscript
	inGrep
	inSessions

	everywhere = ^scope(0)
)

// action is one row of the key table, which drives the keys, the footer, the
// help, the palette, rebinding and docs/keys.md.
type action struct {
	// name is its key in the config's [keys] table.
	name string
	keys []string
	help string
	// hint is its word in the footer, if it is shown there.
	hint  string
	scope scope
	// whileTyping lets its keys that type nothing work during a search.
	whileTyping bool
	// disabled says why it cannot run now.
	disabled func(*app) string
	run      func(*app) tea.Cmd
}

func (action *action) whyNot(a *app) string {
	if action.disabled == nil {
		return ""
	}
	return action.disabled(a)
}

func keys(names ...string) []string { return names }

func needsBrowser(a *app) string {
	if a.snapshot.Link.State != engine.Connected {
		return "the browser is not connected"
	}
	return ""
}

func needsRefusal(a *app) string {
	if a.snapshot.Link.State != engine.Refused {
		return "Chrome has not refused a connection"
	}
	return ""
}

func needsRow(a *app) string {
	if a.front.list().length == 0 {
		return "the list is empty"
	}
	return ""
}

const farthest = 1 << 30

func move(rows int) func(*app) tea.Cmd {
	return func(a *app) tea.Cmd {
		a.front.list().moveBy(rows)
		return nil
	}
}

func movePage(direction int) func(*app) tea.Cmd {
	return func(a *app) tea.Cmd { return move(direction * max(1, a.layout().listHeight-1))(a) }
}

func (a *app) startSearch() tea.Cmd {
	a.clearSearch()
	a.front.list().typing = true
	return nil
}

func (a *app) clearSearch() {
	pane := a.front.list()
	pane.typing = false
	if pane.search.text() != "" {
		pane.search.set("")
		a.front.refilter()
	}
}

func (a *app) back() tea.Cmd {
	if pane := a.front.list(); !pane.typing && pane.query() == "" {
		if front, ok := a.front.(overlay); ok {
			if !front.interrupt() {
				a.front = a.tabs
			}
			return nil
		}
		clear(a.tabs.marked)
	}
	a.clearSearch()
	return nil
}

func (a *app) flipDetail() tea.Cmd {
	a.detailFlipped = !a.detailFlipped
	return nil
}

func (a *app) reconnect() tea.Cmd {
	return call(a, engine.Retry, engine.None{}, quietly[engine.None](a))
}

func (a *app) suspend() tea.Cmd { return tea.Suspend }
