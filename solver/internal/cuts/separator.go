package cuts

import (
	"math/rand/v2"
	"slices"
)

// Arc is a leg's share in a fractional point.
type Arc struct {
	From, To int32
	Value    float64
}

// Separator holds one fractional point at a time, and the scratch to cut it off.
type Separator struct {
	group     []int32
	members   [][]int32
	symmetric bool
	rng       *rand.Rand

	// arcs are sorted by tail. A symmetric point has each edge both ways, at half its value.
	arcs     []Arc
	firstArc []int32
	incident [][]int32 // arcs at each visit, both ways
	masks    []Mask    // all zero between uses

	coarse *Separator
	flows
	clusters
	parity
}

// NewSeparator returns a separator for these groups of visits.
func NewSeparator(group []int32, members [][]int32, symmetric bool) *Separator {
	n := len(group)
	return &Separator{
		group: group, members: members, symmetric: symmetric,
		firstArc: make([]int32, n+1), incident: make([][]int32, n), masks: make([]Mask, n),
	}
}

// Seed fixes the random choices that follow.
func (s *Separator) Seed(seed uint64) { s.rng = rand.New(rand.NewPCG(seed, 3)) }

// SetPoint takes the arcs, or edges, of positive value.
func (s *Separator) SetPoint(point []Arc) {
	s.arcs = s.arcs[:0]
	for _, a := range point {
		if s.symmetric {
			a.Value /= 2
			s.arcs = append(s.arcs, Arc{a.To, a.From, a.Value})
		}
		s.arcs = append(s.arcs, a)
	}
	slices.SortFunc(s.arcs, byEnds)
	clear(s.firstArc)
	for v := range s.incident {
		s.incident[v] = s.incident[v][:0]
	}
	for i, a := range s.arcs {
		s.firstArc[a.From+1]++
		s.incident[a.From] = append(s.incident[a.From], int32(i))
		s.incident[a.To] = append(s.incident[a.To], int32(i))
	}
	for v := range s.group {
		s.firstArc[v+1] += s.firstArc[v]
	}
}

func (s *Separator) out(v int32) []Arc { return s.arcs[s.firstArc[v]:s.firstArc[v+1]] }

// Violation is by how much the point falls short of a cut's Side.
func (s *Separator) Violation(c *Cut) float64 {
	c.Spread(s.masks)
	var sum float64
	for _, m := range c.Members {
		// As much enters a visit as leaves it, so its share as a head counts here.
		count := m.Mask.Count()
		for _, a := range s.out(m.Visit) {
			sum += a.Value * float64(count-2*Inside(m.Mask, s.masks[a.To]))
		}
	}
	c.Wipe(s.masks)
	return float64(c.Side) - sum
}

// Value is an arc's share in the point.
func (s *Separator) Value(from, to int32) float64 {
	for _, a := range s.out(from) {
		if a.To == to {
			return a.Value
		}
	}
	return 0
}

// Leaving is how often the point leaves a set.
func (s *Separator) Leaving(set []int32) (sum float64) {
	s.eachArcFrom(set, func(i int32, inside bool) {
		if !inside {
			sum += s.arcs[i].Value
		}
	})
	return sum
}

func (s *Separator) eachArcFrom(set []int32, visit func(arc int32, inside bool)) {
	for _, v := range set {
		s.masks[v] = FirstSet
	}
	for _, v := range set {
		for i := s.firstArc[v]; i < s.firstArc[v+1]; i++ {
			visit(i, s.masks[s.arcs[i].To] != 0)
		}
	}
	for _, v := range set {
		s.masks[v] = 0
	}
}
