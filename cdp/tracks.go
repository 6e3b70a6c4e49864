package cdp

import (
	"cmp"
	"slices"
	"strings"
)

// captionTrack is one of a video's caption tracks.
type captionTrack struct {
	// Index is its place in the element's list, or in the player's.
	Index     int    `json:"index"`
	Language  string `json:"language"`
	Label     string `json:"label"`
	Showing   bool   `json:"showing"`
	Default   bool   `json:"default"`
	Automatic bool   `json:"automatic"`
}

// name is what chooses the track.
func (t captionTrack) name() string { return cmp.Or(t.Language, t.Label) }

func (t captionTrack) speaks(language string) bool {
	own, _, _ := strings.Cut(t.Language, "-")
	other, _, _ := strings.Cut(language, "-")
	return strings.EqualFold(own, other)
}

// preferHuman drops each automatic track for which a human one in its language can stand.
func preferHuman(tracks []captionTrack) []captionTrack {
	kept := slices.DeleteFunc(slices.Clone(tracks), func(t captionTrack) bool { return t.Automatic })
	for _, track := range tracks {
		if !track.Automatic {
			continue
		}
		if i := slices.IndexFunc(kept, func(t captionTrack) bool { return t.speaks(track.Language) }); i >= 0 {
			kept[i].Showing, kept[i].Default = kept[i].Showing || track.Showing, kept[i].Default || track.Default
		} else {
			kept = append(kept, track)
		}
	}
	return kept
}

// chooseTrack matches by tag, then by its prefix, then by label. Among equals it takes the showing one, else the default.
func chooseTrack(tracks []captionTrack, language string) (captionTrack, bool) {
	tracks = slices.Clone(tracks)
	slices.SortStableFunc(tracks, func(x, y captionTrack) int {
		return cmp.Or(trueFirst(x.Showing, y.Showing), trueFirst(x.Default, y.Default))
	})
	tag := strings.ToLower(strings.ReplaceAll(language, "_", "-"))
	for _, matches := range []func(captionTrack) bool{
		func(t captionTrack) bool { return tag == "" || strings.EqualFold(t.Language, tag) },
		func(t captionTrack) bool { return strings.HasPrefix(strings.ToLower(t.Language), tag+"-") },
		func(t captionTrack) bool { return t.speaks(tag) },
		func(t captionTrack) bool { return strings.EqualFold(t.Label, language) },
		func(t captionTrack) bool { return strings.HasPrefix(strings.ToLower(t.Label), tag+" ") },
	} {
		if i := slices.IndexFunc(tracks, matches); i >= 0 {
			return tracks[i], true
		}
	}
	return captionTrack{}, false
}

// trackNames lists each name once, but for one.
func trackNames(tracks []captionTrack, except string) (names []string) {
	for _, track := range tracks {
		if name := track.name(); name != "" && name != except && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
