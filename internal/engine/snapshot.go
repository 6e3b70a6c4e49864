package engine

import (
	"context"

	"tabtui/internal/fault"
	"tabtui/internal/tab"
)

// Snapshot is all that a view needs. What it points to is never changed.
type Snapshot struct {
	Link Link `json:"link"`
	// Tabs are in the order shown.
	Tabs []tab.Tab `json:"tabs"`
}

// State is how the connection stands.
type State string

// The states. The zero value is a first dial under way.
const (
	AwaitingAllow State = "awaiting_allow"
	Connected     State = "connected"
	// Away reconnects by itself; Refused waits for Retry.
	Away    State = "away"
	Refused State = "refused"
)

// Link describes the connection.
type Link struct {
	State   State        `json:"state"`
	Address string       `json:"address"`
	Product string       `json:"product"`
	Problem *fault.Error `json:"problem"`
	// Switch is set when the way in is the chrome://inspect switch.
	Switch bool `json:"switch"`
	Helper bool `json:"helper"`
	// NoHelper says why there is no helper, once that is known.
	NoHelper string `json:"no_helper"`
}

// Update is the latest snapshot. A slow watcher skips some.
type Update struct {
	Snapshot Snapshot `json:"snapshot"`
}

type watcher struct{ wake chan struct{} }

func (e *Engine) current() Snapshot {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.snapshot
}

func (e *Engine) publish(change func(*Snapshot)) {
	e.mu.Lock()
	defer e.mu.Unlock()
	change(&e.snapshot)
	for w := range e.watchers {
		signal(w.wake)
	}
}

// Watch sends the present state and then each change, until ctx ends.
func (e *Engine) Watch(ctx context.Context) <-chan Update {
	w := &watcher{wake: make(chan struct{}, 1)}
	signal(w.wake)
	e.mu.Lock()
	e.watchers[w] = true
	e.mu.Unlock()
	updates := make(chan Update)
	go func() {
		defer close(updates)
		for ctx.Err() == nil {
			select {
			case <-w.wake:
				select {
				case updates <- Update{Snapshot: e.current()}:
				case <-ctx.Done():
				}
			case <-ctx.Done():
			}
		}
		e.mu.Lock()
		defer e.mu.Unlock()
		delete(e.watchers, w)
	}()
	return updates
}

func signal(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}
