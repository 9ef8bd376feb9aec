package noose

import (
	"encoding/binary"
	"math/bits"
)

const (
	// maxSlots is the most groups that a state can tell about.
	maxSlots = 26
	// maxPicks is the most visits of one group that a state can tell apart.
	maxPicks = 16
)

// A pattern is the part of a state that decides how it can be completed. Each
// group on the boundary has a slot, whose byte says which of its two legs are
// there, and for the end of a path, the slot of the other end. After the slots
// come four bits for each: the visit picked at the end of a path.
//
// When legs have no direction, both ends of a path are marked entered.
type pattern [40]byte

const (
	entered  = 1 << 6
	left     = 1 << 7
	passed   = entered | left
	otherEnd = 1<<5 - 1
)

// A link is a leg or a whole path, by the slots and visits of its ends.
type link struct{ tail, head, tailPick, headPick uint8 }

func (p *pattern) pick(slot uint8) uint8 {
	return p[maxSlots+slot/2] >> (slot % 2 * 4) % maxPicks
}

// meet notes that a link ends at a slot's visit, and reports false if another visit is picked there.
func (p *pattern) meet(slot, pick uint8) bool {
	if p[slot] != 0 && p.pick(slot) != pick {
		return false
	}
	// The first link sets the bits and the second clears them.
	p[maxSlots+slot/2] ^= pick << (slot % 2 * 4)
	return true
}

// connect adds a link whose ends both have room for it, marking the start of
// its path with startMark. It reports whether the link closed a cycle.
func (p *pattern) connect(l link, startMark uint8) (cycle bool) {
	start, end := l.tail, l.head
	if p[l.tail] != 0 {
		start, p[l.tail] = p[l.tail]&otherEnd, passed
	}
	if p[l.head] != 0 {
		end, p[l.head] = p[l.head]&otherEnd, passed
	}
	if start == l.head {
		return true
	}
	p[start], p[end] = startMark|end, entered|start
	return false
}

func (p *pattern) word(i int) uint64 { return binary.LittleEndian.Uint64(p[8*i:]) }

func (p *pattern) hash() uint32 {
	a, b := bits.Mul64(p.word(0)^0x9e3779b97f4a7c15, p.word(1)^0xc2b2ae3d27d4eb4f)
	c, d := bits.Mul64(p.word(2)^0x165667b19e3779f9, p.word(3)^0xd6e8feb86659fd93)
	return uint32((a ^ b ^ c ^ d + p.word(4)*0xff51afd7ed558ccd) * 0x9e3779b97f4a7c15 >> 32)
}

// ports is a set of places for legs: bit s is the way into slot s, and bit 32+s the way out.
type ports uint64

func portsOf(slot uint8) ports { return (1 | 1<<32) << slot }

func (s ports) count() int { return bits.OnesCount64(uint64(s)) }

func (s ports) first() int { return bits.TrailingZeros64(uint64(s)) }

// mirrored swaps the ways in and out.
func (s ports) mirrored() ports { return s<<32 | s>>32 }

// taken returns the ports that have their leg.
func (p *pattern) taken() ports {
	const lowBits, gather, slots = 0x0101010101010101, 0x0102040810204080, 1<<maxSlots - 1
	var in, out uint64
	for i := range (maxSlots + 7) / 8 {
		w := p.word(i)
		in |= (w >> 6 & lowBits) * gather >> 56 << (8 * i)
		out |= (w >> 7 & lowBits) * gather >> 56 << (8 * i)
	}
	return ports(in&slots | out&slots<<32)
}

// hasEnds reports whether some path is not yet closed.
func (p *pattern) hasEnds() bool {
	taken := p.taken()
	return taken != taken.mirrored()
}
