package accounts

import "slices"

// ranking keeps the first values in an order, holding at most twice the limit. A limit of zero keeps all.
type ranking[T any] struct {
	limit   int
	compare func(a, b T) int
	values  []T
}

func (r *ranking[T]) add(value T) {
	if r.values = append(r.values, value); r.limit > 0 && len(r.values)/2 >= r.limit {
		r.sorted()
	}
}

func (r *ranking[T]) sorted() []T {
	slices.SortFunc(r.values, r.compare)
	if r.limit > 0 {
		r.values = r.values[:min(r.limit, len(r.values))]
	}
	return r.values
}
