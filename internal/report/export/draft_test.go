package export

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func TestAFaultOfTheProgramLeavesOneContractUnpriced(t *testing.T) {
	start := civil.MustDay("2026-01-01")
	known := &billing.Account{Contract: billing.Contract{{Contract: "P1", Point: "IT001E00000001", Start: start}}}
	result, err := draft(nil, known, billing.Request{Through: start.Month(), Date: start + 60}) // it panics without a market
	if err != nil || result.Hold == nil {
		t.Fatalf("got %+v and %v, want a hold", result, err)
	}
	if h := result.Hold; h.Contract != "P1" || h.Month != start.Month() || !strings.Contains(h.Message, "a fault of the program") || strings.Contains(h.Message, "\n") {
		t.Errorf("the hold is %+v", h)
	}
}
