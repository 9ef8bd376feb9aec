package day

import (
	"iter"
	"math/bits"
)

// Set holds small numbers, one to a bit.
type Set []uint64

// NewSet returns an empty set for the numbers below n.
func NewSet(n int) Set { return make(Set, (n+63)/64) }

// NewSets returns so many empty sets for the numbers below n.
func NewSets(count, n int) []Set {
	words := (n + 63) / 64
	sets, all := make([]Set, count), make(Set, count*words)
	for i := range sets {
		sets[i] = all[i*words:][:words:words]
	}
	return sets
}

// Has reports whether i is in the set.
func (s Set) Has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in the set.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of the set.
func (s Set) Remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

// Join adds the members of other.
func (s Set) Join(other Set) {
	for i, word := range other {
		s[i] |= word
	}
}

// Within reports whether other has every member of s.
func (s Set) Within(other Set) bool {
	for i, word := range s {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

// Len returns the number of members.
func (s Set) Len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the members in rising order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Meets reports whether the sets have a member in common.
func (s Set) Meets(other Set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}
