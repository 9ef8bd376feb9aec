package streetprogram

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/spherecut"
)

const (
	// The modulus of a vertex is a power of two. These are exponents.
	symmetricBits, wideBits, narrowBits, mostBits = 1, 2, 3, 12
	// narrow is the width up to which tables are small even with narrowBits.
	narrow = 4
	// choiceBits leaves room to see that a choice is taken twice.
	choiceBits = 2
	// rounds is how many times the work of the first the budget must allow for.
	rounds = 3
	// By these factors a vertex enlarges a table, as measured on street maps.
	statesPerSymmetricVertex, statesPerVertex, statesPerChoice = 3, 4.5, 2
)

// decompose finds a tree and sets the moduli. It reports false if the streets are too wide.
func (p *program) decompose(ctx context.Context) bool {
	g := p.streets
	var shape spherecut.Graph
	shape.Streets.Nodes = g.Vertices()
	bits, states := uint8(symmetricBits), float64(statesPerSymmetricVertex)
	for d, tail := range g.Tail {
		shape.Streets.Tails = append(shape.Streets.Tails, graph.Node(tail))
		if g.Cost[d] != g.Cost[d^1] {
			bits, states = narrowBits, statesPerVertex
		}
	}
	for _, o := range p.options {
		shape.Ties = append(shape.Ties, [2]int32{g.At[o.visit], o.choice})
	}
	for _, refined := range p.refined[:g.Vertices()] {
		shape.States = append(shape.States, states*float64(int(1)<<(max(refined, wideBits)-wideBits)))
	}
	choices := len(p.required) - g.Vertices()
	shape.States = append(shape.States, slices.Repeat([]float64{statesPerChoice}, choices)...)
	p.tree = spherecut.Decompose(ctx, shape, float64(p.left.Work)/rounds)
	if p.tree == nil {
		return false
	}
	p.bits = append(slices.Repeat([]uint8{bits}, g.Vertices()), slices.Repeat([]uint8{choiceBits}, choices)...)
	p.result.Planar, p.result.Width = p.tree.Planar, 0
	for _, r := range p.tree.Regions {
		vertices := p.onStreets(r.Noose)
		p.result.Width = max(p.result.Width, len(vertices))
		for i := 0; len(vertices) > narrow && i < len(vertices); i++ {
			p.bits[vertices[i]] = min(bits, wideBits)
		}
	}
	for v, refined := range p.refined {
		p.bits[v] = max(p.bits[v], refined)
	}
	p.tables, p.distances, p.search = make([]*table, len(p.tree.Regions)), make([][]graph.Cost, g.Vertices()), g.NewDijkstra()
	p.listCompanions()
	p.markWhole()
	return true
}

// onStreets leaves the choices out of a noose.
func (p *program) onStreets(noose []int32) []int32 {
	end, _ := slices.BinarySearch(noose, int32(p.streets.Vertices()))
	return noose[:end]
}

// markWhole finds the regions that have every required vertex inside or on their noose.
func (p *program) markWhole() {
	count := func(vertices []int32) (n int) {
		for _, v := range vertices {
			if p.required[v] {
				n++
			}
		}
		return n
	}
	regions := p.tree.Regions
	held := make([]int, len(regions))
	for i, r := range regions {
		if r.Left < 0 {
			held[i] = count(r.Noose)
			continue
		}
		shared := slices.DeleteFunc(slices.Clone(regions[r.Left].Noose), func(v int32) bool { return !slices.Contains(regions[r.Right].Noose, v) })
		held[i] = held[r.Left] + held[r.Right] - count(shared)
	}
	p.whole = make([]bool, len(held))
	for i, n := range held {
		p.whole[i] = n == held[len(held)-1]
	}
}

// refine doubles the moduli of some vertices, and drops the tables that this outdates.
// If a wide noose gets a great modulus, it looks for a tree whose nooses keep clear of that.
func (p *program) refine(ctx context.Context, vertices []int32) bool {
	changed := make([]bool, len(p.bits))
	for _, v := range vertices {
		if p.bits[v] == mostBits {
			return false
		}
		p.bits[v]++
		p.refined[v], changed[v] = p.bits[v], true
	}
	afresh := slices.ContainsFunc(p.tree.Regions, func(r spherecut.Region) bool {
		return len(p.onStreets(r.Noose)) > narrow+1 && slices.ContainsFunc(r.Noose, func(v int32) bool { return changed[v] && p.bits[v] > narrowBits })
	})
	for i, r := range p.tree.Regions {
		outdated := r.Left < 0 && (changed[r.Noose[0]] || changed[r.Noose[1]]) || r.Left >= 0 && (p.tables[r.Left] == nil || p.tables[r.Right] == nil)
		if outdated || afresh {
			p.left.States += int64(len(p.tables[i].states))
			p.tables[i] = nil
		}
	}
	return !afresh || p.decompose(ctx)
}
