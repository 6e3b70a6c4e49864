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

func actionTable() []action {
	return []action{
		{name: "focus", keys: keys("enter"), help: "focus the tab", hint: "focus", scope: inTabs, whileTyping: true, disabled: needsRow, run: (*app).focusTab},
		{name: "reopen", keys: keys("enter"), help: "bring the tab back", hint: "bring back", scope: inHistory, whileTyping: true, disabled: needsRow, run: (*app).reopen},
		{name: "toggle_script", keys: keys("enter", "space"), help: "enable or disable the script", hint: "on/off", scope: inScripts, whileTyping: true, disabled: needsRow, run: (*app).toggleScript},
		{name: "seek", keys: keys("enter"), help: "move the video to the cue", hint: "seek", scope: inTranscript, whileTyping: true, disabled: needsVideo, run: (*app).seek},
		{name: "search", keys: keys("/"), help: "search", hint: "search", scope: everywhere, run: (*app).startSearch},
		{name: "close", keys: keys("x"), help: "close the tab or the marked tabs", hint: "close", scope: inTabs, disabled: needsTabs, run: (*app).closeTabs},
		{name: "undo", keys: keys("u"), help: "undo the last close", hint: "undo", scope: inTabs | inHistory, disabled: needsBrowser, run: (*app).undo},
		{name: "summarize", keys: keys("s"), help: "summarize the tab or the marked tabs", hint: "summarize", scope: inTabs, disabled: needsTabs, run: (*app).summarize},
		{name: "segment", keys: keys("g"), help: "show the video's captions as a transcript", hint: "segment", scope: inTabs, disabled: needsTab, run: (*app).openTranscript},
		{name: "apply", keys: keys("a"), help: "show these cues on the video", hint: "apply", scope: inTranscript, disabled: needsVideo, run: showCues(true)},
		{name: "unapply", keys: keys("u"), help: "give the video its own captions back", scope: inTranscript, disabled: needsVideo, run: showCues(false)},
		{name: "language", keys: keys("l"), help: "choose another language", hint: "language", scope: inTranscript, disabled: needsLanguages, run: (*app).chooseLanguage},
		{name: "use_model", keys: keys("m"), help: "regroup the cues with the model", hint: "model", scope: inTranscript, disabled: needsModel, run: (*app).segmentByModel},
		{name: "read", keys: keys("v"), help: "read the tab's article", scope: inTabs, disabled: needsTab, run: (*app).openReader},
		{name: "speak", keys: keys("S"), help: "read the tab's summary aloud", scope: inTabs, disabled: needsTabs, run: (*app).speak},
		{name: "speak_text", keys: keys("S"), help: "read the text aloud, or stop", hint: "speak", scope: inSheet, run: (*app).speak},
		{name: "pause", keys: keys("space"), help: "pause or resume the speech", hint: "pause", scope: inSheet, disabled: needsSpeech, run: (*app).pauseSpeech},
		{name: "length", keys: keys("l"), help: "change the summary's length", hint: "length", scope: inSheet, disabled: needsSummary, run: (*app).nextLength},
		{name: "style", keys: keys("t"), help: "change the summary's style", hint: "style", scope: inSheet, disabled: needsSummary, run: (*app).nextStyle},
		{name: "refresh", keys: keys("R"), help: "summarize again, without the cache", scope: inSheet, disabled: needsSummary, run: (*app).refreshSummary},
		{name: "mark", keys: keys("space"), help: "mark the tab or the window", hint: "mark", scope: inTabs, disabled: needsRow, run: (*app).toggleMark},
		{name: "mark_all", keys: keys("a"), help: "mark every tab shown", scope: inTabs, disabled: needsRow, run: (*app).markAll},
		{name: "open", keys: keys("o"), help: "open a URL", scope: inTabs, disabled: needsBrowser, run: (*app).askURL},
		{name: "keep", keys: keys("K"), help: "keep the tab from the limit, or stop keeping it", scope: inTabs, disabled: needsTabs, run: (*app).toggleKeep},
		{name: "limit", keys: keys("L"), help: "switch the tab limit on or off", scope: everywhere, run: (*app).toggleLimit},
		{name: "edit_limit", keys: keys(","), help: "edit the tab limit and its options", scope: everywhere, run: (*app).editLimit},
		{name: "script_menu", keys: keys("c"), help: "run a script's command in the tab", scope: inTabs, disabled: needsMenu, run: (*app).chooseMenuCommand},
		{name: "add_script", keys: keys("o"), help: "add a script, or import a backup", hint: "add", scope: inScripts, run: (*app).addScript},
		{name: "edit_script", keys: keys("e"), help: "edit the script", hint: "edit", scope: inScripts, disabled: needsRow, run: (*app).editScript},
		{name: "permissions", keys: keys("p"), help: "grant or revoke a permission", hint: "permissions", scope: inScripts, disabled: needsPermissions, run: (*app).choosePermission},
		{name: "script_log", keys: keys("l"), help: "show the script's log", hint: "log", scope: inScripts, disabled: needsRow, run: (*app).showScriptLog},
		{name: "remove_script", keys: keys("x"), help: "remove the script", hint: "remove", scope: inScripts, disabled: needsRow, run: (*app).removeScript},
		{name: "update_scripts", keys: keys("U"), help: "update every script", scope: inScripts, disabled: needsRow, run: (*app).updateScripts},
		{name: "export_scripts", help: "export every script to a zip", scope: inScripts, disabled: needsRow, run: (*app).exportScripts},
		{name: "clear_history", help: "empty the history", scope: inHistory, disabled: needsRow, run: (*app).clearHistory},
		{name: "fold", keys: keys("h", "left"), help: "fold the window", scope: inTabs, disabled: needsWindows, run: fold(true)},
		{name: "unfold", keys: keys("l", "right"), help: "unfold the window", scope: inTabs, disabled: needsWindows, run: fold(false)},
		{name: "fold_all", keys: keys("z"), help: "fold or unfold every window", scope: inTabs, disabled: needsWindows, run: (*app).foldAll},
		{name: "to_active", keys: keys("."), help: "go to the active tab", scope: inTabs, disabled: needsBrowser, run: (*app).toActive},

		{name: "down", keys: keys("j", "down", "ctrl+n"), help: "move down", scope: everywhere, whileTyping: true, run: move(1)},
		{name: "up", keys: keys("k", "up", "ctrl+p"), help: "move up", scope: everywhere, whileTyping: true, run: move(-1)},
		{name: "page_down", keys: keys("pgdown", "ctrl+f"), help: "move a page down", scope: everywhere, whileTyping: true, run: movePage(1)},
		{name: "page_up", keys: keys("pgup", "ctrl+b"), help: "move a page up", scope: everywhere, whileTyping: true, run: movePage(-1)},
		{name: "first", keys: keys("home"), help: "go to the first row", scope: everywhere, run: move(-farthest)},
		{name: "last", keys: keys("G", "end"), help: "go to the last row", scope: everywhere, run: move(farthest)},
		{name: "back", keys: keys("esc"), help: "clear the search or the marks, cancel, or go back", scope: everywhere, whileTyping: true, run: (*app).back},
		{name: "next_view", keys: keys("tab"), help: "go to the next view", hint: "view", scope: everywhere, run: turnView(1)},
		{name: "previous_view", keys: keys("shift+tab"), help: "go to the previous view", scope: everywhere, run: turnView(-1)},
		{name: "detail", keys: keys("i"), help: "show or hide the detail pane", scope: everywhere, run: (*app).flipDetail},
		{name: "reconnect", keys: keys("r"), help: "connect again", hint: "connect again", scope: everywhere, disabled: needsRefusal, run: (*app).reconnect},
		{name: "palette", keys: keys(":"), help: "find an action by name", hint: "actions", scope: everywhere, run: (*app).openPalette},
		{name: "help", keys: keys("?"), help: "show the keys", hint: "help", scope: everywhere, run: (*app).openHelp},
		{name: "suspend", keys: keys("ctrl+z"), help: "suspend to the shell", scope: everywhere, whileTyping: true, run: (*app).suspend},
		{name: "quit", keys: keys("q"), help: "quit", hint: "quit", scope: everywhere, run: func(*app) tea.Cmd { return tea.Quit }},
	}
}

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
