package tui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
)

// view is one of the screens that `tab` goes through: a searchable list with a detail pane.
type view interface {
	name() string
	scope() scope
	list() *pane
	// refresh is called when the view has come to the front, and after each update while it is there.
	refresh(a *app, entered bool) tea.Cmd
	// refilter rebuilds the rows after the query has changed.
	refilter()
	drawRow(a *app, index int, row *line)
	drawDetail(a *app, detail *page)
	// tally goes at the right of the search line.
	tally() string
	// whenEmpty explains a list with no rows.
	whenEmpty(a *app) string
	// click acts on the row that the mouse has just put the cursor on; again is set if it was there already.
	click(a *app, again bool) tea.Cmd
}

// overlay is a view that is opened from the list of tabs, and closed by esc.
type overlay interface {
	view
	// interrupt stops one thing that it is doing, and reports whether there was any.
	interrupt() bool
}

func (a *app) show(v view) tea.Cmd {
	if leaving, ok := a.front.(overlay); ok && v != a.front {
		for leaving.interrupt() {
			continue
		}
	}
	a.front = v
	return v.refresh(a, true)
}

func turnView(by int) func(*app) tea.Cmd {
	return func(a *app) tea.Cmd {
		return a.show(a.views[(max(0, slices.Index(a.views, a.front))+by+len(a.views))%len(a.views)])
	}
}

// cursor is a position in a list that scrolls.
type cursor struct {
	at, top, length int
	// pointed is set after a click, when scrolling would move the row from under the mouse.
	pointed bool
	// scrolls is set for a text, where no row is chosen and the position is the top one.
	scrolls bool
}

func (c *cursor) moveBy(rows int) {
	c.pointed = false
	c.moveTo(c.at + rows)
}

func (c *cursor) pointAt(row int) {
	if !c.scrolls {
		c.at, c.pointed = row, true
	}
}

func (c *cursor) moveTo(row int) { c.at = max(0, min(row, c.length-1)) }

// visible scrolls to keep the cursor and some rows around it in sight, and gives the rows to draw.
func (c *cursor) visible(height int) (from, to int) {
	if c.scrolls {
		c.at = max(0, min(c.at, c.length-height))
		c.top = c.at
		return c.top, min(c.length, c.top+height)
	}
	margin := min(2, (height-1)/2)
	if c.pointed {
		margin = 0
	}
	c.top = max(min(c.top, c.at-margin), c.at+margin+1-height)
	c.top = max(0, min(c.top, c.length-height))
	return c.top, min(c.length, c.top+height)
}

// pane is the state that every view's list has.
type pane struct {
	cursor
	search field
	typing bool
}

func newPane() pane { return pane{search: newField()} }

func (p *pane) list() *pane { return p }

func (p *pane) query() string { return strings.TrimSpace(p.search.text()) }
