// Package walkcuts finds rows that every closed walk of a covering problem
// satisfies and a fractional point does not: connectivity cuts, {0,½}-cuts
// (Caprara and Fischetti, 1996), among which are the odd cuts of the postman, and
// local cuts (Applegate, Bixby, Chvátal and Cook, 2001), here directed.
package walkcuts

import (
	"math"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/support"
)

// Term is an arc's coefficient in a cut.
type Term struct{ Arc, Coefficient int32 }

// Sense says on which side of Side the sum of a cut lies.
type Sense int8

// The senses.
const (
	AtLeast Sense = iota
	AtMost
	Exactly
)

// Cut bounds a sum over a walk's passes. In a symmetric graph it is added to
// its mirror image, so that it has one Term for both directions and twice the Side.
type Cut struct {
	// Terms leave out the arcs that the root has fixed at 0.
	Terms []Term
	Side  int32
	// Largest is at least the size of each coefficient.
	Largest int32
	Sense   Sense
	// Branch marks a row that holds only in one part of the search tree.
	Branch bool
	// Key identifies the cut, but for collisions that only cost a cut.
	Key uint64

	// The cut comes from Classes if that is not nil, and otherwise from the Sum.
	Sum
	Classes *Classes
	// Taken lists the arcs of a sum from Taking.
	Taken []int32
	norm  float64
}

// Sum counts the arcs that leave each of Sets, and those that meet each of Required. If Halved, it
// also counts the arcs that leave Odd less those that enter it, and is then halved and rounded up.
type Sum struct {
	Sets     [][]int32
	Required []int32
	Halved   bool
	Odd      []int32
}

// At returns the cut's sum at a point.
func (c *Cut) At(point []float64) (sum float64) {
	for _, t := range c.Terms {
		sum += float64(t.Coefficient) * point[t.Arc]
	}
	return sum
}

// Keep drops the terms of the arcs that are not open. No other goroutine may know the cut.
func (c *Cut) Keep(open []bool) {
	c.Terms = slices.DeleteFunc(c.Terms, func(t Term) bool { return !open[t.Arc] })
}

// builder adds up the terms of one cut at a time.
type builder struct {
	*Layout
	sum      []int32 // by edge
	listed   []bool
	touched  []int32
	crossing []crossing
	masks    []uint64 // by node; all zero between uses
	extra    []int32  // by arc; the same
}

func newBuilder(l *Layout) builder {
	arcs := len(l.Arcs)
	return builder{Layout: l, sum: make([]int32, arcs), listed: make([]bool, arcs), extra: make([]int32, arcs), masks: make([]uint64, l.Nodes)}
}

func (b *builder) add(a, coefficient int32) {
	if coefficient == 0 {
		return
	}
	if b.Reverse != nil {
		if b.Reverse[a] == a {
			coefficient *= 2
		}
		a = b.Edge(a)
	}
	b.sum[a] += coefficient
	if !b.listed[a] {
		b.listed[a], b.touched = true, append(b.touched, a)
	}
}

func (b *builder) finish(c *Cut, side int32) *Cut {
	c.Side, c.Terms = side*b.Scale, make([]Term, 0, len(b.touched))
	c.Key = support.Scramble(^uint64(side))
	for _, a := range b.touched {
		if value := b.sum[a]; value != 0 {
			c.Terms = append(c.Terms, Term{a, value})
			c.Key += support.Scramble(uint64(a)) * uint64(value)
			c.norm, c.Largest = c.norm+float64(value*value), max(c.Largest, value, -value)
		}
		b.sum[a], b.listed[a] = 0, false
	}
	b.touched, c.norm = b.touched[:0], math.Sqrt(c.norm+1)
	return c
}

// Leaving says that a walk leaves a set, which must hold one anchor and miss another.
func (b *builder) Leaving(set []int32) *Cut {
	for _, v := range set {
		b.masks[v] = 1
	}
	for _, v := range set {
		for _, a := range b.out[v] {
			if b.masks[b.Arcs[a].Head] == 0 {
				b.add(a, 1)
			}
		}
	}
	for _, v := range set {
		b.masks[v] = 0
	}
	return b.finish(&Cut{Sum: Sum{Sets: [][]int32{slices.Clone(set)}}}, 1)
}

// Meeting says that a walk of one arc or more meets a requirement.
func (b *builder) Meeting(requirement int32) *Cut {
	b.eachArcOf(requirement, func(a int32) { b.add(a, 1) })
	c := b.finish(&Cut{Sum: Sum{Required: []int32{requirement}}}, 1)
	if b.Required[requirement].Once {
		c.Sense, c.Key = Exactly, support.Scramble(c.Key)
	}
	return c
}

// Taking says that a walk takes one of some arcs. It is no cut, but a sum to branch on.
func (b *builder) Taking(arcs ...int32) *Cut {
	for _, a := range arcs {
		b.add(a, 1)
	}
	return b.finish(&Cut{Taken: arcs}, 1)
}

// Split returns the halves of a branch: a sum from Leaving or Taking is at most so much, or more.
func (c *Cut) Split(times int32) (atMost, more *Cut) {
	half := func(sense Sense, side int32) *Cut {
		return &Cut{Terms: c.Terms, Side: side * c.Side, Largest: c.Largest, Sense: sense, Branch: true, Sum: c.Sum, Taken: c.Taken}
	}
	return half(AtMost, times), half(AtLeast, times+1)
}

// halved returns the cut of a Sum that is Halved, which has at most mostSets sets.
// The bits of each node's mask say whether it is odd, and which sets hold it.
func (b *builder) halved(sum Sum) *Cut {
	var marked []int32
	for bit, set := range append([][]int32{sum.Odd}, sum.Sets...) {
		for _, v := range set {
			if b.masks[v] == 0 {
				marked = append(marked, v)
			}
			b.masks[v] |= 1 << bit
		}
	}
	side := int32(len(sum.Sets)+len(sum.Required)+1) / 2
	var c *Cut
	if len(sum.Required) == 0 {
		c = b.ofMasks(side)
	}
	if c == nil {
		b.addHalved(marked, sum.Required)
		c = b.finish(&Cut{}, side)
	}
	for _, v := range marked {
		b.masks[v] = 0
	}
	c.Sum = sum
	return c
}

func twice(tail, head uint64) int32 {
	return int32(bits.OnesCount64((tail&^head)>>1)) + int32(tail&1) - int32(head&1)
}

func (b *builder) addHalved(marked, required []int32) {
	var met []int32
	for _, r := range required {
		b.eachArcOf(r, func(a int32) {
			if b.extra[a] == 0 {
				met = append(met, a)
			}
			b.extra[a]++
		})
	}
	take := func(a int32) {
		b.add(a, (twice(b.masks[b.Arcs[a].Tail], b.masks[b.Arcs[a].Head])+b.extra[a]+1)>>1)
	}
	for _, v := range marked {
		for _, a := range b.out[v] {
			take(a)
		}
		for _, a := range b.in[v] {
			if b.masks[b.Arcs[a].Tail] == 0 {
				take(a)
			}
		}
	}
	for _, a := range met {
		if b.masks[b.Arcs[a].Tail]|b.masks[b.Arcs[a].Head] == 0 {
			take(a)
		}
		b.extra[a] = 0
	}
}
