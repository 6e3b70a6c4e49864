package tui

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	tea "charm.land/bubbletea/v2"

	"tabtui/internal/display"
	"tabtui/internal/engine"
	"tabtui/internal/search"
	"tabtui/internal/store"
	"tabtui/internal/tab"
)

// historyView lists the closed tabs, newest first.
type historyView struct {
	pane
	entries []store.Closed
	docs    []search.Doc
	index   *search.Index
	found   []int

	loading, loaded bool
	revision        int64
}

func (v *historyView) name() string { return "History" }
func (v *historyView) scope() scope { return inHistory }

// refresh loads the history in the background, index and all: it may have 20,000 entries.
func (v *historyView) refresh(a *app, entered bool) tea.Cmd {
	if v.loading || !entered && v.revision == a.snapshot.HistoryRevision {
		return nil
	}
	v.loading, v.revision = true, a.snapshot.HistoryRevision
	return func() tea.Msg {
		entries, err := engine.History.Do(a.ctx, a.engine, engine.None{})
		docs := make([]search.Doc, len(entries))
		for i, entry := range entries {
			docs[i] = search.Doc{Title: display.Cell(cmp.Or(entry.Title, entry.URL)), URL: display.Cell(entry.URL)}
		}
		index := search.NewIndex(docs)
		return step(func(a *app) tea.Cmd {
			was, ok := v.selected()
			v.entries, v.docs, v.index, v.loading, v.loaded = entries, docs, index, false, true
			v.refilter()
			if ok && !entered {
				v.moveTo(slices.IndexFunc(v.found, func(i int) bool { return entries[i].ID == was.ID }))
			}
			return tea.Batch(a.fail(err), v.refresh(a, false))
		})
	}
}

func (v *historyView) refilter() {
	if v.index != nil {
		v.found = v.index.Find(v.query())
	}
	v.cursor = cursor{length: len(v.found)}
}

func (v *historyView) selected() (store.Closed, bool) {
	if v.length == 0 {
		return store.Closed{}, false
	}
	return v.entries[v.found[v.at]], true
}

func (v *historyView) tally() string {
	if v.query() != "" {
		return strconv.Itoa(v.length) + " of " + strconv.Itoa(len(v.entries))
	}
	return display.Count(len(v.entries), "closed tab")
}

func (v *historyView) drawRow(a *app, index int, l *line) {
	t, entry, style := a.theme, v.entries[v.found[index]], a.theme.text
	if index == v.at {
		style = t.strong
	}
	sign := "   "
	if entry.Restored {
		sign = " ↺ "
	}
	age, siteWidth := ageColumn(entry.ClosedAt), min(l.left*3/10, 28)
	l.add(sign, t.good).column(v.docs[v.found[index]].Title, l.left-siteWidth-len(age)-1, style, v.query())
	l.pad(1).column(display.Cell(tab.Site(entry.URL)), siteWidth, t.dim, v.query()).add(age, t.dim)
}

func (v *historyView) drawDetail(a *app, detail *page) {
	t, entry, doc := a.theme, v.entries[v.found[v.at]], v.docs[v.found[v.at]]
	detail.wrap(doc.Title, t.strong, 4).wrap(doc.URL, t.accent, 5).blank().
		field("Why", labelWidth, display.Cell(entry.Reason), t.text, 3).
		field("Closed", labelWidth, entry.ClosedAt.Local().Format(time.DateTime), t.text, 1)
	if entry.Restored {
		detail.field("State", labelWidth, "brought back", t.good, 1)
	}
	detail.field("Id", labelWidth, strconv.FormatInt(entry.ID, 10), t.dim, 1)
}

func (v *historyView) whenEmpty(*app) string {
	if !v.loaded {
		return ""
	}
	return "No closed tabs yet.\nEach tab that tabtui closes is listed here, and can be brought back."
}

func (v *historyView) click(a *app, again bool) tea.Cmd {
	if again {
		return a.reopen()
	}
	return nil
}

func (a *app) reopen() tea.Cmd {
	a.history.typing = false
	entry, _ := a.history.selected()
	return a.bringBack([]int64{entry.ID})
}

func (a *app) undo() tea.Cmd { return a.bringBack(nil) }

func (a *app) bringBack(ids []int64) tea.Cmd {
	return call(a, engine.Undo, ids, func(undone engine.Undone, err error) tea.Cmd {
		cmd := a.report("Brought back", undone.Outcomes, err)
		if undone.Unplaced != "" && !a.notice.failure {
			return a.tell(a.notice.text + ", but not in place: " + undone.Unplaced)
		}
		return cmd
	})
}

func (a *app) clearHistory() tea.Cmd {
	a.dialog = &confirm{
		title: "Empty the history?", question: "The closed tabs can no longer be brought back.", yesWord: "empty it",
		yes: func() tea.Cmd { return call(a, engine.ClearHistory, engine.None{}, quietly[int](a)) },
	}
	return nil
}
