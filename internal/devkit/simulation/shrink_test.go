package simulation

import "slices"

// shrink returns a part of the history that breaks the same law, and from which no one row, night or command can be left out.
func (s stage) shrink(h *history, law string) *history {
	try := func(smaller history) bool {
		w, b := s.play(&smaller)
		if b == nil || b.law != law {
			return false
		}
		// What comes after the breach plays no part.
		smaller.rows = slices.DeleteFunc(slices.Clone(smaller.rows), func(r *row) bool { return r.day > w.day })
		smaller.nights = slices.DeleteFunc(slices.Clone(smaller.nights), func(n night) bool { return n.day > w.day })
		smaller.settles = smaller.settles && w.day == h.lastNight()
		h = &smaller
		return true
	}
	try(*h)
	for _, p := range h.points {
		alone := *h
		alone.points, alone.rows = []*point{p}, slices.DeleteFunc(slices.Clone(h.rows), func(r *row) bool { return r.point != nil && r.point != p })
		if try(alone) {
			break
		}
	}
	for before := -1; before != h.size(); {
		before = h.size()
		// The last night stays, with its run: the laws count on one in every night.
		leaveOut(func() []night { return h.nights[:len(h.nights)-1] }, func(nights []night) bool {
			smaller := *h
			smaller.nights = slices.Concat(nights, h.nights[len(h.nights)-1:])
			return try(smaller)
		})
		leaveOut(func() []*row { return h.rows }, func(rows []*row) bool {
			smaller := *h
			smaller.rows = rows
			return try(smaller)
		})
		for i := 0; i < len(h.nights); i++ {
			for _, c := range h.nights[i].commands {
				if smaller := *h; !c.isNightly() && i < len(h.nights) {
					smaller.nights = slices.Clone(h.nights)
					smaller.nights[i].commands = slices.DeleteFunc(slices.Clone(h.nights[i].commands), func(other *command) bool { return other == c })
					try(smaller)
				}
			}
		}
	}
	return h
}

// leaveOut tries the list without each half, then each quarter, and so on down to each item. A try that succeeds changes the list.
func leaveOut[T any](list func() []T, try func([]T) bool) {
	for size := (len(list()) + 1) / 2; size > 0; size /= 2 {
		for end := len(list()); end > 0; end = min(end-size, len(list())) {
			try(slices.Delete(slices.Clone(list()), max(0, end-size), end))
		}
	}
}

func (h *history) size() int {
	size := len(h.rows)
	for _, n := range h.nights {
		size += len(n.commands)
	}
	return size
}
