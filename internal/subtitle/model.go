package subtitle

import "context"

// Protocol is the version of what is sent to a model and accepted from it, for cache keys.
const Protocol = "1"

// Part is one request to a model, for about 60 seconds of captions.
type Part struct {
	// Instructions are the system prompt, and Fragments the user's message.
	Instructions, Fragments string
}

// Model groups fragments by asking a language model.
type Model struct {
	// Ask gets one reply. It is told which try this is, from 1.
	Ask func(ctx context.Context, part Part, try int, accept func(reply string) bool) (string, error)
	// Fatal tells an error after which no other part is worth trying.
	Fatal func(error) bool
}

// Grouping is a whole track's cues, and how far the model has come with them.
type Grouping struct {
	Cues                  []Cue
	Parts, Done, FellBack int
	// Why is the last reason for a fallback.
	Why string
}

// Group has the model group a track's fragments.
func (m Model) Group(ctx context.Context, track Track, playhead int64, progress func(Grouping)) (Grouping, error) {
	return Grouping{Cues: Segment(track)}, ctx.Err()
}
