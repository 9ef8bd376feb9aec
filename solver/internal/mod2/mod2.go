// Package mod2 is Gaussian elimination modulo 2, one vector at a time.
package mod2

import (
	"math/bits"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

// Vector is a vector modulo 2.
type Vector []uint64

// Flip changes one bit.
func (b Vector) Flip(i int) { b[i>>6] ^= 1 << (i & 63) }

// Add adds another vector of at least this length.
func (b Vector) Add(other Vector) {
	for i, word := range other[:len(b)] {
		b[i] ^= word
	}
}

// CountIn counts the bits that both have.
func (b Vector) CountIn(mask Vector) (count int) {
	for i, word := range b {
		count += bits.OnesCount64(word & mask[i])
	}
	return count
}

// EachIn visits the bits that both have.
func (b Vector) EachIn(mask Vector, visit func(i int)) {
	for i, word := range b {
		for word &= mask[i]; word != 0; word &= word - 1 {
			visit(i<<6 + bits.TrailingZeros64(word))
		}
	}
}

// Span is a growing basis of vectors modulo 2. It keeps each unit vector as a sum
// of slots: a filled slot stands for the vector put there, an empty one for its own unit vector.
type Span struct {
	Words  int
	units  []uint64
	Filled Vector
	Sum    Vector
}

// Reset empties the basis. Each column's Unit is then 0, and the caller says what it stands for.
func (s *Span) Reset(columns, slots int) {
	s.Words = (slots + 63) / 64
	s.units, s.Filled, s.Sum = scratch.Zeroed(s.units, columns*s.Words), scratch.Zeroed(s.Filled, s.Words), scratch.Zeroed(s.Sum, s.Words)
}

// CopyFrom makes the span the same as another.
func (s *Span) CopyFrom(from *Span) {
	s.Words, s.Sum = from.Words, scratch.Zeroed(s.Sum, from.Words)
	s.units, s.Filled = append(s.units[:0], from.units...), append(s.Filled[:0], from.Filled...)
}

// Unit is the sum of slots that a column stands for.
func (s *Span) Unit(column int) Vector { return s.units[column*s.Words:][:s.Words] }

// Insert puts the vector with these columns in a slot. If the vector depends on
// those before, it returns -1 and leaves in Sum the slots that add up to it.
func (s *Span) Insert(columns []int32) (slot int) {
	clear(s.Sum)
	for _, c := range columns {
		s.Sum.Add(s.Unit(int(c)))
	}
	for i, word := range s.Sum {
		if empty := word &^ s.Filled[i]; empty != 0 {
			slot = i<<6 + bits.TrailingZeros64(empty)
			s.fill(slot)
			return slot
		}
	}
	return -1
}

func (s *Span) fill(slot int) {
	s.Filled.Flip(slot)
	s.Sum.Flip(slot)
	word, bit := slot>>6, uint64(1)<<(slot&63)
	for at := 0; at < len(s.units); at += s.Words {
		if s.units[at+word]&bit != 0 {
			Vector(s.units[at : at+s.Words]).Add(s.Sum)
		}
	}
}
