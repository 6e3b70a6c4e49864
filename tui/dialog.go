package tui

import (
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

// dialog is a box in front of the view that takes every key.
type dialog interface {
	press(a *app, key tea.KeyPressMsg) tea.Cmd
	// draw fills the box, which has room for height lines, and returns its title.
	draw(a *app, box *page, height int) string
	hints() []hint
}

// typedDialog is a dialog with a text field.
type typedDialog interface {
	edit(a *app, message tea.Msg)
}

// handsOff is how long the keyboard must be still before a question appears by itself.
// Otherwise a key meant for something else could answer it.
const handsOff = 400 * time.Millisecond

// raise queues a dialog that no key of the user's has just asked for.
func (a *app) raise(d dialog) { a.waiting = append(a.waiting, d) }

// withdraw takes away a dialog whose question has been settled elsewhere.
func (a *app) withdraw(d dialog) {
	if a.dialog == d {
		a.dialog = nil
	}
	a.waiting = slices.DeleteFunc(a.waiting, func(other dialog) bool { return other == d })
}

func (a *app) openWaiting() tea.Cmd {
	if len(a.waiting) == 0 || a.dialog != nil || a.front.list().typing {
		return nil
	}
	if wait := handsOff - time.Since(a.lastKey); wait > 0 {
		return after(wait, func(*app) tea.Cmd { return nil })
	}
	a.dialog, a.waiting = a.waiting[0], a.waiting[1:]
	if question, ok := a.dialog.(*confirm); ok && question.wary {
		return question.disarm()
	}
	return nil
}

// drawDialog draws the box over the rows, but not over the footer, which has its keys.
func (a *app) drawDialog(rows []string) {
	t := a.theme
	width, room := min(a.width, 76), len(rows)-1
	if room > 14 {
		room -= 2
	}
	box := t.page(width - 4)
	title := a.dialog.draw(a, box, room-2)
	lines := box.lines[:min(len(box.lines), room-2)]

	head := t.line(width-1).add("╭─ ", t.accent).add(title, t.heading).pad(1)
	framed := []string{head.repeat("─", head.left, t.accent).String() + t.line(1).add("╮", t.accent).String()}
	left, right := t.line(2).add("│", t.accent).String(), t.line(2).add(" │", t.accent).String()
	for _, text := range lines {
		framed = append(framed, left+text+right)
	}
	framed = append(framed, t.line(width).add("╰", t.accent).repeat("─", width-2, t.accent).add("╯", t.accent).String())

	x, y := (a.width-width)/2, min(listTop+1, (len(rows)-len(framed))/2)
	for i, text := range framed {
		behind := rows[y+i]
		before := ansi.Truncate(behind, x, "")
		beyond := ansi.TruncateLeft(behind, x+width, "")
		if t.Width(beyond) > a.width-x-width { // The box ends inside a wide character.
			beyond = " " + ansi.TruncateLeft(behind, x+width+1, "")
		}
		rows[y+i] = t.Fit(before, x) + ansi.ResetStyle + text + beyond
	}
}
