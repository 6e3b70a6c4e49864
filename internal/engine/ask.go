package engine

import (
	"context"
	"slices"
	"time"
)

const (
	// refusedFor keeps a question that was answered with no from coming back at once.
	refusedFor = 10 * time.Minute
	// mostAsks keeps a page with many frames from burying the user in questions.
	mostAsks = 5
)

// Ask is a question for the user. Those with one Key are the same question.
type Ask struct {
	Key, Question string
	// Origin is set if the user may answer by blocking it.
	Origin string
}

// verdict is the user's answer to a question, and when it came.
type verdict struct {
	yes bool
	at  time.Time
}

// ask shows a question in every TUI, and waits for one to answer. With no TUI the answer is no.
func (e *Engine) ask(ctx context.Context, question Ask) bool {
	same := func(other Ask) bool { return other.Key == question.Key }
	e.mu.Lock()
	last, open := e.verdicts[question.Key], map[string]bool{question.Key: true}
	for _, other := range e.snapshot.Asks {
		open[other.Key] = true
	}
	e.mu.Unlock()
	if !e.attended() || !last.yes && time.Since(last.at) < refusedFor || len(open) > mostAsks {
		return false
	}
	e.publish(func(s *Snapshot) { s.Asks = append(slices.Clone(s.Asks), question) })
	defer e.publish(func(s *Snapshot) {
		at := slices.IndexFunc(s.Asks, same)
		s.Asks = slices.Delete(slices.Clone(s.Asks), at, at+1)
	})
	var now verdict
	_ = e.until(ctx, func(Snapshot) bool {
		e.mu.Lock()
		now = e.verdicts[question.Key]
		e.mu.Unlock()
		return now != last || !e.attended()
	})
	return now != last && now.yes
}

// ReplyRequest answers one of a snapshot's Asks.
type ReplyRequest struct {
	Key string
	Yes bool
}

// Reply answers everyone who waits on that question.
var Reply = define("reply", func(e *Engine, _ context.Context, request ReplyRequest) (None, error) {
	e.publish(func(*Snapshot) { e.verdicts[request.Key] = verdict{request.Yes, time.Now()} })
	return None{}, nil
})
