package engine

import (
	"cmp"
	"context"
	"slices"

	"tabtui/internal/fault"
	"tabtui/internal/tab"
)

// ManyTabs is the most that close at once without a confirmation.
const ManyTabs = 10

const byHand = "closed by hand"

// CloseRequest names tabs to close by hand.
type CloseRequest struct {
	Tabs []string
	// Force closes tabs with unsaved input too.
	Force bool
	// Yes confirms more than ManyTabs.
	Yes bool
	// Reason goes into the history, in place of "closed by hand".
	Reason string
}

// Close closes all the tabs that it safely can, and says why of the others.
var Close = define("close", (*Engine).closeTabs)

func (e *Engine) closeTabs(ctx context.Context, request CloseRequest) ([]Outcome, error) {
	browser, tabs, err := e.read(ctx, false)
	if err != nil {
		return nil, err
	}
	chosen, failed := resolveAll(tabs, request.Tabs)
	if len(chosen) > ManyTabs && !request.Yes {
		return nil, fault.New(fault.NeedsYes, "that would close %d tabs; add --yes to confirm", len(chosen))
	}
	findings := forEach(chosen, func(t tab.Tab) tab.Finding {
		if request.Force {
			return tab.Clean
		}
		return browser.Look(ctx, t)
	})
	var safe []tab.Tab
	for i, t := range chosen {
		if findings[i].RisksWork() {
			failed = append(failed, outcome(t, fault.New(fault.Unsaved, "%s", findings[i])))
		} else {
			safe = append(safe, t)
		}
	}
	reason := cmp.Or(request.Reason, byHand)
	outcomes, err := e.newBatch(tabs, reason).close(ctx, browser, safe, func() ([]tab.Tab, error) { return slices.Clone(safe), nil })
	if err != nil {
		return nil, err
	}
	for _, done := range outcomes {
		if t, _ := tab.ByID(safe, done.ID); done.Error == nil && !t.Private {
			e.announce(newEvent(ClosedByHand, done, reason))
		}
	}
	e.reread(ctx)
	return append(outcomes, failed...), nil
}
