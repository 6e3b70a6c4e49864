package subtitle

// Transcript returns cues as running text for a summarizer.
func Transcript(cues []Cue) string {
	text := ""
	for _, cue := range cues {
		text += cue.Text + " "
	}
	return text
}
