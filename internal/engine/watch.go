package engine

import (
	"context"
	"slices"
	"time"

	"tabtui/internal/config"
)

// mostEvents bounds what is held for a watcher that is suspended.
const mostEvents = 10_000

// Event is something that happened. Its JSON is a line of `--headless --json`.
type Event struct {
	Event  EventKind `json:"event"`
	Time   time.Time `json:"time"`
	ID     string    `json:"id,omitzero"`
	Title  *string   `json:"title,omitzero"`
	URL    *string   `json:"url,omitzero"`
	Reason string    `json:"reason,omitzero"`
}

// EventKind names what happened.
type EventKind string

// The kinds of event about a tab. None is sent for a private one.
const (
	Closed       EventKind = "closed"
	Discarded    EventKind = "discarded"
	ClosedByHand EventKind = "closed_by_hand"
	Restored     EventKind = "restored"
	Failed       EventKind = "failed"
)

// Notification is a script's message.
const Notification EventKind = "notification"

func newEvent(kind EventKind, about Outcome, reason string) Event {
	return Event{Event: kind, Time: time.Now(), ID: about.ID, Title: &about.Title, URL: &about.URL, Reason: reason}
}

// Update is the latest snapshot, of which a slow watcher skips some, and every event since the last update.
type Update struct {
	Snapshot Snapshot `json:"snapshot"`
	Events   []Event  `json:"events"`
	// Flags are those of the watcher's that still hold.
	Flags []config.Change `json:"flags"`
}

// WatchRequest introduces a long-running tabtui.
type WatchRequest struct {
	// Flags override the config for as long as it watches. A later watcher's beat an earlier one's.
	Flags []config.Change
	// Interactive is set for a TUI.
	Interactive bool
	// Insists is --yes, which also covers a surplus that the user has let stay.
	Insists bool
	// Passive watchers do not set the policy going.
	Passive bool
	// Resumed is set when it comes from an owner that has gone, with no question open.
	Resumed bool
}

type watcher struct {
	WatchRequest
	wake   chan struct{}
	events []Event
}

// Watch sends the present state and then each change, until ctx ends.
var Watch = defineFeed("watch", func(e *Engine, ctx context.Context, request WatchRequest, send func(Update)) (None, error) {
	w := &watcher{WatchRequest: request, wake: make(chan struct{}, 1)}
	if err := e.admit(w); err != nil {
		return None{}, err
	}
	defer e.dismiss(w)
	for {
		e.mu.Lock()
		update := Update{Snapshot: e.snapshot, Events: w.events, Flags: w.Flags}
		w.events = nil
		e.mu.Unlock()
		send(update)
		select {
		case <-w.wake:
		case <-ctx.Done():
			return None{}, ctx.Err()
		}
	}
})

// wakeWatchers is called with e.mu held.
func (e *Engine) wakeWatchers() {
	for _, w := range e.watchers {
		signal(w.wake)
	}
	close(e.changed)
	e.changed = make(chan struct{})
}

func (e *Engine) announce(event Event) {
	e.publish(func(*Snapshot) {
		for _, w := range e.watchers {
			w.events = append(slices.Delete(w.events, 0, max(0, len(w.events)-mostEvents)), event)
		}
	})
}

// until waits for the snapshot to meet a condition.
func (e *Engine) until(ctx context.Context, holds func(Snapshot) bool) error {
	for {
		e.mu.Lock()
		snapshot, changed := e.snapshot, e.changed
		e.mu.Unlock()
		if holds(snapshot) {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// attended reports whether a TUI is watching.
func (e *Engine) attended() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.ContainsFunc(e.watchers, func(w *watcher) bool { return w.Interactive })
}
