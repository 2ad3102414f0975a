package night_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
)

// story is what arrives on each day of two years, and what the operator bills again.
type story struct {
	*rand.Rand
	files   map[civil.Day][]string
	rebills map[civil.Day]civil.Month
}

var firstMonth, lastMonth = civil.MustMonth("2025-01"), civil.MustMonth("2026-12")

func newStory(seed uint64) *story {
	s := &story{rand.New(rand.NewPCG(seed, 7)), map[civil.Day][]string{}, map[civil.Day]civil.Month{}}
	s.supply(1, pod(1), "iren-luce", firstMonth, 0)
	s.supply(2, pod(2), "nen-luce", firstMonth, 0)
	s.supply(3, pod(3), "nen-luce", firstMonth+2, lastMonth-5)
	s.supply(4, "00880000000004", "iren-gas", firstMonth+9, 0) // the built-in gas rates begin in October
	for month := firstMonth; month <= lastMonth; month++ {
		day, price := month.Last()+s.days(1, 8), 100+s.IntN(40)
		if s.IntN(5) == 0 { // a wrong price, found after it was billed
			s.arrive(day, indicesOf(month, price+25))
			day += s.days(20, 40)
			s.rebills[day] = month
		}
		s.arrive(day, indicesOf(month, price))
	}
	return s
}

func (s *story) days(from, to int) civil.Day { return civil.Day(from + s.IntN(to-from+1)) }

func (s *story) arrive(day civil.Day, text string) { s.files[day] = append(s.files[day], text) }

func indicesOf(month civil.Month, price int) string {
	text := fmt.Sprintf("index,month,band,value,unit\nPSV,%s,,0.%d,EUR/Smc\n", month, 3*price)
	for band := range 4 {
		text += fmt.Sprintf("PUN,%s,F%d,%d,EUR/MWh\n", month, band, price+band)
	}
	return text
}

func (s *story) supply(id int, point, offer string, first, last civil.Month) {
	reading := func(month civil.Month, value any) string {
		return fmt.Sprintf("%s%s,%s,actual,%v\n", readingsHeader, point, month.Last(), value)
	}
	end, register := "", 1000
	if last != 0 {
		end = last.Last().String()
	}
	s.arrive(first.First(), contractsHeader+contractRow(id, point, offer, first.First().String(), end))
	s.arrive(first.First(), reading(first-1, register))
	for month := first; month <= lastMonth && (last == 0 || month <= last); month++ {
		register += 200 + s.IntN(200)
		day := month.Last() + s.days(1, 6)
		switch s.IntN(10) {
		case 0, 1: // late, so the month is estimated first
			day += s.days(15, 40)
		case 2: // wrong, and billed
			s.arrive(day, reading(month, register+60))
			day += s.days(10, 20)
		case 3: // absurd, and held
			s.arrive(day, reading(month, register+90000))
			day += s.days(3, 9)
		case 4: // unreadable, and rejected
			s.arrive(day, reading(month, "n/a"))
			day += s.days(1, 3)
		case 5: // sent twice
			s.arrive(day+2, reading(month, register))
		}
		s.arrive(day, reading(month, register))
	}
}

// quiet reports whether nothing arrives on the day, and no estimate falls due.
// Most nights are so, and all alike: they are played only when a seed is given.
func (s *story) quiet(day civil.Day) bool { return len(s.files[day]) == 0 && day.OfMonth() != 15 }

// play runs the nights. Do runs a command until it succeeds.
func (s *story) play(t *testing.T, w *workspace.Workspace, do func(*testing.T, func() error)) (heldNights int) {
	for day := firstMonth.First(); day <= (lastMonth + 2).Last(); day++ {
		if s.quiet(day) && os.Getenv("BOLLETTA_SEED") == "" {
			continue
		}
		if day == firstMonth.First() {
			for name, text := range tree(t, w, "examples/offers") {
				drop(t, w, name, text)
			}
		}
		for i, text := range s.files[day] {
			drop(t, w, fmt.Sprintf("%02d.csv", i), text)
		}
		do(t, func() error {
			report, err := night.Run(t.Context(), w, night.Options{Job: biller.Job{Date: day}})
			if err == nil && report.Held > 0 {
				heldNights++
			}
			return err
		})
		if month, wrong := s.rebills[day]; wrong {
			do(t, func() error {
				job := biller.Job{Date: day, Rebill: &billing.Rebill{Months: civil.Months{From: month, To: month}, Reason: "Indice rettificato"}}
				_, err := biller.Rebill(t.Context(), w, job, "", nil, nil)
				return err
			})
		}
	}
	return heldNights
}

// Set BOLLETTA_SEED for another story, with its quiet nights too.
func TestTwoYearsOfFailuresEndLikeCalmOnes(t *testing.T) {
	seed, _ := strconv.ParseUint(os.Getenv("BOLLETTA_SEED"), 10, 64)
	story, calm, storm := newStory(seed), fixture.New(t), newStorm(t)
	held := story.play(t, calm, func(t *testing.T, command func() error) { fixture.Check(t, command()) })
	story.play(t, storm.w, storm.weather)

	for _, folder := range []string{"out", workspace.Imported, workspace.Inbox} {
		want, got := tree(t, calm, folder), tree(t, storm.w, folder)
		if !maps.Equal(want, got) {
			maps.DeleteFunc(want, func(name, text string) bool { return got[name] == text })
			t.Errorf("%s has %d files, and these differ: %v", folder, len(got), slices.Sorted(maps.Keys(want)))
		}
	}
	verdict, err := verify.Workspace(t.Context(), storm.w, verify.Options{})
	if err != nil || !verdict.Sound() || verdict.Unwritten > 0 {
		t.Errorf("verify: %+v, %v", verdict, err)
	}
	docs, seen := fixture.Documents(t, storm.w), map[string]int{"held": held, "rejected": len(tree(t, storm.w, workspace.Rejected)) / 2}
	for _, doc := range docs {
		seen[string(doc.Kind)]++
		seen["recalculated"] += len(doc.Recalculated)
		if doc.Estimated() {
			seen["estimated"]++
		}
	}
	t.Logf("%d documents: %v; failures: %v", len(docs), seen, storm.failures)
	for _, what := range []string{"held", "rejected", "estimated", "recalculated", string(billing.Correction), string(billing.Closing)} {
		if seen[what] == 0 {
			t.Errorf("the story has nothing %s", what)
		}
	}
	if months := seen[string(billing.Periodic)] + seen[string(billing.Closing)]; months != 24+24+17+15 {
		t.Errorf("%d months were invoiced", months)
	}
	for _, kind := range []string{"StartRun", "Import", "SaveStyle", "Commit", "Written", "EndRun", "flush", "journal", "JournalWritten"} {
		if storm.failures[kind] == 0 {
			t.Errorf("no %s failed", kind)
		}
	}
	if storm.failures["file"] != 2*2*len(docs) {
		t.Errorf("%d file writes failed, for %d documents", storm.failures["file"], len(docs))
	}
}
