package cdp

import (
	"context"

	"tabtui/internal/fault"
	"tabtui/internal/tab"
)

// arrange has the helper do something to a tab that CDP cannot.
func arrange[I any](ctx context.Context, b *Browser, t tab.Tab, method string, input I) error {
	h := b.liveHelper()
	if h == nil || t.HelperID == 0 {
		return fault.New(fault.NeedsHelper, "the helper extension does not know this tab")
	}
	_, err := askHelper[struct{}](ctx, h, method, input)
	return err
}

// Discard puts a tab to sleep, which gives it a new id. It loses typed text, so Look first.
func (b *Browser) Discard(ctx context.Context, t tab.Tab) error {
	return arrange(ctx, b, t, "discard", t.HelperID)
}

// Place gives a tab the window, index and pin of like, and puts it in the group of the tab beside, if any.
func (b *Browser) Place(ctx context.Context, t, like, beside tab.Tab) error {
	return arrange(ctx, b, t, "place", struct {
		ID     int64 `json:"id"`
		Window int64 `json:"window"`
		Index  int   `json:"index"`
		Pinned bool  `json:"pinned"`
		Beside int64 `json:"beside"`
	}{t.HelperID, like.Window, like.Index, like.Pinned == tab.Yes, beside.HelperID})
}
