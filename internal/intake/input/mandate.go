package input

import (
	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/codes"
)

func mandateID(c cell) (string, error) {
	id, err := identifier(c)
	if err != nil {
		return "", err
	}
	return id, codes.CheckMandateID(id)
}

func checkMandate(r *tableReader, t *billing.Terms) {
	switch {
	case t.Mandate == "" && (t.MandateDate != 0 || t.MandateScheme != "" || t.AccountHolder != ""):
		r.warnOnce("mandate_date, mandate_scheme and account_holder are not used on a contract without a mandate")
	case t.Mandate == "":
	case t.MandateDate == 0:
		r.fail("mandate_date", "mandate %s needs the day on which it was signed", t.Mandate)
	case t.IBAN == "":
		r.fail("iban", "mandate %s needs the account to debit", t.Mandate)
	case !t.DirectDebit:
		r.warnOnce("a mandate is not used unless direct_debit is yes")
	}
}
