package noose

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// follow runs the program over a plan, for the best tour that costs less than upper.
func follow(ctx context.Context, n *legSet, pl *plan, upper graph.Cost, maxStates int64) instance.Finished {
	p := newProgram(ctx, n, maxStates)
	defer p.close()
	p.slot = pl.slots()
	p.column, p.stride = pl.columns(n)
	o, tables := newOutside(p), make([]*table, len(pl.steps))
	var last *table
	for i := range pl.steps {
		s := &pl.steps[i]
		children := make([]*table, len(s.children))
		for k, child := range s.children {
			children[k] = tables[child]
		}
		last = p.park(o.settle(s, o.joinAll(children)))
		tables[i] = last
		if p.stopped || len(last.states) == 0 {
			break
		}
		o.put(last)
	}
	found := instance.Finished{Closed: !p.stopped, Width: pl.width, States: p.states(), Nooses: pl.nooses}
	if found.Closed && len(last.states) > 0 && last.states[0].cost < upper {
		found.Order = p.tour(&last.states[0])
	}
	return found
}

func (o *outside) joinAll(tables []*table) *table {
	if len(tables) == 0 {
		return o.unit()
	}
	slices.SortStableFunc(tables, func(a, b *table) int { return len(b.states) - len(a.states) })
	sum := tables[0]
	o.remove(sum)
	for _, t := range tables[1:] {
		o.remove(t)
		next := o.newTable(len(sum.states))
		next.inside, next.boundary, next.rows = sum.inside+t.inside, union(sum.boundary, t.boundary), union(sum.rows, t.rows)
		o.join(sum, t, next, o.goalFor(next.boundary, next.inside))
		o.release(sum)
		o.release(t)
		sum = next
	}
	return sum
}

func union(a, b []int32) []int32 {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// settle gives a step's group its last legs and takes it off the boundary.
func (o *outside) settle(s *step, from *table) *table {
	for _, l := range s.legs {
		o.spent[l] = true
	}
	to := o.newTable(len(from.states))
	to.inside, to.boundary, to.rows = from.inside+1, s.boundary, s.open
	e := extension{program: o.program, goal: o.goalFor(s.boundary, to.inside), final: true}
	e.all |= portsOf(o.slot[s.group])
	for _, row := range s.closing {
		e.closing = append(e.closing, o.column[row])
	}
	e.offerLegs(s.group, s.legs)
	e.run(from, to)
	o.release(from)
	return to
}
