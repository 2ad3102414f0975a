package store

import "github.com/bolletta/bolletta/billing"

// amendment is how a stored row of a contract came about.
type amendment int

const (
	givenWhole  amendment = iota
	givenInPart           // the file gave some columns, and the rest were copied
	carriedOver           // the same, but the file named another row
)

// Contract returns a contract's rows, with those that the file has amended so far. It returns none if the contract is not known.
func (im *Import) Contract(id string) (billing.Contract, error) {
	if im.waiting[id] || len(im.waiting) >= rowsAtOnce {
		clear(im.waiting)
		if err := im.flush(&im.contracts); err != nil {
			return nil, err
		}
	}
	rows, err := im.t.termsRows([]string{id})
	if err != nil {
		return nil, err
	}
	return decodeContract(rows[id])
}

// Amend stores a row of which the file gave some columns, and the contract's other rows that the change carries over to.
func (im *Import) Amend(row int, named billing.Terms, carried []billing.Terms) error {
	if im.waiting == nil {
		im.waiting = map[string]bool{}
	}
	im.waiting[named.Contract] = true
	err := im.terms(row, named, givenInPart)
	for i := 0; i < len(carried) && err == nil; i++ {
		err = im.terms(row, carried[i], carriedOver)
	}
	return err
}
