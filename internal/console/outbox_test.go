package console

import (
	"archive/zip"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/mailtest"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/store"
)

const (
	fileLink      = `href="(/outbox/file\?[^"]+)"`
	debitFileLink = `href="/debits\?debits=(SDD[^"]+)"`
)

// file downloads the first file that the page offers.
func (c *client) file(page answer) string {
	c.Helper()
	return c.get(page.has("/outbox/file?").all(fileLink)[0]).is(http.StatusOK).body
}

func (s *site) namesIn(file string) (names []string) {
	s.Helper()
	z, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
	fixture.Check(s, err)
	for _, f := range z.File {
		names = append(names, f.Name)
	}
	return names
}

func TestZipsAreHandedOverOnceAndOutlastTheConsole(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := billedOffice(t, 2, database)
		anna := s.as("anna")
		for channel, files := range map[string]int{"sdi": 2, "post": 3} { // the post's has the addresses too
			preview, other := anna.preview("/outbox/"+channel).has("2026-000002"), anna.preview("/outbox/"+channel)
			anna.get("/outbox?channel=" + channel).has("2026-000002").lacks("/outbox/file")
			file := anna.file(anna.confirm(preview))
			s.unchanged(func() {
				anna.confirm(preview).has("/outbox/file")
				anna.confirm(other).has("Things have changed")
				anna.post("/outbox/" + channel).has("nothing to confirm")
			})
			ugo := serve(t, s.w, Options{}).as("ugo")
			page := ugo.get("/outbox?channel=" + channel + "&state=handed+over").has("2026-000002").lacks("See what would go")
			if names := s.namesIn(file); len(names) != files || ugo.file(page) != file {
				t.Errorf("the %s zip has %v, or was not kept", channel, names)
			}
		}
		if again := anna.file(anna.confirm(anna.preview("/outbox/sdi", "month", "2026-02"))); len(s.namesIn(again)) != 2 {
			t.Error("the month's zip lacks what was handed over")
		}
		for _, query := range []string{"channel=sdi&name=../../bolletta.yaml", "channel=..&name=bolletta.yaml", "channel=sdi&name=", "channel=sdi&name=none.zip"} {
			anna.get("/outbox/file?" + query).is(http.StatusNotFound)
		}
	})
}

func TestARefusedEInvoiceIsSentAgain(t *testing.T) {
	s := billedOffice(t, 1)
	anna := s.as("anna")
	name := s.namesIn(anna.file(anna.confirm(anna.post("/outbox/sdi"))))[0]
	anna.preview("/outbox/resend", "number", "2026-000001").has("is not known to be refused")
	anna.upload("ns.xml", fmt.Sprintf(`<RicevutaScarto><IdentificativoSdI>1</IdentificativoSdI><NomeFile>%s</NomeFile><DataOraRicezione>2026-02-12T10:00:00</DataOraRicezione>
<ListaErrori><Errore><Codice>00306</Codice><Descrizione>Codice fiscale non valido</Descrizione></Errore></ListaErrori></RicevutaScarto>`, name)).has(">imported<")
	anna.get("/outbox?state=refused").has("00306", "Send it again")
	stale := anna.preview("/outbox/resend", "number", "2026-000001").has("Its data have not changed")
	fixture.Import(t, s.w, "contract,name\nP1,Cliente Corretto\n")
	anna.confirm(stale).has("Things have changed")
	anna.confirm(anna.preview("/outbox/resend", "number", "2026-000001").has("Cliente Corretto").lacks("have not changed")).has("It waits again")
	if names := s.namesIn(anna.file(anna.confirm(anna.post("/outbox/sdi")))); len(names) != 1 || names[0] == name {
		t.Errorf("sent again as %v", names)
	}
}

func TestMailGoesOnlyToWhomWasPreviewed(t *testing.T) {
	s, server := billedOffice(t, 2), &mailtest.Server{}
	anna := s.as("anna")
	anna.get("/outbox?channel=mail").has("Mail is off").lacks("See what would go")
	s.addSetting("mail: {server: 'smtp://" + server.Start(t) + "', from: bollette@example.com, since: 2026-01-01, per_minute: 600000}")
	anna.get("/outbox?channel=mail").has("2026-000001").lacks("2026-000002")
	stale := anna.preview("/outbox/mail").has("cliente1@example.com")
	fixture.Import(t, s.w, "contract,email\nP1,altro@example.com\n")
	if anna.confirm(stale).has("Things have changed"); len(server.Messages()) > 0 {
		t.Fatal("mailed to an address that nobody saw")
	}
	preview := anna.preview("/outbox/mail").has("altro@example.com")
	for range 2 {
		anna.confirm(preview).has("Handed over: 1.")
	}
	if sent := server.Messages(); len(sent) != 1 || sent[0].To[0] != "altro@example.com" {
		t.Errorf("%d messages were sent", len(sent))
	}
}

func (c *client) debits() answer { return c.preview("/outbox/debit", "date", "2026-02-12") }

