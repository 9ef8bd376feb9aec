// Package localsearch finds good tours and proves nothing. It has segment swaps
// (or-3opt) with random kicks, and a genetic search by edge assembly crossover
// (Nagata and Kobayashi, 2013). Groups of visits become one plain tour through
// all visits (Noon and Bean, 1993).
package localsearch

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// neighbours is how many legs a move may try from one node.
	neighbours = 10
	// costBits bounds a leg in the search's own unit, so that no sum overflows.
	costBits = 42
)

// Space is a problem in the form that the moves need. One goroutine uses it at a time.
//
// Its nodes are the visits. A tour enters a group at the chosen visit, passes
// the group's other visits for free, and leaves from the last of them at the
// costs of the first. A toll on each leg keeps it from entering a group twice.
type Space struct {
	n         int
	group     []int32
	members   [][]int32
	next      []int32 // the following visit of the same group, in a cycle
	previous  []int32
	symmetric bool

	ceiling graph.Cost // legs at or above it count as missing
	shift   uint
	toll    int64
	missing int64

	dense  []int64
	sparse *sparseCosts
	near   [][]neighbour
	rng    *rand.Rand
}

type neighbour struct {
	node int32
	cost int64
}

func newSpace(group []int32, ceiling graph.Cost, seed uint64) *Space {
	s := &Space{
		n: len(group), group: group, members: instance.MembersOf(group),
		next: make([]int32, len(group)), previous: make([]int32, len(group)),
		near: make([][]neighbour, len(group)), ceiling: ceiling,
		shift: uint(max(0, bits.Len64(uint64(ceiling))-costBits)),
		rng:   rand.New(rand.NewPCG(seed, 1)),
	}
	for _, members := range s.members {
		for i, v := range members {
			s.next[v] = members[(i+1)%len(members)]
			s.previous[s.next[v]] = v
		}
	}
	top := int64(ceiling>>s.shift) + 1
	if len(s.members) < s.n {
		s.toll = 2 * top
	}
	s.missing = s.toll + top
	return s
}

// New returns the space of an instance that has its matrix.
func New(in *instance.Instance, seed uint64) *Space {
	s := newSpace(in.Group, in.Ceiling(), seed)
	s.symmetric = in.Symmetric()
	s.dense = make([]int64, s.n*s.n)
	for u := range int32(s.n) {
		row := s.dense[int(u)*s.n:][:s.n]
		for v, c := range in.Row(s.next[u]) {
			row[v] = s.convert(c)
		}
		row[s.next[u]], row[u] = 0, s.missing
		for v, c := range row {
			s.keepCandidate(u, neighbour{int32(v), c})
		}
	}
	return s
}

func (s *Space) convert(c graph.Cost) int64 {
	if c >= s.ceiling {
		return s.missing
	}
	return s.toll + int64(c>>s.shift)
}

// keepCandidate keeps a leg if it is among the cheapest from u.
func (s *Space) keepCandidate(u int32, leg neighbour) {
	list := s.near[u]
	if leg.cost >= s.missing || len(list) == neighbours && leg.cost >= list[neighbours-1].cost {
		return
	}
	if len(list) < neighbours {
		list = append(list, leg)
	}
	i := len(list) - 1
	for ; i > 0 && list[i-1].cost > leg.cost; i-- {
		list[i] = list[i-1]
	}
	list[i] = leg
	s.near[u] = list
}

// Guided returns a space with the same costs whose moves try the given legs, as
// lists of heads for each visit. Spaces that New made may be used side by side.
func (s *Space) Guided(heads [][]instance.Visit, seed uint64) *Space {
	guided := *s
	guided.rng = rand.New(rand.NewPCG(seed, 2))
	guided.near = make([][]neighbour, s.n)
	for u := range int32(s.n) {
		if s.next[u] != u {
			guided.near[u] = append(guided.near[u], neighbour{s.next[u], 0})
		}
		list := heads[s.next[u]]
		for _, v := range list[:min(len(list), neighbours)] {
			guided.near[u] = append(guided.near[u], neighbour{v, s.cost(u, v)})
		}
	}
	return &guided
}

// cost and costBelow are just small enough to be inlined.
func (s *Space) cost(u, v int32) int64 {
	if s.dense != nil {
		return s.dense[int(u)*s.n+int(v)]
	}
	return s.sparseCost(u, v, math.MaxInt64)
}

// costBelow is the cost of a leg if that is below limit, and otherwise at least limit.
func (s *Space) costBelow(u, v int32, limit int64) int64 {
	if s.dense != nil {
		return s.dense[int(u)*s.n+int(v)]
	}
	return s.sparseCost(u, v, limit)
}

// expand turns one visit of each group into a tour of all nodes.
func (s *Space) expand(order []instance.Visit) *tour {
	nodes := make([]int32, 0, s.n)
	for _, v := range order {
		nodes = append(nodes, v)
		for w := s.next[v]; w != v; w = s.next[w] {
			nodes = append(nodes, w)
		}
	}
	return s.newTour(nodes)
}

// collapse keeps the visit at which the tour first enters each group.
func (s *Space) collapse(t *tour) []instance.Visit {
	seen := make([]bool, len(s.members))
	order := make([]instance.Visit, 0, len(s.members))
	for _, v := range t.order {
		if g := s.group[v]; !seen[g] && s.group[t.pred(v)] != g {
			seen[g] = true
			order = append(order, v)
		}
	}
	if len(order) == len(s.members) {
		s.chooseVisits(order)
	}
	return order
}
