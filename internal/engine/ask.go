package engine

import (
	"context"
	"slices"
	"time"
)

// refusedFor keeps a question that was answered with no from coming back at once.
const refusedFor = 10 * time.Minute

// verdict is the user's answer to a question, and when it came.
type verdict struct {
	yes bool
	at  time.Time
}

// ask shows a question in every TUI, and waits for one to answer. With no TUI the answer is no.
func (e *Engine) ask(ctx context.Context, question string) bool {
	e.mu.Lock()
	last, answered := e.verdicts[question]
	e.mu.Unlock()
	if !e.attended() || answered && !last.yes && time.Since(last.at) < refusedFor {
		return false
	}
	e.publish(func(s *Snapshot) { s.Asks = append(slices.Clone(s.Asks), question) })
	defer e.publish(func(s *Snapshot) {
		at := slices.Index(s.Asks, question)
		s.Asks = slices.Delete(slices.Clone(s.Asks), at, at+1)
	})
	var now verdict
	_ = e.until(ctx, func(Snapshot) bool {
		e.mu.Lock()
		now = e.verdicts[question]
		e.mu.Unlock()
		return now != last || !e.attended()
	})
	return now != last && now.yes
}

// ReplyRequest answers one of a snapshot's Asks.
type ReplyRequest struct {
	Question string
	Yes      bool
}

// Reply answers everyone who waits on that question.
var Reply = define("reply", func(e *Engine, _ context.Context, request ReplyRequest) (None, error) {
	e.publish(func(*Snapshot) { e.verdicts[request.Question] = verdict{request.Yes, time.Now()} })
	return None{}, nil
})
