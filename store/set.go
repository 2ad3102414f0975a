package store

import (
	"maps"
	"slices"
	"strings"
)

// Set is some points or contracts. Past a size it stands for all of them, so that memory stays flat.
type Set struct {
	All     bool
	members map[string]struct{}
}

const largestSet = 20000

func (s *Set) add(member string) {
	if _, known := s.members[member]; known || s.All {
		return
	}
	if s.members == nil {
		s.members = map[string]struct{}{}
	}
	if s.members[strings.Clone(member)] = struct{}{}; len(s.members) > largestSet {
		*s = Set{All: true}
	}
}

// Members returns the members in order, or none if the set stands for all.
func (s *Set) Members() []string { return slices.Sorted(maps.Keys(s.members)) }

func (s *Set) chunks(f func([]string) error) error {
	for chunk := range slices.Chunk(s.Members(), rowsAtOnce) {
		if err := f(chunk); err != nil {
			return err
		}
	}
	return nil
}
