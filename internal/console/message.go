package console

import (
	"html/template"
	"strings"

	"github.com/bolletta/bolletta/internal/console/messages"
)

// message writes a hold, a warning or an import's problem in this language. What stays in English is marked so.
func (l *language) message(english any) template.HTML {
	parts := []messages.Part{{Text: plain(english)}}
	if l.code == "it" {
		parts = messages.Italian(plain(english))
	}
	var page strings.Builder
	for _, part := range parts {
		text := template.HTMLEscapeString(part.Text)
		if part.English {
			text = `<span lang="en">` + text + `</span>`
		}
		page.WriteString(text)
	}
	return template.HTML(page.String()) // every part is escaped above
}
