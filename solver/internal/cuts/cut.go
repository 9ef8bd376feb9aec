// Package cuts finds rows that every tour satisfies and a fractional point does
// not: subtour cuts (Dantzig, Fulkerson and Johnson, 1954) by maximum flows, and
// {0,½}-cuts of rank one (Caprara and Fischetti, 1996) by elimination modulo 2.
package cuts

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/support"
)

// Mask says where a visit lies in one cut: in its tails, its heads, and each of its sets.
type Mask uint64

// The bits of a Mask. Those from FirstSet up stand for the sets.
const (
	Tail Mask = 1 << iota
	Head
	FirstSet

	maxSets = 62
)

// Count returns the number of the cut's parts that hold the visit.
func (m Mask) Count() int { return bits.OnesCount64(uint64(m)) }

// Inside is half, rounded down, of how many of these hold for an arc: it starts
// in the tails, it ends in the heads, it lies inside each set.
func Inside(from, to Mask) int { return ((from | Head) & (to | Tail)).Count() >> 1 }

// Coefficient is the number of sets that an arc leaves, plus one if Inside rounded down.
func Coefficient(from, to Mask) int {
	return (from &^ Head).Count() + (to & Head).Count() - 2*Inside(from, to)
}

// Member is a visit whose Mask is not empty.
type Member struct {
	Visit int32
	Mask  Mask
}

// Cut says that the Coefficients of a tour's arcs add up to at least Side, or
// at most Side for one half of a branch. A tour leaves each set at least once,
// and the sum has a known parity, which lifts Side by one. A subtour cut lists
// its set twice. A Cut never changes.
type Cut struct {
	Members []Member
	Side    int
	AtMost  bool
	// Branch marks a row that holds only in one part of the search tree.
	Branch bool
	// Key identifies the cut, but for collisions that only cost a cut.
	Key uint64
}

func newCut(members []Member, side int) *Cut {
	slices.SortFunc(members, func(a, b Member) int { return cmp.Compare(a.Visit, b.Visit) })
	c := &Cut{Members: members, Side: side, Key: uint64(side)}
	var setKeys [64]uint64
	for _, m := range members {
		for rest := uint64(m.Mask); rest != 0; rest &= rest - 1 {
			setKeys[bits.TrailingZeros64(rest)] += support.Scramble(uint64(m.Visit))
		}
	}
	setKeys[0]++
	for _, key := range setKeys {
		c.Key += support.Scramble(key)
	}
	return c
}

func leaving(set []int32, times int) *Cut {
	members := make([]Member, len(set))
	for i, v := range set {
		members[i] = Member{v, FirstSet | FirstSet<<1}
	}
	return newCut(members, 2*times)
}

// Subtour says that a tour leaves a set, which must hold one whole group and miss another.
func Subtour(set []int32) *Cut { return leaving(set, 1) }

// Split returns the two halves of a branch: a tour leaves the set at most so many times, or more often.
func Split(set []int32, times int) (atMost, more *Cut) {
	atMost, more = leaving(set, times), leaving(set, times+1)
	atMost.AtMost, atMost.Branch, more.Branch = true, true, true
	atMost.Key = support.Scramble(atMost.Key)
	return atMost, more
}

// Spread writes the members' masks into a table by visit.
func (c *Cut) Spread(masks []Mask) {
	for _, m := range c.Members {
		masks[m.Visit] = m.Mask
	}
}

// Wipe undoes Spread.
func (c *Cut) Wipe(masks []Mask) {
	for _, m := range c.Members {
		masks[m.Visit] = 0
	}
}

// Sets lists the cut's sets in the order of their bits.
func (c *Cut) Sets() [][]int32 {
	var used Mask
	size := 0
	for _, m := range c.Members {
		used, size = used|m.Mask, size+(m.Mask/FirstSet).Count()
	}
	sets, visits := make([][]int32, bits.Len64(uint64(used/FirstSet))), make([]int32, 0, size)
	for i := range sets {
		for _, m := range c.Members {
			if m.Mask&(FirstSet<<i) != 0 {
				visits = append(visits, m.Visit)
			}
		}
		sets[i], visits = slices.Clip(visits), visits[len(visits):]
	}
	return sets
}
