package tui

import (
	"fmt"
	"time"

	tea "charm.land/bubbletea/v2"

	"tabtui/internal/display"
	"tabtui/internal/engine"
)

const noticeFor = 5 * time.Second

// notice is the line above the footer. A failure stays until the next key.
type notice struct {
	text    string
	failure bool
	since   time.Time
}

func (a *app) tell(text string) tea.Cmd {
	shown := notice{text: display.Cell(text), since: time.Now()}
	a.notice = shown
	return after(noticeFor, func(a *app) tea.Cmd {
		if a.notice == shown {
			a.notice = notice{}
		}
		return nil
	})
}

// fail shows err, if there is one.
func (a *app) fail(err error) tea.Cmd {
	if err != nil {
		a.notice = notice{text: display.Cell(err.Error()), failure: true}
	}
	return nil
}

// quietly is a continuation for an operation whose effect speaks for itself.
func quietly[Response any](a *app) func(Response, error) tea.Cmd {
	return func(_ Response, err error) tea.Cmd { return a.fail(err) }
}

// report sums up an action on several tabs, as in "Closed 3 tabs".
func (a *app) report(verb string, outcomes []engine.Outcome, err error) tea.Cmd {
	if err != nil {
		return a.fail(err)
	}
	var failed []engine.Outcome
	for _, outcome := range outcomes {
		if outcome.Error != nil {
			failed = append(failed, outcome)
		}
	}
	switch {
	case len(failed) > 0:
		return a.fail(fmt.Errorf("%s %d of %d. “%s”: %w", verb, len(outcomes)-len(failed), len(outcomes), failed[0].Name(), failed[0].Error))
	case len(outcomes) == 1:
		return a.tell(verb + " “" + a.theme.Cut(display.Cell(outcomes[0].Name()), 60) + "”")
	case len(outcomes) > 1:
		return a.tell(verb + " " + display.Count(len(outcomes), "tab"))
	}
	return nil
}
