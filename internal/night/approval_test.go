package night_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/store"
)

func TestApprovalIssuesExactlyWhatWasPrepared(t *testing.T) {
	w := supplier(t, 2, "approval: yes")
	stale := run(t, w, "2026-02-05")
	if len(stale.Stopped) != 1 || stale.Issued() != 0 || len(fixture.Documents(t, w)) != 0 {
		t.Fatalf("%+v", stale)
	}
	fixture.Import(t, w, readings(1, "2026-01-31", 310))
	if _, err := night.Approve(t.Context(), w, stale.Digest, nil, nil); !errors.Is(err, biller.ErrChanged) {
		t.Fatalf("after a new reading: %v", err)
	}
	fresh := run(t, w, "2026-02-06")
	if _, err := night.Approve(t.Context(), w, stale.Digest, nil, nil); !errors.Is(err, night.ErrNotWaiting) {
		t.Fatalf("an old digest: %v", err)
	}
	drop(t, w, "later.csv", readings(1, "2026-01-31", 320))
	issued, err := night.Approve(t.Context(), w, fresh.Digest, nil, nil)
	fixture.Check(t, err)
	if issued.Issued() != 2 || issued.Digest != fresh.Digest || issued.Date != fresh.Date {
		t.Errorf("%+v", issued)
	}
	if waiting, err := night.Waiting(t.Context(), w); waiting != nil || err != nil {
		t.Errorf("still waiting: %v, %v", waiting, err)
	}
	hasFiles(t, w, "inbox", "later.csv")
}

func TestAPreparedRunListsItsHolds(t *testing.T) {
	w := supplier(t, 2, "approval: yes")
	fixture.Import(t, w, readings(1, "2026-01-31", 99999))
	var printed strings.Builder
	run(t, w, "2026-02-05").Print(&printed)
	holds, err := w.Store.Holds(t.Context(), store.HoldFilter{Limit: 9})
	if err != nil || len(holds) != 1 || len(fixture.Documents(t, w)) != 0 || !strings.Contains(printed.String(), "Prepared 1 document") {
		t.Errorf("holds %v (%v) after:\n%s", holds, err, &printed)
	}
}

func TestAnInterruptedApprovalCanBeFinished(t *testing.T) {
	const contracts = biller.BatchSize + 2
	w := supplier(t, contracts, "approval: yes")
	digest := run(t, w, "2026-02-05").Digest
	if _, err := night.Approve(t.Context(), w, digest, nil, func(*store.Sealed) error { return errInjected }); !errors.Is(err, errInjected) {
		t.Fatal(err)
	}
	rest, err := night.Approve(t.Context(), w, digest, nil, nil)
	fixture.Check(t, err)
	if files := len(tree(t, w, "out")); rest.Issued() != 2 || files != 2*contracts {
		t.Errorf("%d issued, %d files", rest.Issued(), files)
	}
}

func TestTheBrakes(t *testing.T) {
	for name, c := range map[string]struct{ brake, file, why string }{
		"price moved":  {"price_percent: 30", strings.Replace(flatOffer, "0.1", "0.5", 1), "average price of power"},
		"price steady": {"price_percent: 30", strings.Replace(flatOffer, "0.1", "0.11", 1), ""},
		"many held":    {"held_percent: 24", readings(1, "2026-02-28", 5), "1 of the 4 contracts due are held (25%)"},
		"at the bound": {"held_percent: 25", readings(1, "2026-02-28", 5), ""},
	} {
		t.Run(name, func(t *testing.T) {
			w := supplier(t, 4, "brake: {"+c.brake+"}")
			run(t, w, "2026-02-05")
			run(t, w, "2026-02-06") // a quiet night is not the one to compare with
			drop(t, w, "1.csv", readings(4, "2026-02-28", 600))
			drop(t, w, "2", c.file)
			report := run(t, w, "2026-03-05")
			if why := strings.Join(report.Stopped, ""); !strings.Contains(why, c.why) || (report.Issued() == 0) != (c.why != "") {
				t.Fatalf("issued %d, stopped for %q", report.Issued(), why)
			}
			if c.why != "" {
				if passed, err := night.Approve(t.Context(), w, report.Digest, nil, nil); err != nil || passed.Issued() != report.Documents {
					t.Errorf("approving: %+v, %v", passed, err)
				}
			}
		})
	}
}
