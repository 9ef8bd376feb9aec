// Package support is the support graph of a fractional point: the arcs of
// positive value. It finds the sets that the point leaves seldom, by maximum flows and by greedy merging.
package support

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// Arc is an arc's share in a fractional point.
type Arc struct {
	From, To int32
	Value    float64
	// ID is the caller's own.
	ID int32
}

// Graph holds one point at a time. As much enters each of its nodes, which it calls visits, as leaves.
type Graph struct {
	// Group and Members give the groups of visits that merging starts from.
	Group   []int32
	Members [][]int32
	// Symmetric means that SetPoint is given edges.
	Symmetric bool
	Rand      *rand.Rand

	// Arcs are sorted by tail. A symmetric point has each edge both ways, at half its value.
	Arcs []Arc
	// Incident lists the arcs at each visit, both ways.
	Incident [][]int32

	firstArc []int32
	inside   []bool // all false between uses
	flows
	clusters
}

// New returns an empty graph on these groups of visits.
func New(group []int32, members [][]int32, symmetric bool) *Graph {
	n := len(group)
	return &Graph{
		Group: group, Members: members, Symmetric: symmetric,
		firstArc: make([]int32, n+1), Incident: make([][]int32, n), inside: make([]bool, n),
	}
}

// Seed fixes the random choices that follow.
func (s *Graph) Seed(seed uint64) { s.Rand = rand.New(rand.NewPCG(seed, 3)) }

// SetPoint takes the arcs, or edges, of positive value.
func (s *Graph) SetPoint(point []Arc) {
	s.Arcs = s.Arcs[:0]
	for _, a := range point {
		if s.Symmetric {
			a.Value /= 2
			s.Arcs = append(s.Arcs, Arc{a.To, a.From, a.Value, a.ID})
		}
		s.Arcs = append(s.Arcs, a)
	}
	slices.SortFunc(s.Arcs, ByEnds)
	clear(s.firstArc)
	for v := range s.Incident {
		s.Incident[v] = s.Incident[v][:0]
	}
	for i, a := range s.Arcs {
		s.firstArc[a.From+1]++
		s.Incident[a.From] = append(s.Incident[a.From], int32(i))
		s.Incident[a.To] = append(s.Incident[a.To], int32(i))
	}
	for v := range s.Group {
		s.firstArc[v+1] += s.firstArc[v]
	}
}

// Out lists the arcs that leave a visit.
func (s *Graph) Out(v int32) []Arc { return s.Arcs[s.firstArc[v]:s.firstArc[v+1]] }

// Value is an arc's share in the point.
func (s *Graph) Value(from, to int32) float64 {
	for _, a := range s.Out(from) {
		if a.To == to {
			return a.Value
		}
	}
	return 0
}

// Leaving is how often the point leaves a set.
func (s *Graph) Leaving(set []int32) (sum float64) {
	s.EachArcFrom(set, func(i int32, inside bool) {
		if !inside {
			sum += s.Arcs[i].Value
		}
	})
	return sum
}

// EachArcFrom visits the arcs that start in a set, and tells whether they end in it.
func (s *Graph) EachArcFrom(set []int32, visit func(arc int32, inside bool)) {
	for _, v := range set {
		s.inside[v] = true
	}
	for _, v := range set {
		for i := s.firstArc[v]; i < s.firstArc[v+1]; i++ {
			visit(i, s.inside[s.Arcs[i].To])
		}
	}
	for _, v := range set {
		s.inside[v] = false
	}
}

// SmallerSide returns a set, or all other visits if they are fewer.
func (s *Graph) SmallerSide(set []int32) []int32 {
	if 2*len(set) <= len(s.Group) {
		return set
	}
	set = slices.Sorted(slices.Values(set))
	var rest []int32
	for v := range int32(len(s.Group)) {
		if len(set) > 0 && set[0] == v {
			set = set[1:]
		} else {
			rest = append(rest, v)
		}
	}
	return rest
}

// ByEnds orders arcs by tail, then by head.
func ByEnds(a, b Arc) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	return cmp.Compare(a.To, b.To)
}

// Scramble is a fixed hash of a number.
func Scramble(x uint64) uint64 {
	x = (x + 1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>29) * 0xBF58476D1CE4E5B9
	return x ^ x>>32
}
