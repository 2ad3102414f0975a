package outbox_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/mailtest"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const wholeSettings = `supplier: {name: Energia Esempio, vat_number: "01234567897", address: Via Esempio 1, postcode: "20100", city: Milano, province: MI, iban: IT60X0542811101000000123456}
inbox_settle: 0s
payments_from: 2026-01-01
einvoice: {folder: sdi, since: 2026-01-01}
mail: {server: "smtp://%s", from: bollette@example.com, since: 2026-01-01, per_minute: 600000}
debits: {creditor_id: IT91ZZZ0000001234567897, cuc: 0000000X, since: 2026-01-01}
`

var errKilled = errors.New("killed")

// crashing is a supplier whose commands are killed at random commits, just before or just after them, and started again.
type crashing struct {
	*testing.T
	dir    string
	random *rand.Rand
	day    civil.Day
	kills  int
}

func (c *crashing) open(around func(func() error) error) *workspace.Workspace {
	w := fixture.Open(c, c.dir, store.Options{AroundCommit: around})
	w.Now = func() time.Time { return c.day.Time().Add(9 * time.Hour) }
	return w
}

// do repeats a command until it gets through. Each attempt lives longer, on the whole.
func (c *crashing) do(date string, command func(*workspace.Workspace) error) {
	c.Helper()
	c.day = civil.MustDay(date)
	for attempt := 1; ; attempt++ {
		var mu sync.Mutex
		left := c.random.IntN(8 * attempt)
		w := c.open(func(commit func() error) error {
			mu.Lock()
			defer mu.Unlock()
			if left -= 2; left >= 0 {
				return commit()
			} else if left == -1 {
				return errors.Join(commit(), errKilled)
			}
			return errKilled
		})
		err := command(w)
		if fixture.Check(c, w.Close()); left >= 0 {
			fixture.Check(c, err)
			return
		}
		c.kills++
	}
}

func (c *crashing) night(date string, files ...string) {
	c.Helper()
	for i, text := range files {
		fixture.Check(c, os.WriteFile(filepath.Join(c.dir, workspace.Inbox, fmt.Sprintf("%s-%d", date, i)), []byte(text), 0o600))
	}
	c.do(date, func(w *workspace.Workspace) error {
		_, err := night.Run(c.Context(), w, night.Options{Job: biller.Job{Date: c.day}})
		return err
	})
}

func (c *crashing) collect(date string) {
	c.Helper()
	c.do(date, func(w *workspace.Workspace) error {
		_, err := bank.Export(c.Context(), w, bank.Options{Path: w.Path(fmt.Sprintf("debits-%d.xml", c.kills)), Day: c.day})
		return err
	})
}

// found returns the text of each such element in the files, with the name of its file.
func (c *crashing) found(pattern, element string) (texts, names []string) {
	paths, err := filepath.Glob(filepath.Join(c.dir, pattern))
	fixture.Check(c, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		fixture.Check(c, err)
		for _, match := range regexp.MustCompile("<"+element+">([^<]*)<").FindAllSubmatch(text, -1) {
			texts, names = append(texts, string(match[1])), append(names, filepath.Base(path))
		}
	}
	return texts, names
}

func (c *crashing) same(what string, got, want any) {
	c.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		c.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

func receiptFor(kind, name string) string {
	return fmt.Sprintf("<%s><NomeFile>%s</NomeFile></%[1]s>", kind, name)
}

func bankEntry(way, amount, day, details string) string {
	return fmt.Sprintf(`<Ntry><Amt Ccy="EUR">%s</Amt><CdtDbtInd>%s</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>%s</Dt></BookgDt><NtryDtls>%s</NtryDtls></Ntry>`, amount, way, day, details)
}

// P1's debit is paid. P2's comes back, and he pays by transfer. P3's comes back, and is tried again. P4 has no mandate, and pays nothing.
func TestFromReadingsToMoneyThroughCrashes(t *testing.T) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			server := &mailtest.Server{}
			c := &crashing{T: t, dir: t.TempDir(), random: rand.New(rand.NewPCG(seed, 21))}
			fixture.Check(t, os.WriteFile(filepath.Join(c.dir, "bolletta.yaml"), fmt.Appendf(nil, wholeSettings, server.Start(t)), 0o600))
			_, err := workspace.Init(t.Context(), c.dir)
			fixture.Check(t, err)
			c.bill()
			c.checkMail(server.Messages())
			c.resend()
			c.getPaid()
			c.checkAccounts()
			if t.Logf("killed %d times", c.kills); c.kills < 10 {
				t.Error("that is too few to show anything")
			}
		})
	}
}

var wholeNumbers = []string{"2026-000001", "2026-000002", "2026-000003", "2026-000004"}

func (c *crashing) bill() {
	contracts := "contract,name,tax_code,address,postcode,city,province,point,offer,use,annual,power_kw,start,e_bill,email,direct_debit,iban,mandate,mandate_date\n"
	readings := "point,date,kind,reading\n"
	for n := 1; n <= 4; n++ {
		mandate := fmt.Sprintf("yes,IT60X0542811101000000123456,M%d,2025-12-01", n)
		if n == 4 {
			mandate = "no,,,"
		}
		contracts += fmt.Sprintf("P%d,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,IT001E%08[1]d,flat,resident,2400,3,2026-01-01,yes,p%[1]d@example.com,%s\n", n, mandate)
		readings += fmt.Sprintf("IT001E%08d,2025-12-31,actual,0\nIT001E%08[1]d,2026-01-31,actual,200\n", n)
	}
	c.night("2026-02-05", "offer: flat\nname: Fissa\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.50}\n", contracts, readings)
}

func (c *crashing) checkMail(messages []mailtest.Message) {
	byID := map[string]string{}
	for _, m := range messages {
		byID[m.Header.Get("Message-ID")] = m.To[0]
	}
	c.same("mailed", slices.Sorted(maps.Values(byID)), []string{"p1@example.com", "p2@example.com", "p3@example.com", "p4@example.com"})
	if len(messages) > len(byID)+c.kills {
		c.Errorf("%d messages for %d kills", len(messages), c.kills)
	}
}

func (c *crashing) resend() {
	numbers, names := c.found("sdi/*.xml", "Numero")
	c.same("e-invoices", numbers, wholeNumbers)
	c.night("2026-02-06", receiptFor("RicevutaScarto", names[0]), receiptFor("RicevutaConsegna", names[1]),
		receiptFor("RicevutaConsegna", names[2]), receiptFor("RicevutaConsegna", names[3]), "contract,sdi_code\nP1,ABC1234\n")
	c.do("2026-02-06", func(w *workspace.Workspace) error {
		entries, err := w.Store.OutboxOf(c.Context(), store.SDI, 1)
		if err == nil && entries[len(entries)-1].State == store.Refused {
			_, err = sdi.Resend(c.Context(), w, wholeNumbers[0])
		}
		return err
	})
	c.night("2026-02-07")
	numbers, names = c.found("sdi/*.xml", "Numero")
	c.same("e-invoices", numbers, append(slices.Clip(wholeNumbers), wholeNumbers[0]))
	codes, _ := c.found("sdi/"+names[4], "CodiceDestinatario")
	c.same("the recipient", codes, []string{"ABC1234"})
	c.night("2026-02-08", receiptFor("RicevutaConsegna", names[4]))
}

func (c *crashing) getPaid() {
	c.collect("2026-02-12")
	var later string
	for _, number := range wholeNumbers[1:3] {
		later += bankEntry("DBIT", "129.79", "2026-02-26", "<TxDtls><Refs><EndToEndId>"+number+"-1</EndToEndId></Refs><RtrInf><Rsn><Cd>AM04</Cd></Rsn></RtrInf></TxDtls>")
	}
	later += bankEntry("CRDT", "129.79", "2026-02-27", "<TxDtls><RmtInf><Ustrd>Saldo bolletta 2026-000002</Ustrd></RmtInf></TxDtls>")
	c.night("2026-02-28", "<Document><BkToCstmrDbtCdtNtfctn><Ntfctn>"+later+"</Ntfctn></BkToCstmrDbtCdtNtfctn></Document>",
		"<Document><BkToCstmrStmt><Stmt>"+bankEntry("CRDT", "389.37", "2026-02-25", "")+later+"</Stmt></BkToCstmrStmt></Document>")
	c.do("2026-03-02", func(w *workspace.Workspace) error {
		_, err := bank.Retry(c.Context(), w, wholeNumbers[2], c.day, func(_, why string) { c.Error(why) })
		return err
	})
	c.collect("2026-03-02")
	debits, _ := c.found("debits-*.xml", "EndToEndId")
	c.same("debits", slices.Sorted(slices.Values(debits)), []string{"2026-000001-1", "2026-000002-1", "2026-000003-1", "2026-000003-2"})
}

func (c *crashing) checkAccounts() {
	w := c.open(nil)
	for date, want := range map[string]string{"2026-02-25": "0.00 129.79 129.79 129.79", "2026-02-27": "0.00 0.00 129.79 129.79", "2026-03-05": "0.00 0.00 0.00 129.79"} {
		var got []string
		for n := range wholeNumbers {
			b, err := accounts.BalanceOf(c.Context(), w, fmt.Sprint("P", n+1), civil.MustDay(date))
			fixture.Check(c, err)
			got = append(got, b.Open.Minus(b.Credit).String())
		}
		c.same("open on "+date, strings.Join(got, " "), want)
	}
	delivered, err := w.Store.CountParcels(c.Context(), store.Route{Channel: store.SDI}, store.ParcelFilter{State: store.Accepted})
	fixture.Check(c, err)
	c.same("accepted by the SDI", delivered, len(wholeNumbers))
	fixture.Check(c, w.Store.EachPayment(c.Context(), store.PaymentFilter{Unmatched: true}, func(p *store.ListedPayment) { c.Errorf("unmatched: %+v", p) }))
	if verdict, err := verify.Workspace(c.Context(), w, verify.Options{}); err != nil || !verdict.Sound() || verdict.Unwritten > 0 {
		c.Errorf("verify: %+v, %v", verdict, err)
	}
}
