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

// Moduli that keep growing end the run after mostRounds times the work that was foreseen for the first, or leastWork if that is more.
const mostRounds, leastWork = 30, 1 << 23

type program struct {
	streets.Stops
	streets *streets.Graph
	// These are by vertex, the choices included. A modulus is 2 to the power of bits, and refined is what those were raised to.
	required      []bool
	bits, refined []uint8
	options       []option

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
	if !p.listDemands() {
		return Result{}
	}
	p.refined = make([]uint8, len(p.required))
	if !p.decompose(ctx) {
		return Result{}
	}
	p.left.Work = min(p.left.Work, max(leastWork, int64(mostRounds*p.tree.Work)))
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
		if w.circlesForFree() || !p.refine(ctx, unbalanced) {
			break
		}
	}
	return p.result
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
