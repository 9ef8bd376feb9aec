package localsearch

import (
	"math/bits"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// farLegsKept bounds the memory of legs found beyond the near lists.
const farLegsKept = 1 << 21

// sparseCosts looks legs up in the near lists, and searches for the others.
type sparseCosts struct {
	legs   *instance.Near
	search instance.Search
	// slots holds one open-addressed table a visit: places in its near list, from 1.
	slots    []uint16
	slotBits uint
	far      map[[2]int32]farLeg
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
			s.offer(u, neighbour{int32(from), 0})
		}
		for i, leg := range list {
			*c.slot(int32(from), leg.To) = uint16(i + 1)
			s.offer(u, neighbour{leg.To, s.convert(leg.Cost)})
		}
	}
	s.sparse = c
	return s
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
	c, from := s.sparse, s.next[u]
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
	key := [2]int32{from, v}
	if known, ok := c.far[key]; ok && (known.exact || known.cost >= limit) {
		return known.cost
	}
	found := farLeg{s.missing, true}
	// Looking further than asked saves a second search when the limit creeps up.
	reach := limit + (limit-s.toll)/2
	c.search(from, func(to int32, cost graph.Cost) bool {
		if to != v && s.convert(cost) < reach {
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
