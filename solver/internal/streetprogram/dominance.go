package streetprogram

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// fewStates are not worth the search for dominated ones.
const fewStates = 40

// dropDominated drops each state that another beats when a shortest path is added
// to it: the sum has the same surpluses, joins no less, and costs less. The path
// may leave the region. No best solution has such a state, since passes are not limited.
func (p *program) dropDominated(ctx context.Context, t *table) bool {
	if len(t.states) <= fewStates {
		return true
	}
	p.buckets.fill(len(t.states), func(i int32) uint64 { return t.states[i].surplus })
	sorted := make([]state, len(t.states))
	for at, i := range p.buckets.items {
		sorted[at] = t.states[i]
	}
	offsets := p.buckets.first[:p.buckets.used+1]
	for i := 1; i < len(offsets); i++ {
		slices.SortFunc(sorted[offsets[i-1]:offsets[i]], func(a, b state) int { return cmp.Compare(a.cost, b.cost) })
	}
	detours, dominated := p.detours(t), make([]bool, len(sorted))
	for i := 1; i < len(offsets); i++ {
		alike, beaten := sorted[offsets[i-1]:offsets[i]], dominated[offsets[i-1]:offsets[i]]
		looked := int64(len(detours))
		for _, d := range detours {
			from, to := p.buckets.span(t.add(alike[0].surplus, d.undo))
			looked += t.markBeaten(alike, beaten, sorted[from:to], d)
		}
		if !p.spend(ctx, looked/4) {
			return false
		}
	}
	t.states = t.states[:0]
	for i, s := range sorted {
		if !dominated[i] {
			t.states = append(t.states, s)
		}
	}
	return true
}

// A detour is a shortest path between two vertices of a noose, or one there and back, or nothing.
type detour struct {
	// undo takes its surpluses off a state's.
	undo     uint64
	cost     graph.Cost
	from, to int
	ends     uint16
}

func (p *program) detours(t *table) []detour {
	detours := []detour{{from: widest, to: widest}}
	for i, u := range t.noose {
		for j, v := range t.noose {
			if i == j || p.isChoice(u) || p.isChoice(v) {
				continue
			}
			there, ends := p.distance(u, v), uint16(1<<i|1<<j)
			detours = append(detours, detour{t.word(i, -1) | t.word(j, 1), there, i, j, ends})
			if i < j {
				detours = append(detours, detour{0, there + p.distance(v, u), i, j, ends})
			}
		}
	}
	return detours
}

// markBeaten takes states and their rivals by rising cost, and returns how many pairs it compared.
func (t *table) markBeaten(states []state, beaten []bool, rivals []state, d detour) (compared int64) {
	for i := len(states) - 1; i >= 0 && len(rivals) > 0 && rivals[0].cost+d.cost < states[i].cost; i-- {
		own := &t.partitions[states[i].partition]
		for j := 0; !beaten[i] && j < len(rivals) && rivals[j].cost+d.cost < states[i].cost; j++ {
			rival := &t.partitions[rivals[j].partition]
			beaten[i] = own.touched&^(rival.touched|d.ends) == 0 && rival.serves(own, &d)
			compared++
		}
	}
	return compared
}

// serves reports whether p with a detour is connected by any outside that connects
// other: each of other's blocks lies within one of p's, and each of p's holds one.
func (p *partition) serves(other *partition, d *detour) bool {
	joined := d.ends | p.with[d.from&widest] | p.with[d.to&widest]
	var holding uint16
	for left := other.touched; left != 0; {
		i := bits.TrailingZeros16(left) & widest
		block := p.with[i]
		if joined>>i&1 != 0 {
			block = joined
		}
		if other.with[i]&^block != 0 {
			return false
		}
		holding |= block
		left &^= other.with[i]
	}
	return holding == p.touched|joined
}

// distance is that between two vertices that share a noose.
func (p *program) distance(u, v int32) graph.Cost {
	if p.distances[u] == nil {
		p.search.Reach(u, p.companions[u])
		for _, w := range p.companions[u] {
			p.distances[u] = append(p.distances[u], p.search.Distance[w])
		}
	}
	i, _ := slices.BinarySearch(p.companions[u], v)
	return p.distances[u][i]
}

// listCompanions finds for each vertex of the streets those that share a noose with it.
func (p *program) listCompanions() {
	p.companions = make([][]int32, p.streets.Vertices())
	for _, r := range p.tree.Regions {
		vertices := p.onStreets(r.Noose)
		for _, v := range vertices {
			p.companions[v] = append(p.companions[v], vertices...)
		}
	}
	for v, list := range p.companions {
		slices.Sort(list)
		p.companions[v] = slices.Compact(list)
	}
}
