package accounts

import (
	"context"
	"errors"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// ErrNoCuscinetto is wrapped by the error for a contract that has no document under instalments.
var ErrNoCuscinetto = errors.New("has no cuscinetto: no document was issued for it under an offer with instalments")

// Statement is a contract's cuscinetto, document by document.
type Statement struct {
	Holder
	Unit      tariffs.Per   `json:"unit"`
	Opening   billing.Money `json:"opening_balance"`
	Movements []Movement    `json:"movements"`
	Balance   billing.Money `json:"balance"`
	Plan      *Standing     `json:"plan,omitempty"` // nil once it is settled
}

// Movement is what one document did to the cuscinetto.
type Movement struct {
	Number    string          `json:"number"`
	Date      civil.Day       `json:"date"`
	Period    civil.Month     `json:"period"`
	Kind      billing.Kind    `json:"kind"`
	Consumed  decimal.Decimal `json:"consumed"` // net of what the document takes back
	Estimated bool            `json:"estimated,omitempty"`
	*billing.Instalment
	Moves []billing.CuscinettoMove `json:"moves,omitempty"` // what makes up Moved
}

// StatementOf returns a contract's cuscinetto as its documents have it.
func StatementOf(ctx context.Context, w *workspace.Workspace, contract string) (*Statement, error) {
	found, err := w.Store.AccountsWithLedgers(ctx, []string{contract})
	if err != nil {
		return nil, err
	}
	account := &found[0]
	s := &Statement{Holder: holderOf(account.Contract), Unit: account.Contract[0].Commodity().Unit()}
	consumed := map[string]decimal.Decimal{}
	err = w.Store.EachDocument(ctx, store.Filter{Contracts: []string{contract}}, func(_ *store.Record, doc *billing.Document) error {
		switch {
		case doc.Cancels != "":
			consumed[doc.Number] = consumed[doc.Cancels].Neg()
		case doc.Replaces != "":
			consumed[doc.Number] = consumed[doc.Replaces]
		default:
			consumed[doc.Number] = doc.NetQuantity()
		}
		if doc.Instalment != nil {
			s.Movements = append(s.Movements, Movement{doc.Number, doc.Date, doc.Period, doc.Kind, consumed[doc.Number], doc.Estimated(), doc.Instalment, doc.Inputs.Cuscinetto})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(s.Movements) == 0 {
		return nil, fmt.Errorf("contract %s %w", contract, ErrNoCuscinetto)
	}
	s.Opening, s.Balance = s.Movements[0].Balance.Minus(s.Movements[0].Buffer).Minus(s.Movements[0].Moved), s.Movements[len(s.Movements)-1].Balance
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	s.Plan = standingOf(market, account)
	return s, nil
}
