package layered

import (
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

const (
	// scaledBits is the size of a tour's cost once it is scaled for exact duals.
	scaledBits = 46
	// Sums of so many duals of this size cannot overflow.
	largestDual, mostRows = 1 << 48, 1 << 12
)

// row is a constraint beyond the first ones, which enter each group once and leave each node as often
// as it is entered. Either its set is entered, or if that is nil the work in its span fits.
type row struct {
	set     day.Set
	members []int32
	span    span
	// dual is the prize for entering the set, or the negative price of one unit of the span's time.
	dual int64
	// idle counts the rounds for which the dual has been 0.
	idle int
}

func entering(set day.Set) row { return row{set: set, members: slices.Collect(set.All())} }

// duals are integers in the scale of the costs. Any values give a true bound, if those of the rows have the right sign.
type duals struct {
	prize, potential []int64
	rows             []row
}

func (d duals) clone() duals {
	return duals{slices.Clone(d.prize), slices.Clone(d.potential), slices.Clone(d.rows)}
}

// Relaxation bounds the tours that keep to some of the timeGraph's arcs, and enter some sets of its nodes.
type Relaxation struct {
	*timeGraph
	// arcs have the reduced costs of best. They are in the order of their tails, as byTail has it.
	arcs     []Arc
	required []day.Set
	// upper is the cost that a tour must beat, and scale the factor from costs to duals.
	upper graph.Cost
	scale int64
	// meanLeg, which is scaled, is the size of the differences between legs.
	meanLeg float64

	// now is where the ascent stands, and best where it had its highest bound.
	now, best duals
	bound     int64
	// heat and support are those that the last ascent ended with.
	heat    float64
	support []flow
	// Work counts steps of about equal time.
	Work int64
}

// flow is an arc's value in a solution.
type flow struct {
	Arc
	value float64
}

// New returns the relaxation with one layer, to look for tours that cost less than upper.
// Typical is about what a good tour costs.
func New(t *day.Tight, typical, upper graph.Cost) *Relaxation {
	r := &Relaxation{timeGraph: newTimeGraph(t, nil), upper: upper, bound: -1}
	r.round, r.regions = nearestOrder(t), regionsOf(t.Least)
	r.scale = 1 << max(0, scaledBits-bits.Len64(uint64(upper)))
	r.arcs = r.byTail(r.allArcs())
	r.now = duals{prize: make([]int64, t.Groups()), potential: make([]int64, len(r.nodes))}
	r.priceAll(nil)
	r.now = r.best.clone()
	whole := float64(min(typical, upper)) * float64(r.scale)
	r.meanLeg = max(whole-float64(r.bound), whole/8, float64(r.scale)) / float64(t.Groups())
	return r
}

// Lower returns a bound on the cost of the relaxation's tours, or upper if that is less.
func (r *Relaxation) Lower() graph.Cost { return min(r.upper, unscale(r.bound, r.scale)) }

func unscale(bound, scale int64) graph.Cost { return graph.Cost((max(0, bound) + scale - 1) / scale) }

// Beat lowers upper, and deletes the arcs whose reduced cost shows that they are in no cheaper tour.
func (r *Relaxation) Beat(upper graph.Cost) {
	r.upper = min(r.upper, upper)
	limit := int64(r.upper-1)*r.scale - r.bound
	r.arcs = slices.DeleteFunc(r.arcs, func(a Arc) bool { return a.Reduced > limit })
}
