package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"
)

// job is background work that belongs to a view, and ends with it.
type job struct {
	// status says what it is doing; it is empty when it has ended.
	status string
	cancel func()
	run    int
}

// start ends what ran before. Work may post steps, which are dropped once it has been stopped.
func (j *job) start(a *app, status string, work func(ctx context.Context, post func(step))) tea.Cmd {
	j.stop()
	ctx, cancel := context.WithCancel(a.ctx)
	j.status, j.cancel = status, cancel
	run := j.run
	current := func(next step) step {
		return func(a *app) tea.Cmd {
			if j.run != run {
				return nil
			}
			return next(a)
		}
	}
	return func() tea.Msg {
		work(ctx, func(next step) { a.post(current(next)) })
		return current(func(*app) tea.Cmd { j.stop(); return nil })
	}
}

// stop reports whether anything was running.
func (j *job) stop() bool {
	running := j.cancel != nil
	if running {
		j.cancel()
	}
	*j = job{run: j.run + 1}
	return running
}
