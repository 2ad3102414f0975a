package flows

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// Answer is what a receipt of the SDI says.
type Answer string

// The answers.
const (
	StillTrying    Answer = "still trying"         // MC, for a public body
	Rejected       Answer = "rejected"             // NS
	Delivered      Answer = "delivered"            // RC
	MadeAvailable  Answer = "made available"       // MC, for a private buyer
	Undeliverable  Answer = "undeliverable"        // AT
	NoAnswer       Answer = "no answer"            // DT
	AcceptedByBody Answer = "accepted by the body" // NE with EC01
	RefusedByBody  Answer = "refused by the body"  // NE with EC02
)

// answers has them by root element.
var answers = map[string]Answer{
	"notificamancataconsegna": StillTrying, "ricevutascarto": Rejected, "notificascarto": Rejected, "ricevutaconsegna": Delivered,
	"ricevutaimpossibilitarecapito": MadeAvailable, "attestazionetrasmissionefattura": Undeliverable,
	"notificadecorrenzatermini": NoAnswer, "notificaesito": AcceptedByBody,
}

// Receipt is one message of the SDI.
type Receipt struct {
	Answer Answer
	File   string    // the invoice's, without .p7m
	Day    civil.Day // when the SDI received it, if it says
	Why    string    // of a refusal
}

// The limits of a receipt.
const (
	maxReceipt = 1 << 20 // bytes; a real one has under 10 KiB
	maxWhy     = 1000    // characters that are kept
)

var signed = regexp.MustCompile(`(?i)(\.p7m)+$`)

// ReadReceipt reads a receipt of the SDI. It reads little of any other file, and reports that it is not recognised.
// It checks neither schema nor signature. A receipt that cannot be understood is a problem.
func ReadReceipt(f input.File) (receipt Receipt, problem *input.Problem, recognised bool) {
	// A file that cannot be read this far is left to the other readers, which say why.
	var start []byte
	text, err := table.Text(f.Data, min(f.Size, headSize))
	if err == nil {
		start, err = io.ReadAll(io.LimitReader(text, 1024))
	}
	head := strings.TrimSpace(string(start))
	if err != nil || !markup.MatchString(head) {
		return receipt, nil, false
	}
	small := f
	small.Size = min(f.Size, maxReceipt)
	if text, err = (&reader{file: small}).xmlText(head); err != nil {
		return receipt, nil, false
	}
	stream := newXMLStream(text)
	root, err := stream.next()
	if err != nil || answers[root.key] == "" {
		return receipt, nil, false
	}
	if f.Size > maxReceipt {
		err = fmt.Errorf("it is larger than the limit of %d MiB for a receipt", maxReceipt>>20)
	} else if err = stream.fill(root); err == nil {
		receipt, err = receiptOf(root)
	}
	if err == nil {
		if _, more := stream.next(); more == nil {
			err = errors.New("a second XML document follows the receipt: import each from a file of its own")
		}
	}
	if err != nil {
		return Receipt{}, new(problemOf(err)), true
	}
	return receipt, nil, true
}

// child returns the text of a direct child: an archive's name lies deeper, in an element of the same name.
func (e *element) child(name string) string {
	for _, c := range e.children {
		if c.is(name) {
			return c.text
		}
	}
	return ""
}

func receiptOf(root *element) (Receipt, error) {
	r := Receipt{Answer: answers[root.key], File: signed.ReplaceAllString(root.child("NomeFile"), "")}
	if r.File == "" {
		return r, errors.New("the receipt has no NomeFile to say which invoice it answers: get the file again")
	}
	received, _, _ := strings.Cut(root.child("DataOraRicezione"), "T")
	r.Day, _ = civil.ParseDay(received) // it only informs
	var why []string
	for _, e := range root.all("Errore") {
		why = append(why, e.child("Codice")+" "+e.child("Descrizione"))
	}
	if r.Answer == AcceptedByBody {
		outcome := &element{}
		if found := root.all("EsitoCommittente"); len(found) > 0 {
			outcome = found[0]
		}
		switch code := outcome.child("Esito"); strings.ToUpper(code) {
		case "EC01":
		case "EC02":
			r.Answer, why = RefusedByBody, []string{outcome.child("Descrizione")}
		default:
			return r, fmt.Errorf("the notice has the Esito %.20q: expected EC01 or EC02", code)
		}
	}
	r.Why = fmt.Sprintf("%.*s", maxWhy, strings.Join(strings.Fields(strings.Join(why, "; ")), " "))
	return r, nil
}
