// Package heldkarp is the dynamic program over all subsets of the groups (Held
// and Karp, 1962). It takes O(2^k n²) time for k groups of n visits in all, once
// for each visit of the smallest group.
package heldkarp

import (
	"context"
	"math/bits"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// MaxBytes is the largest table that Solve makes: 23 stops of one visit each.
	MaxBytes = 1 << 30
	// smallTable is less than any process takes, so no limit on memory refuses it.
	smallTable = 1 << 20

	costBytes        = 8
	setsBetweenPolls = 1 << 12
)

// Check refuses an instance whose table would be larger than MaxBytes, or than maxMemory if that is not 0.
func Check(groups, visits int, maxMemory int64) error {
	if groups < 2 {
		return nil
	}
	if groups > 30 || int64(visits)*costBytes<<(groups-1) > MaxBytes {
		return fault.New(fault.ErrUsage,
			"the held-karp engine needs more than %d GiB for %d stops, and its memory doubles with each stop; use Search.Engine auto",
			MaxBytes>>30, groups)
	}
	bytes := int64(visits) * costBytes << (groups - 1)
	if maxMemory > 0 && bytes > max(maxMemory, smallTable) {
		return fault.New(fault.ErrUsage,
			"the held-karp engine needs %d MB for %d stops, which is more than Search.MaxMemory; raise that, or use Search.Engine auto",
			bytes/1e6, groups)
	}
	return nil
}

// Solve returns an optimal tour, or an Outcome whose Lower is graph.NoCost if
// there is none. If ctx ends first, the Outcome has the best tour so far, if
// any, and a Lower of 0. The only error is that of Check.
func Solve(ctx context.Context, in *instance.Instance) (instance.Outcome, error) {
	best := instance.Outcome{Cost: graph.NoCost}
	if err := Check(in.Groups(), in.Visits(), 0); err != nil {
		return best, err
	}
	if in.Groups() < 2 {
		return withoutLegs(in), nil
	}
	t := newTable(in)
	for _, start := range t.starts {
		if !t.fill(ctx, start) {
			return best, nil
		}
		if cost, last := t.extend(t.full, start); cost < best.Cost {
			best.Cost, best.Order = cost, t.trace(start, last)
		}
	}
	best.Lower, best.ClosedBy = best.Cost, instance.ByDynamicProgram
	return best, nil
}

func withoutLegs(in *instance.Instance) instance.Outcome {
	out := instance.Outcome{Order: []instance.Visit{}, ClosedBy: instance.ByDynamicProgram}
	for _, members := range in.Members {
		out.Order = append(out.Order, members[0])
	}
	return out
}

// table holds the cheapest paths from one start. Its columns are the visits of
// the other groups, and its rows the sets of those groups.
type table struct {
	in     *instance.Instance
	starts []instance.Visit
	visit  []instance.Visit // of each column
	bit    []int            // of each column's group
	first  []int            // column of each group, then the number of columns
	into   []graph.Cost     // row v has the costs of the legs that enter column v
	paths  []graph.Cost     // valid where the column's group is in the row's set
	full   int
}

func newTable(in *instance.Instance) *table {
	home := 0
	for g, members := range in.Members {
		if len(members) < len(in.Members[home]) {
			home = g
		}
	}
	t := &table{in: in, starts: in.Members[home], full: 1<<(in.Groups()-1) - 1, first: []int{0}}
	for g, members := range in.Members {
		if g == home {
			continue
		}
		for _, v := range members {
			t.visit, t.bit = append(t.visit, v), append(t.bit, 1<<(len(t.first)-1))
		}
		t.first = append(t.first, len(t.visit))
	}
	for _, v := range t.visit {
		for _, u := range t.visit {
			t.into = append(t.into, in.Cost(u, v))
		}
	}
	t.paths = make([]graph.Cost, (t.full+1)*len(t.visit))
	return t
}

// pathEnd is a path through some set, by its last column.
type pathEnd struct {
	column int
	cost   graph.Cost
}

// fill reports false if ctx ended first.
func (t *table) fill(ctx context.Context, start instance.Visit) bool {
	n := len(t.visit)
	for v, visit := range t.visit {
		t.paths[t.bit[v]*n+v] = t.in.Cost(start, visit)
	}
	ends := make([]pathEnd, 0, n)
	for set := 1; set < t.full; set++ {
		if set%setsBetweenPolls == 1 && ctx.Err() != nil {
			return false
		}
		ends = t.endsOf(set, ends[:0])
		for rest := t.full &^ set; rest != 0; rest &= rest - 1 {
			g := bits.TrailingZeros(uint(rest))
			for v := t.first[g]; v < t.first[g+1]; v++ {
				into, best := t.into[v*n:(v+1)*n], graph.NoCost
				for _, end := range ends {
					best = min(best, end.cost+into[end.column])
				}
				t.paths[(set|1<<g)*n+v] = best
			}
		}
	}
	return true
}

// endsOf appends the paths through a set that exist.
func (t *table) endsOf(set int, ends []pathEnd) []pathEnd {
	row := t.paths[set*len(t.visit):]
	for ; set != 0; set &= set - 1 {
		g := bits.TrailingZeros(uint(set))
		for v := t.first[g]; v < t.first[g+1]; v++ {
			if row[v] < graph.NoCost {
				ends = append(ends, pathEnd{v, row[v]})
			}
		}
	}
	return ends
}

// extend returns the cheapest path through a set and on to a visit, and its last column in the set.
func (t *table) extend(set int, to instance.Visit) (cost graph.Cost, last int) {
	cost = graph.NoCost
	for _, end := range t.endsOf(set, nil) {
		if c := end.cost + t.in.Cost(t.visit[end.column], to); c < cost {
			cost, last = c, end.column
		}
	}
	return cost, last
}

func (t *table) trace(start instance.Visit, last int) []instance.Visit {
	order := make([]instance.Visit, t.in.Groups())
	order[0] = start
	for i, set := len(order)-1, t.full; i > 0; i-- {
		order[i] = t.visit[last]
		set &^= t.bit[last]
		_, last = t.extend(set, order[i])
	}
	return order
}
