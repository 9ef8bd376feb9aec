package digraph

import (
	"iter"
	"math/bits"
)

// Set has a bit for each number below its size. A nil Set is empty.
type Set[T ~int32] []uint64

// NewSet returns an empty set with room for the numbers below size.
func NewSet[T ~int32](size int) Set[T] { return make(Set[T], (size+63)/64) }

// Has reports whether a number is in the set.
func (s Set[T]) Has(number T) bool {
	word := uint(number >> 6)
	return word < uint(len(s)) && s[word]>>(number&63)&1 == 1
}

// Add puts a number into the set, and reports whether it is new there.
func (s Set[T]) Add(number T) bool {
	had := s.Has(number)
	s[number>>6] |= 1 << (number & 63)
	return !had
}

// Remove takes a number out of the set.
func (s Set[T]) Remove(number T) { s[number>>6] &^= 1 << (number & 63) }

// All yields the set's numbers in order.
func (s Set[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(T(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Next returns the set's least number from one on, or None.
func (s Set[T]) Next(from T) T {
	for i, skipped := int(from>>6), from&63; i < len(s); i, skipped = i+1, 0 {
		if word := s[i] >> skipped << skipped; word != 0 {
			return T(i<<6 + bits.TrailingZeros64(word))
		}
	}
	return T(None)
}

// Union returns a new set with the numbers of two that have the same room.
func (s Set[T]) Union(other Set[T]) Set[T] {
	both := make(Set[T], len(s))
	for i := range both {
		both[i] = s[i] | other[i]
	}
	return both
}

// Numbering makes vertices of a set's members, in their order.
type Numbering[T ~int32] struct {
	Set[T]
	// Members has the member that each vertex stands for.
	Members []T
	before  []int32 // by word
}

// Number numbers a set, which must not change afterwards.
func Number[T ~int32](s Set[T]) *Numbering[T] {
	n, count := &Numbering[T]{Set: s, before: make([]int32, len(s))}, 0
	for i, word := range s {
		n.before[i] = int32(count)
		count += bits.OnesCount64(word)
	}
	n.Members = make([]T, 0, count)
	for member := range s.All() {
		n.Members = append(n.Members, member)
	}
	return n
}

// Vertex returns a member's vertex.
func (n *Numbering[T]) Vertex(member T) Vertex {
	return n.before[member>>6] + Vertex(bits.OnesCount64(n.Set[member>>6]&(1<<(member&63)-1)))
}
