// Package slab gives many short slices their memory from a few long ones. Binding a batch of map
// cells would otherwise spend most of its time allocating.
package slab

import "cmp"

// Slab is the room that is left for slices of T. The zero Slab is ready for use.
type Slab[T any] struct {
	// Usual is the room that a new list gets. It is 3 if not set.
	Usual int

	free []T
	// size is that of the last allocation. It doubles, so that a small run sets little aside.
	size int
}

// Append is the built-in append of one value.
func (s *Slab[T]) Append(list []T, value T) []T {
	const (
		longest = 64 // a longer list is worth an allocation of its own
		largest = 1024
	)
	if len(list) < cap(list) || len(list) >= longest {
		return append(list, value)
	}
	room := max(cmp.Or(s.Usual, 3), 2*len(list))
	if len(s.free) < room {
		s.size = min(max(2*s.size, room), largest)
		s.free = make([]T, s.size)
	}
	grown := append(s.free[:0:room], list...)
	s.free = s.free[room:]
	return append(grown, value)
}
