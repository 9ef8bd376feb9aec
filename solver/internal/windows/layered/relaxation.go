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
// as it is entered. Either its set is entered, or if that is nil the shares of its span fit.
type row struct {
	set  day.Set
	span span
	// dual is the prize for entering the set, or the negative price of one unit of share.
	dual int64
	// idle counts the rounds for which the dual has been 0.
	idle int
}

// side is the row's right-hand side.
func (c *row) side() int64 {
	if c.set == nil {
		return wholeSpan
	}
	return 1
}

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
	// arcs have the reduced costs of best.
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
	r.arcs = r.allArcs()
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

// reduce appends the reduced cost of each arc under the present duals.
func (r *Relaxation) reduce(reduced []int64, arcs []Arc) []int64 {
	d := r.now
	holds := r.setsOfNodes()
	var spans []row
	for _, c := range d.rows {
		if c.set == nil && c.dual != 0 {
			spans = append(spans, c)
		}
	}
	for _, a := range arcs {
		from, to := &r.nodes[a.Tail], &r.nodes[a.Head]
		cost := min(r.Cost(from.Visit, to.Visit), r.upper, 1<<scaledBits)
		rest := int64(cost)*r.scale - d.prize[to.Group] - d.potential[a.Head] + d.potential[a.Tail]
		tail := holds[a.Tail]
		for w, word := range holds[a.Head] {
			for word &^= tail[w]; word != 0; word &= word - 1 {
				rest -= d.rows[w<<6+bits.TrailingZeros64(word)].dual
			}
		}
		for i := range spans {
			rest -= spans[i].dual * r.share(spans[i].span, a)
		}
		reduced = append(reduced, rest)
	}
	r.Work += 16 * int64(len(arcs))
	return reduced
}

// setsOfNodes returns for each node the rows whose sets hold it.
func (r *Relaxation) setsOfNodes() []day.Set {
	holds := day.NewSets(len(r.nodes), len(r.now.rows))
	for i, c := range r.now.rows {
		for v := range c.set.All() {
			holds[v].Add(int32(i))
		}
	}
	return holds
}

// priceAll appends the reduced costs of all arcs, and keeps the present duals if their bound is the best so far.
// Every group is entered once, so the least reduced cost of entry adds to its prize, be it negative or not.
func (r *Relaxation) priceAll(reduced []int64) []int64 {
	reduced = r.reduce(reduced, r.arcs)
	// A group that no arc enters lifts the bound above any tour.
	entry := slices.Repeat([]int64{largestDual}, r.Groups())
	for j, a := range r.arcs {
		g := r.nodes[a.Head].Group
		entry[g] = min(entry[g], reduced[j])
	}
	var bound int64
	for g, least := range entry {
		if least < -largestDual {
			return reduced
		}
		bound += r.now.prize[g] + least
	}
	for _, c := range r.now.rows {
		bound += c.dual * c.side()
	}
	if bound <= r.bound {
		return reduced
	}
	r.bound, r.best = bound, r.now.clone()
	for g, least := range entry {
		r.best.prize[g] += least
	}
	for j := range r.arcs {
		a := &r.arcs[j]
		a.Reduced = reduced[j] - entry[r.nodes[a.Head].Group]
	}
	return reduced
}
