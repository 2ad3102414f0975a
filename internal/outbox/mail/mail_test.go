package mail_test

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/mailtest"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/mail"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

const (
	oddName  = `Niccolò "Esempio" <x@example.com>, {payment}`
	headings = "contract,name,vat_number,address,postcode,city,province,point,start,use,power_kw,annual,offer,email,e_bill\n"
)

func contract(n int, email, eBill string) string {
	return fmt.Sprintf("C%d,\"%s\",00000010157,Via Esempio,20100,Milano,MI,IT001E0000000%[1]d,2025-01-01,resident,3,1200,plain,%[3]s,%s\n",
		n, strings.ReplaceAll(oddName, `"`, `""`), email, eBill)
}

// supplier has billed January, which is the past. February's documents will be 5 to 8, of which the last goes on paper.
func supplier(t *testing.T, address string, lines ...string) *workspace.Workspace {
	w := fixture.New(t, append(lines, "mail: {server: 'smtp://"+address+"', from: bollette@example.com, since: 2025-03-01, per_minute: 600000}")...)
	readings := "point,date,kind,reading\n"
	for n := 1; n <= 4; n++ {
		readings += fmt.Sprintf("IT001E0000000%d,2024-12-31,actual,0\nIT001E0000000%[1]d,2025-01-31,actual,100\nIT001E0000000%[1]d,2025-02-28,actual,200\n", n)
	}
	fixture.ImportFiles(t, w, fixture.Testdata("cases", "payments-instalments", "plain.yaml"))
	fixture.Import(t, w, headings+contract(1, "a@example.com", "yes")+contract(2, "b@example.com", "yes")+
		contract(3, "c@example.com", "yes")+contract(4, "d@example.com", "no"), readings)
	fixture.Run(t, w, "2025-02-05")
	return w
}

func send(t *testing.T, w *workspace.Workspace, handedOver, refused, left int, failure string) {
	t.Helper()
	r, err := mail.Send(t.Context(), w)
	fixture.Check(t, err)
	if r.HandedOver != handedOver || r.Refused != refused || r.Left != left || !strings.Contains(r.Error, failure) || (failure == "") != (r.Error == "") {
		t.Fatalf("got %+v, want %d handed over, %d refused, %d left, %q", r.Sent, handedOver, refused, left, failure)
	}
}

func wantMailed(t *testing.T, box *mailtest.Server, want string) {
	t.Helper()
	var got []string
	for _, m := range box.Messages() {
		got = append(got, m.To...)
	}
	if strings.ReplaceAll(strings.Join(got, " "), "@example.com", "") != want {
		t.Fatalf("mailed %v, want %s", got, want)
	}
}

func wantPosted(t *testing.T, w *workspace.Workspace, serials ...int) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "post.zip")
	_, err := export.Letters(t.Context(), w, path)
	fixture.Check(t, err)
	z, err := zip.OpenReader(path)
	fixture.Check(t, err)
	defer z.Close()
	var got, want []string
	for _, f := range z.File {
		got = append(got, f.Name)
	}
	for _, serial := range serials {
		want = append(want, fmt.Sprintf("2025-%06d.pdf", serial))
	}
	if !slices.Equal(got, append(want, "addresses.csv")) {
		t.Fatalf("posted %v, want %v", got, want)
	}
}

func runMarch(t *testing.T, w *workspace.Workspace) outbox.Sent {
	t.Helper()
	r, err := night.Run(t.Context(), w, night.Options{Job: biller.Job{Date: civil.MustDay("2025-03-05")}})
	if err != nil || r.Documents != 4 || len(r.Sent) != 1 {
		t.Fatalf("%+v: %v", r, err)
	}
	return r.Sent[0]
}

func TestARunMailsEachBillOnceInTheSuppliersWords(t *testing.T) {
	box := &mailtest.Server{}
	w := supplier(t, box.Start(t))
	fixture.Check(t, os.MkdirAll(w.Path("templates"), 0o700))
	fixture.Check(t, os.WriteFile(w.Path("templates/wording.yaml"), []byte(`mail.subject: "È arrivata\r\nBcc: y@example.com {document}"`), 0o600))
	if number, err := mail.Trial(t.Context(), w, "", "me@example.com"); err != nil || number != "2025-000004" {
		t.Fatal(number, err)
	}
	runMarch(t, w)
	send(t, w, 0, 0, 0, "")
	wantMailed(t, box, "me a b c")
	wantPosted(t, w, 8)

	m := box.Messages()[1]
	subject, _ := new(mime.WordDecoder).DecodeHeader(m.Header.Get("Subject"))
	to, err := m.Header.AddressList("To")
	if err != nil || len(to) != 1 || to[0].Name != oddName || m.Header.Get("Bcc") != "" || subject != "È arrivata  Bcc: y@example.com Fattura n. 2025-000005 del 05/03/2025" {
		t.Errorf("%v, %q: %v", m.Header, subject, err)
	}
	_, params, _ := mime.ParseMediaType(m.Header.Get("Content-Type"))
	parts := multipart.NewReader(bytes.NewReader(m.Body), params["boundary"])
	part, err := parts.NextPart()
	fixture.Check(t, err)
	if body, _ := io.ReadAll(part); !bytes.Contains(body, []byte("Gentile "+oddName)) || !bytes.Contains(body, []byte("36,08 €, con scadenza il 25/03/2025")) {
		t.Errorf("the text is %s", body)
	}
	part, err = parts.NextPart()
	fixture.Check(t, err)
	attached, _ := io.ReadAll(base64.NewDecoder(base64.StdEncoding, part))
	if pdf, err := os.ReadFile(w.Path("out/2025/03/2025-000005.pdf")); err != nil || !bytes.Equal(pdf, attached) || part.FileName() != "2025-000005.pdf" {
		t.Errorf("%s is not the bill: %v", part.FileName(), err)
	}
}

