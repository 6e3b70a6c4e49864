package engine

import (
	"context"
	"time"

	"tabtui/internal/ledger"
)

// saveDelay gathers the changes of a moment into one write.
const saveDelay = 300 * time.Millisecond

// Keep sets or clears the mark that the limit must skip a tab. It outlasts tabtui and the browser's restarts.
var Keep = onAll("keep", likesHelper, func(e *Engine, ctx context.Context, c chosen, keep Act[bool]) []Outcome {
	err := e.loadLedger(ctx)
	if err == nil {
		_, _, err = e.read(ctx, false)
	}
	if err == nil {
		e.withLedger(func() {
			for _, t := range c.tabs {
				e.ledger.SetKeep(t.ID, keep.With)
			}
		})
		err = e.saveLedger(ctx)
	}
	return allAlike(c.tabs, err)
})

// withLedger runs use if there is a ledger.
func (e *Engine) withLedger(use func()) {
	e.reading.Lock()
	defer e.reading.Unlock()
	if e.ledger != nil {
		use()
	}
}

// loadLedger reads the stored records, unless that is done. If it fails the first time, a lasting
// engine gets a ledger that is never stored, so that ages still show.
func (e *Engine) loadLedger(ctx context.Context) error {
	e.saving.Lock()
	defer e.saving.Unlock()
	if e.saved != nil {
		return nil
	}
	records, err := e.store.Records(ctx, e.key())
	e.reading.Lock()
	replaced := e.ledger != nil
	if err == nil || !replaced {
		e.ledger = ledger.New(records)
	}
	e.reading.Unlock()
	if err != nil {
		return err
	}
	if replaced {
		if _, _, err := e.read(ctx, false); err != nil {
			return err
		}
	}
	e.saved = make(map[string]ledger.Record, len(records))
	for _, record := range records {
		e.saved[record.ID] = record
	}
	return nil
}

func (e *Engine) saveLedger(ctx context.Context) error {
	e.saving.Lock()
	defer e.saving.Unlock()
	if e.saved == nil {
		return nil
	}
	var records map[string]ledger.Record
	e.withLedger(func() { records = e.ledger.Records() })
	var changed []ledger.Record
	var removed []string
	for id, record := range records {
		if e.saved[id] != record {
			changed = append(changed, record)
		}
	}
	for id := range e.saved {
		if _, ok := records[id]; !ok {
			removed = append(removed, id)
		}
	}
	if len(changed)+len(removed) == 0 {
		return nil
	}
	err := e.store.SaveRecords(ctx, e.key(), changed, removed)
	if err == nil {
		e.saved = records
	}
	return err
}

// keepLedger stores the ledger as it changes. A write that fails is made up for by the next.
func (e *Engine) keepLedger(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-e.wakeSaver:
		case <-ctx.Done():
		}
		select {
		case <-time.After(saveDelay):
		case <-ctx.Done():
		}
		_ = e.saveLedger(context.WithoutCancel(ctx))
	}
}
