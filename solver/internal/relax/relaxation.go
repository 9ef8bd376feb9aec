package relax

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	// firstColumns is the number of each visit's cheapest legs that the LP starts with.
	firstColumns = 5
	// perturbation, in cost units over a whole tour, breaks ties between legs. It lowers the LP's
	// costs, so that the true reduced cost of a tied leg is not negative and takes nothing off the bound.
	perturbation = 0.1
	leastValue   = 1e-7
)

// Relaxation is one LP over a Model, for one goroutine.
//
// The LP's first rows are the equations: one for each group, and unless the
// model is symmetric one for each visit. The cuts follow.
type Relaxation struct {
	*Model
	// Upper is the cost of the best tour known, or a cost above that of any tour.
	// It may be lowered at any time, and only cheaper tours are kept.
	Upper graph.Cost
	// Lower is proved for those tours of this node that cost less than Upper.
	Lower graph.Cost
	// Proof, if not nil, collects the duals behind Lower and behind each leg ruled out.
	Proof *Steps
	// Raised, if not nil, is called whenever Lower has risen.
	Raised func()

	lp        lp.LP
	unit      float64 // of the LP's costs
	open      *open
	columns   []column
	out, in   [][]int32 // columns at each visit; edges are all in out
	rows      []*row
	inLP      map[uint64]bool
	spareRows []*row
	cutOff    bool

	separator *cuts.Separator
	point     []support.Arc
	dropped   []*cuts.Cut
	sparsifier
	duals
}

type column struct {
	Arc
	closed bool // ruled out, but still basic
	age    int8 // rounds since it was basic
}

// New returns an empty relaxation, for Start or Load.
func New(m *Model) *Relaxation {
	n := len(m.Group)
	return &Relaxation{
		Model: m, out: make([][]int32, n), in: make([][]int32, n), inLP: map[uint64]bool{},
		separator: cuts.NewSeparator(m.Group, m.Members, m.Symmetric),
	}
}

// Start sets up the root from each visit's cheapest legs and those of a tour, which may be empty. Upper must be set.
func (r *Relaxation) Start(tour []Arc, seed uint64) {
	r.unit = max(1, float64(r.Upper)) / float64(len(r.Members))
	if r.matrix != nil {
		r.open = r.allBelow(r.Upper)
	}
	r.separator.Seed(seed)
	r.addEquations(func(int) lp.Basis { return lp.Basis{Basic: true, Weight: 1} })
	for u := range int32(len(r.Group)) {
		for _, leg := range r.cheapestLegs(u) {
			tour = append(tour, Arc{u, leg.To, leg.Cost})
		}
	}
	r.addColumns(tour)
}

// BoundByCheapestLegs raises Lower, with no LP, to the sum of each group's cheapest leg.
func (r *Relaxation) BoundByCheapestLegs() {
	n := len(r.Group)
	r.Duals, r.exact = Duals{Shift: 1, Tail: make([]int64, n), Head: make([]int64, n)}, false
	for _, members := range r.Members {
		least := r.Upper
		for _, v := range members {
			if legs := r.cheapestLegs(v); len(legs) > 0 {
				least = min(least, legs[0].Cost)
			}
		}
		for _, v := range members {
			r.Tail[v] = 2 * int64(least)
			if r.Symmetric {
				r.Tail[v], r.Head[v] = int64(least), int64(least)
			}
		}
		r.Base += 2 * int64(least)
	}
	r.raiseLower(nil)
}

func (r *Relaxation) cheapestLegs(u int32) []instance.Leg {
	if r.near != nil {
		return r.near.Legs[u][:min(firstColumns, len(r.near.Legs[u]))]
	}
	legs := make([]instance.Leg, 0, firstColumns+1)
	for v, cost := range r.matrix.Row(u) {
		if len(legs) < firstColumns || cost < legs[firstColumns-1].Cost {
			at, _ := slices.BinarySearchFunc(legs, cost, func(l instance.Leg, c graph.Cost) int { return cmp.Compare(l.Cost, c) })
			legs = slices.Insert(legs, at, instance.Leg{To: int32(v), Cost: cost})[:min(len(legs)+1, firstColumns)]
		}
	}
	return legs
}

