package engine

import (
	"context"

	"tabtui/internal/fault"
	"tabtui/internal/tab"
)

// ManyTabs is the most that close at once without a confirmation.
const ManyTabs = 10

// CloseRequest names tabs to close by hand.
type CloseRequest struct {
	Tabs []string
	// Force closes tabs with unsaved input too.
	Force bool
	// Yes confirms more than ManyTabs.
	Yes bool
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
	outcomes := forEach(chosen, func(t tab.Tab) Outcome {
		if !request.Force {
			if finding := browser.Look(ctx, t); finding.RisksWork() {
				return outcome(t, fault.New(fault.Unsaved, "%s", finding))
			}
		}
		if err := ctx.Err(); err != nil {
			return outcome(t, err)
		}
		return outcome(t, browser.CloseTab(ctx, t.ID))
	})
	e.reread(ctx)
	return append(outcomes, failed...), nil
}
