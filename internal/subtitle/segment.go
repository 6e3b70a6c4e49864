package subtitle

// Segment regroups a track's words into cues that read well.
func Segment(track Track) []Cue {
	var cues []Cue
	for _, fragment := range track.Fragments {
		cues = append(cues, fragment.Cue)
	}
	return cues
}
