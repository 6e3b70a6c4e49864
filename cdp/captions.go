package cdp

import (
	"context"

	"tabtui/internal/subtitle"
	"tabtui/internal/tab"
)

// Captions are those of a page's main video.
type Captions struct {
	Source   string
	Language string
	Cues     []subtitle.Cue
	File     string
	Playhead int64
	Others   []string
}

// Captions reads those of a page's main video.
func (b *Browser) Captions(context.Context, tab.Tab, bool, string) (Captions, error) {
	return Captions{}, nil
}

// Seek moves the playhead.
func (b *Browser) Seek(context.Context, tab.Tab, int64) error { return nil }

// ShowCues shows cues in place of the video's own.
func (b *Browser) ShowCues(context.Context, tab.Tab, string, []subtitle.Cue) error { return nil }

// RestoreCues undoes ShowCues.
func (b *Browser) RestoreCues(context.Context, tab.Tab) error { return nil }
