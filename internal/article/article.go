// Package article finds the readable text of a web page or a file.
package article

import (
	"context"
	"strings"
	"unicode/utf8"

	readability "codeberg.org/readeck/go-readability/v2"

	"tabtui/internal/fault"
	"tabtui/internal/userfile"
)

// MaxSize is the largest input that is read, in bytes.
const MaxSize = 50 << 20

// Article is what a page or a file has to say, without what surrounds it.
type Article struct {
	Title string `json:"title"`
	// Content is plain text without the title, captions or boilerplate. One blank
	// line separates paragraphs. List items and table rows have lines of their
	// own, and preformatted text keeps its lines.
	Content string `json:"content"`
	// Length counts the runes of Content.
	Length   int    `json:"length"`
	Excerpt  string `json:"excerpt"`
	Byline   string `json:"byline"`
	SiteName string `json:"site_name"`
	URL      string `json:"url"`
	// Language is as the page declares it.
	Language string `json:"language,omitzero"`
}

// FromHTML extracts the article from a page in UTF-8.
func FromHTML(_ context.Context, html, url string) (Article, error) {
	found, err := readability.FromReader(strings.NewReader(html), nil)
	if err != nil {
		return Article{}, fault.New(fault.ExtractionFailed, "%v", err)
	}
	var text strings.Builder
	if found.RenderText(&text) != nil {
		return Article{}, fault.New(fault.NoContent, "the page has no text")
	}
	return Article{
		Title: found.Title(), Content: text.String(), Length: utf8.RuneCountInString(text.String()),
		Excerpt: found.Excerpt(), Byline: found.Byline(), SiteName: found.SiteName(), URL: url, Language: found.Language(),
	}, nil
}

// FromFile extracts the article from HTML, Markdown or text.
func FromFile(ctx context.Context, _ string, data []byte) (Article, error) {
	text, err := userfile.Decode(data)
	if err != nil {
		return Article{}, fault.New(fault.NoContent, "%v", err)
	}
	if strings.HasPrefix(text, "<") {
		return FromHTML(ctx, text, "")
	}
	return Article{Content: text, Length: utf8.RuneCountInString(text)}, nil
}
