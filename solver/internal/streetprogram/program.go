// Package streetprogram finds the best tour by a dynamic program over a sphere-cut
// decomposition of the streets. Its work grows with the width of the map, and
// hardly with the number of stops.
//
// A tour is a set of passes over streets that is connected, comes to each stop, and
// leaves each vertex as often as it enters. A state tells for each vertex of a noose
// its surplus of exits, and which vertices are joined inside.
//
// On one-way streets the best tour may pass one edge as often as there are stops,
// so no small limit on passes may be assumed, and none is. Each vertex has a modulus
// instead, and its surplus need only be a multiple of that. This is a relaxation with
// few states. If its optimum is balanced in truth, it is the best tour. If not, the
// vertices that are out of balance get a greater modulus and the program runs again.
package streetprogram

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/spherecut"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
)

// Budget is what a run may spend.
type Budget struct {
	// Work counts pairs of states, and States those that are kept at one time.
	Work, States int64
}

// Result has no Order if the streets are too wide, or the budget or the context ran out.
type Result struct {
	// Order is that in which a cheapest walk comes to the stops, and Cost is the walk's.
	Order []instance.Visit
	Cost  graph.Cost
	// Planar means that the decomposition was a sphere-cut decomposition.
	Planar bool
	// Width is the most vertices of the streets on one noose, and States counts all that were kept.
	Width  int
	States int64
}

const (
	// The modulus of a vertex is a power of two. These are exponents.
	symmetricBits, wideBits, narrowBits, mostBits = 1, 2, 3, 12
	// narrow is the width up to which tables are small even with narrowBits.
	narrow = 4
	// choiceBits leaves room to see that a choice is taken twice.
	choiceBits = 2
	// rounds is how many times the work of the first the budget must allow for.
	rounds = 3
	// Moduli that keep growing end the run after mostRounds times that work, or leastWork if that is more.
	mostRounds, leastWork = 20, 1 << 20
	// By these factors a vertex enlarges a table, as measured on street maps.
	statesPerSymmetricVertex, statesPerVertex, statesPerChoice = 3, 4.5, 2
)

type program struct {
	streets.Stops
	streets *streets.Graph
	// required and bits are by vertex, the choices included.
	required []bool
	bits     []uint8
	options  []option

	tree   *spherecut.Tree
	whole  []bool
	tables []*table

	search     *streets.Dijkstra
	companions [][]int32
	distances  [][]graph.Cost

	builder builder
	buckets buckets
	left    Budget
	result  Result
}

// Solve finds the best tour. It gives up at once on streets that are far too wide for the budget.
func Solve(ctx context.Context, g *streets.Graph, stops streets.Stops, budget Budget) Result {
	p := &program{Stops: stops, streets: g, left: budget}
	if !p.listDemands() || !p.decompose(ctx) {
		return Result{}
	}
	for p.fillTables(ctx) {
		best, found := p.best()
		if !found {
			break
		}
		w := p.trace(best)
		unbalanced := w.orient()
		if len(unbalanced) == 0 {
			p.result.Order, p.result.Cost = w.order(), best.cost
			break
		}
		if w.circlesForFree() || !p.refine(unbalanced) {
			break
		}
	}
	return p.result
}

// decompose finds the tree and the first moduli. It reports false if the streets are too wide.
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
	choices := len(p.required) - g.Vertices()
	p.bits = append(slices.Repeat([]uint8{bits}, g.Vertices()), slices.Repeat([]uint8{choiceBits}, choices)...)
	shape.States = append(slices.Repeat([]float64{states}, g.Vertices()), slices.Repeat([]float64{statesPerChoice}, choices)...)
	p.tree = spherecut.Decompose(ctx, shape, float64(p.left.Work)/rounds)
	if p.tree == nil {
		return false
	}
	for _, r := range p.tree.Regions {
		width, _ := slices.BinarySearch(r.Noose, int32(g.Vertices()))
		p.result.Width = max(p.result.Width, width)
		for i := 0; width > narrow && i < width; i++ {
			p.bits[r.Noose[i]] = min(bits, wideBits)
		}
	}
	p.result.Planar = p.tree.Planar
	p.left.Work = min(p.left.Work, max(leastWork, int64(mostRounds*p.tree.Work)))
	p.tables, p.distances, p.search = make([]*table, len(p.tree.Regions)), make([][]graph.Cost, g.Vertices()), g.NewDijkstra()
	p.listCompanions()
	p.markWhole()
	return true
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
	for _, n := range held {
		p.whole = append(p.whole, n == held[len(held)-1])
	}
}

// fillTables makes the tables that are missing, and reports whether it could.
func (p *program) fillTables(ctx context.Context) bool {
	for i, r := range p.tree.Regions {
		if p.tables[i] != nil {
			continue
		}
		t, ok := p.startTable(r.Noose)
		switch edges := p.streets.Edges(); {
		case !ok:
			return false
		case i < edges:
			p.fillEdge(graph.Edge(i))
		case r.Left < 0:
			p.fillOption(p.options[i-edges])
		case !p.join(ctx, [2]*table{p.tables[r.Left], p.tables[r.Right]}, p.whole[i]) || !p.dropDominated(ctx, t):
			return false
		}
		t.states = slices.Clone(t.states)
		slices.SortFunc(t.states, func(a, b state) int { return cmp.Compare(a.partition, b.partition) })
		p.tables[i] = t
		p.left.States -= int64(len(t.states))
		p.result.States += int64(len(t.states))
	}
	return true
}

// startTable sets the builder to a new table, unless the noose is too wide for its states to be packed.
func (p *program) startTable(noose []int32) (*table, bool) {
	l, ok := newLanes(noose, p.bits, surplusBits)
	t := &table{noose: noose, lanes: l}
	p.builder.reset(t)
	return t, ok && len(noose) <= widest
}

// spend reports whether the program may go on after so much more work.
func (p *program) spend(ctx context.Context, work int64) bool {
	const pollBits = 16
	before := p.left.Work
	p.left.Work -= work
	fits := int64(len(p.builder.states)) <= p.left.States && len(p.builder.partitions) < 1<<(63-surplusBits)
	return fits && p.left.Work >= 0 && (before>>pollBits == p.left.Work>>pollBits || ctx.Err() == nil)
}

// best returns the cheapest solution of the relaxation. Its from[0] is its place in the last table.
func (p *program) best() (s state, found bool) {
	last := p.tables[len(p.tables)-1]
	nothing := &table{partitions: []partition{{}}, states: []state{{}}}
	t, _ := p.startTable(nil)
	if !p.join(context.Background(), [2]*table{last, nothing}, true) || len(t.states) == 0 {
		return s, false
	}
	return t.states[0], true
}

// refine doubles the moduli of some vertices, and drops the tables that this outdates.
func (p *program) refine(vertices []int32) bool {
	refined := make([]bool, len(p.bits))
	for _, v := range vertices {
		if p.bits[v] == mostBits {
			return false
		}
		p.bits[v]++
		refined[v] = true
	}
	for i, r := range p.tree.Regions {
		if r.Left < 0 && (refined[r.Noose[0]] || refined[r.Noose[1]]) || r.Left >= 0 && (p.tables[r.Left] == nil || p.tables[r.Right] == nil) {
			p.left.States += int64(len(p.tables[i].states))
			p.tables[i] = nil
		}
	}
	return true
}
