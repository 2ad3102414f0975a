package simulation

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
)

// script is what was done in a world, for a shell to do again in an empty folder.
type script struct{ settings, parts []string }

func (s *script) file(name, text string) {
	s.parts = append(s.parts, "cat > "+name+" <<'END'\n", text, "END\n")
}

func (s *script) command(words ...string) {
	s.parts = append(s.parts, "bolletta "+strings.Join(words, " ")+"\n")
}

func (s *script) job(job biller.Job) {
	if job.Rebill != nil {
		s.command("rebill", job.Arguments(), "--reason", job.Rebill.Reason)
	} else {
		s.command("run", job.Arguments())
	}
}

func (s *script) issued(doc *billing.Document) {
	text := fmt.Sprintf("#   %s %s %s, total %s, licence %s, to pay %s", doc.Number, doc.Contract, doc.Kind, doc.Total, doc.TVLicence, doc.ToPay)
	for i := 0; doc.Inputs.Reissue == nil && i < len(doc.Inputs.Months); i++ {
		m := &doc.Inputs.Months[i]
		text += fmt.Sprintf("; %s %s %s", m.Month, m.Total(), m.Method)
	}
	s.parts = append(s.parts, text+"\n")
}

func (s *script) String() string {
	return "bolletta init\necho '" + strings.Join(s.settings, "\n") + "' >> bolletta.yaml\n" + strings.Join(s.parts, "")
}

// abridged cuts the long lines, which a load curve has, and the months of indices.
func (s *script) abridged() string {
	const widest = 260
	var text strings.Builder
	for l := range strings.Lines(s.String()) {
		if len(l) > widest && l[0] != '#' {
			l = l[:60] + " ... " + l[len(l)-30:]
		}
		if !strings.HasPrefix(l, "PUN,") && !strings.HasPrefix(l, "PSV,") {
			text.WriteString(l)
		}
	}
	return text.String()
}
