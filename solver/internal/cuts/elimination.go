package cuts

import (
	"math/bits"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

// bitset is a vector modulo 2.
type bitset []uint64

func (b bitset) flip(i int) { b[i>>6] ^= 1 << (i & 63) }

func (b bitset) add(other bitset) {
	for i, word := range other[:len(b)] {
		b[i] ^= word
	}
}

func (b bitset) countIn(mask bitset) (count int) {
	for i, word := range b {
		count += bits.OnesCount64(word & mask[i])
	}
	return count
}

// eachIn visits the bits that both have.
func (b bitset) eachIn(mask bitset, visit func(i int)) {
	for i, word := range b {
		for word &= mask[i]; word != 0; word &= word - 1 {
			visit(i<<6 + bits.TrailingZeros64(word))
		}
	}
}

// span is a growing basis of vectors modulo 2. It keeps each unit vector as a sum
// of slots: a filled slot stands for the vector put there, an empty one for its own unit vector.
type span struct {
	words  int
	units  []uint64
	filled bitset
	sum    bitset
}

func (s *span) reset(columns int) {
	s.words = (columns + 63) / 64
	s.units, s.filled, s.sum = scratch.Zeroed(s.units, columns*s.words), scratch.Zeroed(s.filled, s.words), scratch.Zeroed(s.sum, s.words)
	for c := range columns {
		s.unit(c).flip(c)
	}
}

func (s *span) copyFrom(from *span) {
	s.words, s.sum = from.words, scratch.Zeroed(s.sum, from.words)
	s.units, s.filled = append(s.units[:0], from.units...), append(s.filled[:0], from.filled...)
}

func (s *span) unit(column int) bitset { return s.units[column*s.words:][:s.words] }

// insert puts the vector with these columns in a slot. If the vector depends on
// those before, it returns -1 and leaves in sum the slots that add up to it.
func (s *span) insert(columns []int32) (slot int) {
	clear(s.sum)
	for _, c := range columns {
		s.sum.add(s.unit(int(c)))
	}
	for i, word := range s.sum {
		if empty := word &^ s.filled[i]; empty != 0 {
			slot = i<<6 + bits.TrailingZeros64(empty)
			s.fill(slot)
			return slot
		}
	}
	return -1
}

func (s *span) fill(slot int) {
	s.filled.flip(slot)
	s.sum.flip(slot)
	word, bit := slot>>6, uint64(1)<<(slot&63)
	for at := 0; at < len(s.units); at += s.words {
		if s.units[at+word]&bit != 0 {
			bitset(s.units[at : at+s.words]).add(s.sum)
		}
	}
}
