package account_test

import (
	"errors"
	"testing"

	"github.com/bolletta/bolletta/billing/account"
)

func TestWhenACheckpointServes(t *testing.T) {
	// The third bill leaves a checkpoint on which only the second is open.
	const given = paid + "; 02-10 bill 500; 06-10 bill 300"
	for steps, serves := range map[string]bool{
		"06-20 pay 500 on=2; 06-21 pay 300 on=3; 06-22 pay 7": true,
		"06-20 bill -50 corrects=2; 06-21 plan 2 07-01":       true,
		"06-20 pay 1000 on=1":                                 false,
		"06-20 pay -1000":                                     false,
		"06-20 bill -50 corrects=1":                           false,
		"06-20 adjust -50 on=1":                               false,
		"06-20 reissue 2 500":                                 false,
		"03-01 from":                                          false,
	} {
		o, _ := play(given)
		kept := o.kept
		if len(kept.Book.Items) != 1 {
			t.Fatalf("the checkpoint keeps %d items", len(kept.Book.Items))
		}
		o, _ = play(given, steps)
		o.kept = kept
		if _, err := account.Reckon(o.sinceCheckpoint(), &o.policy, day("07-01")); errors.Is(err, account.ErrNeedsHistory) == serves {
			t.Errorf("after %s: got %v", steps, err)
		}
	}
}