func TestDebitsAreCollectedWithdrawnAndTriedAgain(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := billedOffice(t, 2, database)
		anna := s.as("anna")
		anna.post("/outbox/debit", "date", "2026-02-11").is(http.StatusUnprocessableEntity).has("is past")
		stale := anna.debits().has("259.58")
		fixture.Import(t, s.w, "payment,contract,date,amount\nB1,P2,2026-02-10,29.79\n")
		s.unchanged(func() { anna.confirm(stale).has("Things have changed") })
		preview := anna.debits().has("229.79")
		file := anna.file(anna.confirm(preview))
		s.unchanged(func() { anna.confirm(preview).has("to the bank, once") })
		anna.debits().has("nothing to confirm")

		ugo := serve(t, s.w, Options{}).as("ugo")
		id := ugo.get("/outbox?channel=debit").all(debitFileLink)[0]
		if kept := ugo.file(ugo.get("/debits?debits=" + id).has("229.79").lacks("It brought no money")); kept != file || !strings.Contains(file, ">100.00<") {
			t.Fatalf("the file is not kept, or is wrong:\n%s", file)
		}
		fixture.Check(t, os.RemoveAll(s.w.Path(keptFolder)))
		anna.get("/debits?debits=" + id).has("Write the same file again")
		for range 2 {
			if anna.file(anna.post("/debits/again", "debits", id)) != file {
				t.Fatal("written again, it differs")
			}
		}

		const debit = "2026-000001-1"
		anna.preview("/debits/retry", "debits", debit).has("has a debit in flight", "nothing to confirm")
		anna.post("/debits/withdraw", "debits", debit).is(http.StatusUnprocessableEntity).has("Give a reason")
		anna.confirm(anna.preview("/debits/withdraw", "debits", debit, "reason", "Revocato").has("129.79").lacks("2026-000002")).has("count as paid: 1.")
		anna.get("/outbox?channel=debit&state=refused").has("Revocato", "Try again")
		anna.get("/debits?debits="+id).has("Do not send it to the bank", "/outbox/file?")
		anna.confirm(anna.preview("/debits/retry", "debits", id)).has("try again: 1.")
		if again := anna.file(anna.confirm(anna.debits())); !strings.Contains(again, ">2026-000001-2<") || strings.Contains(again, "2026-000002") {
			t.Errorf("the second file:\n%s", again)
		}
		anna.get("/debits?debits=none").is(http.StatusNotFound)
	})
}

func TestDebitsPreviewedYesterdayAreNotCollected(t *testing.T) {
	s := billedOffice(t, 1)
	var minutes atomic.Int64
	w := *s.w
	w.Now = func() time.Time {
		return time.Date(2026, time.February, 12, 23, 50+int(minutes.Load()), 0, 0, civil.Rome)
	}
	anna := serve(t, &w, Options{}).as("anna")
	preview := anna.debits()
	minutes.Store(20)
	s.unchanged(func() { anna.confirm(preview).has("Things have changed") })
}

func TestAStoppedExportOfDebitsIsFinished(t *testing.T) {
	s := billedOffice(t, 1)
	anna := s.as("anna")
	path, err := keptFile{store.Debit, "debits.xml"}.newPath(s.w)
	fixture.Check(t, err)
	_, err = bank.Export(t.Context(), s.w, bank.Options{Path: path, Day: s.w.Today()})
	fixture.Check(t, err)
	fixture.Check(t, os.Rename(path, filepath.Join(filepath.Dir(path), ".debits.xml.part"))) // as a crash after the commit leaves it
	anna.get("/outbox/file?channel=debit&name=.debits.xml.part").is(http.StatusNotFound)
	if file := anna.file(anna.confirm(anna.debits().has("An earlier export was stopped"))); !strings.Contains(file, ">129.79<") {
		t.Errorf("the file:\n%s", file)
	}
}

func TestTheOutboxAndItsPreviewsComeInPages(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := billedOffice(t, 2*pageSize+3, database)
		anna := s.as("anna")
		// A late document with an entry of its own is queued before the others are.
		fixture.Check(t, s.w.Store.AppendOutbox(t.Context(), s.lastRun().ID, store.OutboxEntry{Seq: s.head().Seq, Channel: store.Post, State: store.Waiting, Day: s.w.Today()}))
		whole := func(path string) {
			t.Helper()
			if all := anna.walk(path, `document\?number=([\w-]+)`); !slices.IsSorted(all) || len(all) != int(s.head().Seq) || len(slices.Compact(all)) != len(all) {
				t.Errorf("%s holds %v", path, all)
			}
		}
		whole("/outbox?channel=post")
		preview := anna.debits()
		whole(preview.at.RequestURI())
		anna.confirm(preview)
		whole("/outbox?channel=debit&state=handed+over")
		anna.get("/outbox?channel=debit&find=P1").has("2026-000001-1").lacks("2026-000002")
		anna.get("/outbox?find=2026-000002").has("2026-000002<").lacks("2026-000001")
	})
}
