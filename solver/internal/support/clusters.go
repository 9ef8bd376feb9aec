package support

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

// mergeNoise is the most by which chance may rank one union above a tighter one.
const mergeNoise = 0.15

// Set is a set of visits, with how often the point leaves it.
type Set struct {
	Visits  []int32
	Leaving float64
}

// clusters is the scratch of greedy merging. A cluster goes by one of its groups.
type clusters struct {
	cluster []cluster
	nextOf  []int32 // the next group in the same cluster
	pairs   []pair  // a heap, cheapest first
	merges  []merge
	placeOf []int32
	known   map[uint64]bool
	keys    []uint64
}

type cluster struct {
	parent, first, last, visits, version int32
	leaving                              float64
	bonds                                []bond
}

// bond is the point's flow, both ways, between a cluster and a group.
type bond struct {
	to     int32
	weight float64
}

type pair struct {
	rank, leaving            float64
	a, b, aVersion, bVersion int32
}

type merge struct {
	first, visits int32
	leaving       float64
}

// Clusters returns distinct sets of whole groups that the point leaves less than
// limit times. It merges the pair whose union is left least, in several random orders.
func (s *Graph) Clusters(orders int, limit float64) []Set {
	if s.known == nil {
		s.known = map[uint64]bool{}
	}
	clear(s.known)
	sets := make([]Set, 0, orders*len(s.Members)/2)
	for i := range orders {
		s.mergeAll(mergeNoise * float64(i) / float64(orders))
		sets = s.appendMerges(sets, limit)
	}
	return sets
}

func (s *Graph) mergeAll(noise float64) {
	k := len(s.Members)
	if s.cluster == nil {
		s.cluster, s.nextOf, s.placeOf = make([]cluster, k), make([]int32, k), make([]int32, k)
	}
	for g := range int32(k) {
		s.cluster[g] = cluster{parent: g, first: g, last: g, visits: int32(len(s.Members[g])), bonds: s.cluster[g].bonds[:0]}
		s.nextOf[g], s.placeOf[g] = -1, -1
	}
	for _, a := range s.Arcs {
		g, h := s.Group[a.From], s.Group[a.To]
		if g == h {
			continue
		}
		s.cluster[g].leaving += a.Value
		s.cluster[g].bonds = append(s.cluster[g].bonds, bond{h, a.Value})
		s.cluster[h].bonds = append(s.cluster[h].bonds, bond{g, a.Value})
	}
	s.pairs, s.merges = s.pairs[:0], s.merges[:0]
	for g := range int32(k) {
		s.offerPairs(g, g, noise)
	}
	for len(s.pairs) > 0 && len(s.merges) < k-2 {
		p := s.popPair()
		a, b := &s.cluster[p.a], &s.cluster[p.b]
		if a.version != p.aVersion || b.version != p.bVersion {
			continue
		}
		b.parent, s.nextOf[a.last] = p.a, b.first
		a.last, a.visits, a.leaving, a.bonds = b.last, a.visits+b.visits, p.leaving, append(a.bonds, b.bonds...)
		a.version, b.version = a.version+1, -1
		s.merges = append(s.merges, merge{a.first, a.visits, a.leaving})
		s.offerPairs(p.a, -1, noise)
	}
}

func (s *Graph) root(g int32) int32 {
	for s.cluster[g].parent != g {
		s.cluster[g].parent = s.cluster[s.cluster[g].parent].parent
		g = s.cluster[g].parent
	}
	return g
}

// offerPairs sums a cluster's bonds by neighbour, and queues its union with each neighbour above a number.
func (s *Graph) offerPairs(g, above int32, noise float64) {
	c := &s.cluster[g]
	bonds := c.bonds[:0]
	for _, b := range c.bonds {
		switch to := s.root(b.to); {
		case to == g:
		case s.placeOf[to] >= 0:
			bonds[s.placeOf[to]].weight += b.weight
		default:
			s.placeOf[to], bonds = int32(len(bonds)), append(bonds, bond{to, b.weight})
		}
	}
	c.bonds = bonds
	for _, b := range bonds {
		s.placeOf[b.to] = -1
		if b.to > above {
			other := &s.cluster[b.to]
			leaving := c.leaving + other.leaving - b.weight
			// Of equal unions the smaller goes first, since small sets make sparse cuts.
			rank := leaving + s.Rand.Float64()*(noise+1e-5*float64(c.visits+other.visits))
			s.pushPair(pair{rank, leaving, g, b.to, c.version, other.version})
		}
	}
}

func (c *clusters) pushPair(p pair) {
	i := len(c.pairs)
	c.pairs = append(c.pairs, p)
	for ; i > 0 && c.pairs[(i-1)/2].rank > p.rank; i = (i - 1) / 2 {
		c.pairs[i] = c.pairs[(i-1)/2]
	}
	c.pairs[i] = p
}

func (c *clusters) popPair() pair {
	n := len(c.pairs) - 1
	top, last, i := c.pairs[0], c.pairs[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if c.pairs[child+1].rank < c.pairs[child].rank {
			child++
		}
		if c.pairs[child].rank >= last.rank {
			break
		}
		c.pairs[i] = c.pairs[child]
	}
	c.pairs[i], c.pairs = last, c.pairs[:n]
	return top
}

// appendMerges lays the visits out twice over, so that each merge, and all that it leaves out, is one run.
func (s *Graph) appendMerges(sets []Set, limit float64) []Set {
	n := int32(len(s.Group))
	layout, start := make([]int32, 0, 2*n), make([]int32, len(s.Members))
	for root := range s.cluster {
		for g := s.cluster[root].first; s.cluster[root].version >= 0 && g >= 0; g = s.nextOf[g] {
			start[g], layout = int32(len(layout)), append(layout, s.Members[g]...)
		}
	}
	layout = append(layout, layout...)
	s.keys = scratch.Zeroed(s.keys, len(layout)+1)
	keys := s.keys
	for i, v := range layout {
		keys[i+1] = keys[i] + Scramble(uint64(v))
	}
	for _, m := range s.merges {
		from, to := start[m.first], start[m.first]+m.visits
		if 2*m.visits > n {
			from, to = to, from+n
		}
		if key := keys[to] - keys[from]; m.leaving < limit && to-from > 1 && !s.known[key] {
			s.known[key] = true
			sets = append(sets, Set{slices.Clip(layout[from:to]), m.leaving})
		}
	}
	return sets
}

// AppendSetsOf adds those sets of a cut that the last Clusters did not return, under the same limit.
func (s *Graph) AppendSetsOf(sets []Set, visits [][]int32, limit float64) []Set {
	for _, set := range visits {
		key := SetKey(set)
		if s.known[key] {
			continue
		}
		s.known[key] = true
		if leaving := s.Leaving(set); leaving < limit {
			sets = append(sets, Set{set, leaving})
		}
	}
	return sets
}

// SetKey is a hash of a set that does not depend on its order.
func SetKey(set []int32) (key uint64) {
	for _, v := range set {
		key += Scramble(uint64(v))
	}
	return key
}
