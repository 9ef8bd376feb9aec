package localsearch

import (
	"math"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// farLegsKept bounds the memory of legs found beyond the near lists.
	farLegsKept = 1 << 21
	landmarks   = 24
)

// sparseCosts looks legs up in the near lists, and searches for the others.
type sparseCosts struct {
	legs   *instance.Near
	search instance.Search
	// slots holds one open-addressed table a visit: places in its near list, from 1.
	slots    []uint16
	slotBits uint
	far      map[[2]int32]farLeg
	// fromLandmarks has each visit's cost from a few visits that lie far apart, or NaN.
	fromLandmarks [][landmarks]float32
}

// farLeg is a leg's cost or, if not exact, a value that the cost is no less than.
type farLeg struct {
	cost  int64
	exact bool
}

// NewSparse returns the space of a problem that has no matrix.
func NewSparse(legs *instance.Near, seed uint64) *Space {
	s := newSpace(legs.Group, legs.Ceiling, seed)
	s.symmetric = legs.Symmetric
	c := &sparseCosts{legs: legs, search: legs.NewSearch(), far: map[[2]int32]farLeg{}}
	for _, list := range legs.Legs {
		c.slotBits = max(c.slotBits, uint(bits.Len(uint(2*len(list)))))
	}
	c.slots = make([]uint16, s.n<<c.slotBits)
	for from, list := range legs.Legs {
		u := s.previous[from]
		if u != int32(from) {
			s.keepCandidate(u, neighbour{int32(from), 0})
		}
		for i, leg := range list {
			*c.slot(int32(from), leg.To) = uint16(i + 1)
			s.keepCandidate(u, neighbour{leg.To, s.convert(leg.Cost)})
		}
	}
	c.placeLandmarks()
	s.sparse = c
	return s
}

func (c *sparseCosts) placeLandmarks() {
	n := len(c.legs.Group)
	c.fromLandmarks = make([][landmarks]float32, n)
	nearest := slices.Repeat([]graph.Cost{graph.NoCost}, n)
	for i := range landmarks {
		from := int32(slices.Index(nearest, slices.Max(nearest)))
		for v := range n {
			c.fromLandmarks[v][i] = float32(math.NaN())
		}
		nearest[from] = -1
		// The dummy stop of an open tour is next to everything, so it measures nothing.
		if c.legs.Radius[from] == 0 {
			continue
		}
		c.search(from, func(to int32, cost graph.Cost) bool {
			nearest[to] = min(nearest[to], cost)
			if c.legs.Radius[to] > 0 {
				c.fromLandmarks[to][i] = float32(cost)
			}
			return true
		})
	}
}

// likelyLeast is what a leg outside the near lists must cost if legs are shortest paths.
// Where they are not, a move is missed and no harm done.
func (c *sparseCosts) likelyLeast(from, to int32) graph.Cost {
	var least float32
	for i, before := range &c.fromLandmarks[from] {
		if further := c.fromLandmarks[to][i] - before; further > least {
			least = further
		}
	}
	return max(c.legs.Radius[from], graph.Cost(least))
}

// slot finds the place of a leg in its table, or the free one where it belongs.
func (c *sparseCosts) slot(from, to int32) *uint16 {
	table, list := c.slots[int(from)<<c.slotBits:][:1<<c.slotBits], c.legs.Legs[from]
	for i := int(uint32(to) * 0x9E3779B1 >> (32 - c.slotBits)); ; i = (i + 1) & (len(table) - 1) {
		if table[i] == 0 || list[table[i]-1].To == to {
			return &table[i]
		}
	}
}

func (s *Space) sparseCost(u, v int32, limit int64) int64 {
	c, from, limit := s.sparse, s.next[u], min(limit, s.missing)
	if s.group[u] == s.group[v] {
		if v == from && v != u {
			return 0
		}
		return s.missing
	}
	if at := *c.slot(from, v); at != 0 {
		return s.convert(c.legs.Legs[from][at-1].Cost)
	}
	if least := s.convert(c.legs.Radius[from]); least >= limit || least == s.missing {
		return least
	}
	if limit < s.missing && s.convert(c.likelyLeast(from, v)) >= limit {
		return limit
	}
	key := [2]int32{from, v}
	if known, ok := c.far[key]; ok && (known.exact || known.cost >= limit) {
		return known.cost
	}
	found := farLeg{s.missing, true}
	c.search(from, func(to int32, cost graph.Cost) bool {
		if to != v && s.convert(cost) < limit {
			return true
		}
		found = farLeg{s.convert(cost), to == v}
		return false
	})
	if len(c.far) >= farLegsKept {
		clear(c.far)
	}
	c.far[key] = found
	return found.cost
}

// atHand reports whether a leg's cost is known without a search.
func (s *Space) atHand(u, v int32) bool {
	return s.dense != nil || s.next[u] == v || *s.sparse.slot(s.next[u], v) != 0
}

// nearest returns the cheapest leg from u to a node that is wanted, or -1.
func (s *Space) nearest(u int32, wanted func(int32) bool) int32 {
	best := int32(-1)
	if s.dense != nil {
		least := s.missing
		for v, c := range s.dense[int(u)*s.n:][:s.n] {
			if c < least && wanted(int32(v)) {
				best, least = int32(v), c
			}
		}
		return best
	}
	for _, leg := range s.sparse.legs.Legs[s.next[u]] {
		if wanted(leg.To) {
			return leg.To
		}
	}
	s.sparse.search(s.next[u], func(to int32, cost graph.Cost) bool {
		if wanted(to) {
			best = to
			s.sparse.far[[2]int32{s.next[u], to}] = farLeg{s.convert(cost), true}
		}
		return best < 0
	})
	return best
}
