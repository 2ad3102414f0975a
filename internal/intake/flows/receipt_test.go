package flows_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/intake/flows"
)

const rejection = `<RicevutaScarto><NomeFile>IT1_1.xml.p7m</NomeFile><DataOraRicezione>2026-08-17T12:00:00</DataOraRicezione>
<ListaErrori><Errore><Codice>00305</Codice><Descrizione>non valido</Descrizione></Errore></ListaErrori></RicevutaScarto>`

func TestRealReceipts(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testtool.Reference(t, "sdi"), "samples-*", "*.xml"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no samples: %v", err)
	}
	want := map[string]flows.Answer{"RC": flows.Delivered, "NS": flows.Rejected, "NE": flows.AcceptedByBody, "DT": flows.NoAnswer, "AT": flows.Undeliverable}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if want["MC"] = flows.MadeAvailable; strings.Contains(path, "samples-pa") {
			want["MC"] = flows.StillTrying
		}
		parts := strings.Split(strings.TrimPrefix(filepath.Base(path), "synthetic-"), "_")
		got, problem, _ := flows.ReadReceipt(fileOf(path, string(text)))
		if got.Answer != want[parts[2]] || got.File != parts[0]+"_"+parts[1]+".xml" || (got.Why != "") != (parts[2] == "NS") {
			t.Errorf("%s: %+v, %v", path, got, problem)
		}
	}
}

func TestBadReceipts(t *testing.T) {
	for want, text := range map[string]string{
		"cut short":           rejection[:100],
		"no NomeFile":         "<RicevutaConsegna/>",
		"expected EC01":       "<NotificaEsito><NomeFile>a.xml</NomeFile></NotificaEsito>",
		"limit of 1 MiB":      rejection + strings.Repeat(" ", 1<<20),
		"nested deeper":       "<RicevutaConsegna>" + strings.Repeat("<a>", 99),
		"second XML document": rejection + rejection,
	} {
		if _, problem, _ := flows.ReadReceipt(fileOf("r.xml", text)); problem == nil || !strings.Contains(problem.Message, want) {
			t.Errorf("got %v, want %q", problem, want)
		}
	}
}

func FuzzReceipt(f *testing.F) {
	f.Add(rejection)
	f.Add(`<?xml version="1.0" encoding="ISO-8859-1"?><NotificaEsito><NomeFile>a.xml</NomeFile><EsitoCommittente><Esito>EC02</Esito></EsitoCommittente></NotificaEsito>`)
	f.Fuzz(func(t *testing.T, text string) {
		got, problem, recognised := flows.ReadReceipt(fileOf("r.xml", text))
		if read := recognised && problem == nil; read != (got.File != "" && got.Answer != "") || !utf8.ValidString(got.Why) || utf8.RuneCountInString(got.Why) > 1000 {
			t.Errorf("%+v, %v, %v", got, problem, recognised)
		}
	})
}