func (r *Relaxation) equations() int {
	if r.Symmetric {
		return len(r.Members)
	}
	return len(r.Members) + len(r.Group)
}

func (r *Relaxation) single(v int32) bool { return len(r.Members[r.Group[v]]) == 1 }

// addEquations says that one unit leaves each group, and that a visit takes in
// one unit if it is alone in its group, and otherwise as much as leaves it.
func (r *Relaxation) addEquations(basis func(row int) lp.Basis) {
	for i := range r.equations() {
		side := 1.0
		if v := int32(i - len(r.Members)); r.Symmetric {
			side = 2
		} else if v >= 0 && !r.single(v) {
			side = 0
		}
		r.lp.AddRow(side, side, nil, basis(i))
	}
}

func (r *Relaxation) columnOf(from, to int32) int {
	for _, j := range r.out[from] {
		if r.columns[j].To == to {
			return int(j)
		}
	}
	return -1
}

// addColumns passes over the legs that the LP has, and those that are too dear for any better tour.
func (r *Relaxation) addColumns(arcs []Arc) {
	for _, a := range arcs {
		if r.Symmetric && a.From > a.To {
			a.From, a.To = a.To, a.From
		}
		if a.Cost < r.Upper && r.columnOf(a.From, a.To) < 0 {
			r.addColumn(column{Arc: a}, lp.Basis{})
		}
	}
}

func (r *Relaxation) addColumn(c column, basis lp.Basis) {
	k := int32(len(r.Members))
	entries := append(r.entries[:0], lp.Entry{Index: r.Group[c.From], Value: 1})
	if r.Symmetric {
		entries = append(entries, lp.Entry{Index: r.Group[c.To], Value: 1})
	} else {
		entries = append(entries, lp.Entry{Index: k + c.To, Value: 1})
		if !r.single(c.From) {
			entries = append(entries, lp.Entry{Index: k + c.From, Value: -1})
		}
	}
	for i, row := range r.rows {
		if value := row.coefficient(c.From, c.To); value != 0 {
			entries = append(entries, lp.Entry{Index: int32(r.equations() + i), Value: float32(value)})
		}
	}
	r.entries = entries
	random := float64(support.Scramble(uint64(c.From)<<32|uint64(c.To))>>11) / (1 << 53)
	high := 1.0
	if c.closed {
		high = 0
	}
	r.lp.AddColumn((float64(c.Cost)-random*perturbation/float64(k))/r.unit, 0, high, entries, basis)
	r.columns = append(r.columns, c)
	r.listColumn(len(r.columns) - 1)
}

func (r *Relaxation) listColumn(j int) {
	c, heads := r.columns[j], r.in
	if r.Symmetric {
		heads = r.out
	}
	r.out[c.From], heads[c.To] = append(r.out[c.From], int32(j)), append(heads[c.To], int32(j))
}

func (r *Relaxation) relistColumns() {
	for v := range r.out {
		r.out[v], r.in[v] = r.out[v][:0], r.in[v][:0]
	}
	for j := range r.columns {
		r.listColumn(j)
	}
}

// cutoff is the LP's objective above which no tour is cheaper than Upper, whatever the perturbation.
func (r *Relaxation) cutoff() float64 { return (float64(r.Upper) - 0.5) / r.unit }

// solve solves the LP and reads its point. It reports false if ctx ended.
func (r *Relaxation) solve(ctx context.Context) bool {
	r.cutOff = r.lp.Solve(ctx, r.cutoff()) != lp.Optimal
	r.point = r.point[:0]
	for j, c := range r.columns {
		if value := r.lp.Value(r.lp.Column(j)); value > leastValue {
			r.point = append(r.point, support.Arc{From: c.From, To: c.To, Value: min(value, 1)})
		}
	}
	return ctx.Err() == nil
}

// Objective is the LP's last value in cost units: a guide, not a bound.
func (r *Relaxation) Objective() float64 { return r.lp.Objective() * r.unit }

// Point lists the legs of positive value in the last solution, until the next one.
func (r *Relaxation) Point() []support.Arc { return r.point }

// Closed reports whether this node holds no tour cheaper than Upper.
func (r *Relaxation) Closed() bool { return r.Lower >= r.Upper }

// Pivots counts the simplex iterations so far.
func (r *Relaxation) Pivots() int64 { return r.lp.Pivots }