func TestRefusals(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		var mended atomic.Bool
		box := &mailtest.Server{OnRecipient: func(to string) error {
			if mended.Load() {
				return nil
			}
			return map[byte]error{
				'a': &smtp.SMTPError{Code: 451, Message: "later"},
				'b': &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "no such user"},
				'c': &smtp.SMTPError{Code: 554, EnhancedCode: smtp.EnhancedCode{5, 7, 1}, Message: "no relaying"},
			}[to[0]]
		}}
		w := supplier(t, box.Start(t), database)
		fixture.Run(t, w, "2025-03-05")
		send(t, w, 0, 1, 2, "")
		wantPosted(t, w, 6, 8)
		mended.Store(true)
		fixture.Import(t, w, headings+contract(1, "new@example.com", "yes")+contract(3, "c@example.com", "no"))
		send(t, w, 1, 1, 0, "")
		wantMailed(t, box, "new")
		wantPosted(t, w, 7)
	})
}

func TestAServerThatLimitsItsConnectionsAndRefusesAMessage(t *testing.T) {
	box := &mailtest.Server{
		OnSender: func(taken int) error { return map[int]error{1: &smtp.SMTPError{Code: 421, Message: "enough"}}[taken] },
		OnMessage: func(m mailtest.Message) error {
			return map[byte]error{'b': &smtp.SMTPError{Code: 552, Message: "too big"}}[m.To[0][0]]
		},
	}
	w := supplier(t, box.Start(t))
	fixture.Run(t, w, "2025-03-05")
	send(t, w, 2, 1, 0, "")
	wantMailed(t, box, "a c")
}

func TestAStalledOrDeadServerStopsOnlyTheMail(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	fixture.Check(t, err)
	w := supplier(t, silent.Addr().String())
	w.Settings.Mail.Timeout = 50 * time.Millisecond
	if sent := runMarch(t, w); sent.Left != 3 || !strings.Contains(sent.Error, "timeout") || strings.Contains(sent.Error, "://") {
		t.Errorf("%+v", sent)
	}
	fixture.Check(t, silent.Close())
	send(t, w, 0, 0, 3, "cannot be used")

	// Once mail is turned off, what was left to it goes by post.
	w.Settings.Post.Since, w.Settings.Mail = w.Settings.Mail.Since, settings.Mail{}
	wantPosted(t, w, 5, 6, 7, 8)
}

func TestAfterACrashOnlyTheMessageInFlightGoesTwice(t *testing.T) {
	box := &mailtest.Server{}
	w := supplier(t, box.Start(t))
	fixture.Run(t, w, "2025-03-05")
	dying := fixture.Open(t, w.Dir, store.Options{AroundCommit: func(commit func() error) error {
		if len(box.Messages()) >= 2 {
			return errors.New("killed")
		}
		return commit()
	}})
	if _, err := mail.Send(t.Context(), dying); err == nil {
		t.Fatal("it did not crash")
	}
	send(t, w, 2, 0, 0, "")
	wantMailed(t, box, "a b b c")
	id := func(i int) string { return box.Messages()[i].Header.Get("Message-ID") }
	if id(1) != id(2) || id(0) == id(1) {
		t.Error(id(0), id(1), id(2))
	}
}

func TestOnlyTheIssuedPDFLeaves(t *testing.T) {
	box := &mailtest.Server{}
	w := supplier(t, box.Start(t))
	fixture.Run(t, w, "2025-03-05")
	fixture.Check(t, errors.Join(os.Remove(w.Path("out/2025/03/2025-000005.pdf")), os.Remove(w.Path("out/2025/03/2025-000006.pdf")),
		os.WriteFile(w.Path("out/2025/03/2025-000006.pdf"), []byte("%PDF"), 0o600)))
	send(t, w, 1, 0, 2, "")
	wantMailed(t, box, "c")
}
