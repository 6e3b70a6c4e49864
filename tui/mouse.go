package tui

import tea "charm.land/bubbletea/v2"

const wheelRows = 3

func (a *app) point(message tea.MouseMsg) tea.Cmd {
	mouse := message.Mouse()
	if _, wheel := message.(tea.MouseWheelMsg); wheel {
		key, rows := tea.KeyDown, wheelRows
		switch mouse.Button {
		case tea.MouseWheelUp:
			key, rows = tea.KeyUp, -wheelRows
		case tea.MouseWheelLeft, tea.MouseWheelRight:
			return nil
		}
		if a.dialog != nil {
			return a.dialog.press(a, tea.KeyPressMsg{Code: key})
		}
		return move(rows)(a)
	}
	if _, click := message.(tea.MouseClickMsg); !click || mouse.Button != tea.MouseLeft || a.dialog != nil {
		return nil
	}
	pane, l := a.front.list(), a.layout()
	row := pane.top + mouse.Y - listTop
	switch {
	case mouse.Y == 0:
		return a.show(a.viewAt(mouse.X))
	case mouse.Y == listTop-1:
		pane.typing = true
	case mouse.Y >= listTop && mouse.Y < listTop+l.listHeight && mouse.X < l.listWidth && row < pane.length:
		again := row == pane.at
		pane.pointAt(row)
		return a.front.click(a, again)
	}
	return nil
}
