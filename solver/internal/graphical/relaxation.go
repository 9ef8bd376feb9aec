package graphical

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
	"github.com/graphtsp/graphtsp/solver/internal/scratch"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

const (
	// firstColumns is the number of each node's cheapest arcs that the LP starts with.
	firstColumns = 4
	// firstLimit is a column's upper bound until that binds. The simplex needs one, and a tight one saves pivots.
	firstLimit = 4
	leastValue = 1e-7
	// far stands for the open side of a row.
	far = 1e5
)

var basic = lp.Basis{Basic: true}

// relaxation is one LP over a model, for one goroutine.
type relaxation struct {
	*model
	// upper is the incumbent's, and lower is proved for the walks of this node that cost less.
	upper, lower graph.Cost
	// proof, if not nil, collects the duals behind lower and behind each fixing.
	proof *proofNode
	// raised, if not nil, is called whenever lower has risen.
	raised func()
	isRoot bool

	lp       lp.LP
	open     []bool // by edge; shared with saved states, so replaced and never changed
	columns  []column
	columnOf []int32 // by edge; -1 for none
	rows     []row
	inLP     map[uint64]bool
	dropped  []*walkcuts.Cut
	cutOff   bool

	point     []float64 // by edge
	positive  []int32
	separator *walkcuts.Separator
	rng       *rand.Rand
	pricing
	entries   []lp.Entry
	newcomers [][]lp.Entry
}

type column struct {
	edge  int32
	limit float32
	age   int8 // rounds since it was basic
}

type row struct {
	*walkcuts.Cut
	age    int8 // rounds since it last bound
	served bool
}

func newRelaxation(m *model) *relaxation {
	arcs := len(m.Arcs)
	return &relaxation{
		model: m, columnOf: slices.Repeat([]int32{-1}, arcs), inLP: map[uint64]bool{}, point: make([]float64, arcs),
		separator: walkcuts.NewSeparator(m.Layout), pricing: pricing{reduced: make([]int64, arcs)},
	}
}

func (r *relaxation) seed(seed uint64) {
	r.separator.Seed(seed)
	r.rng = rand.New(rand.NewPCG(seed, 5))
}

// start sets up the root from the cheapest arcs, those that are required and those of a walk.
func (r *relaxation) start(first incumbent, seed uint64) {
	r.upper, r.isRoot, r.open = first.upper(), true, make([]bool, len(r.Arcs))
	r.seed(seed)
	for _, e := range r.edges {
		r.open[e] = true
	}
	r.Keep(r.open)
	for range r.balances() {
		r.lp.AddRow(0, 0, nil, lp.Basis{Basic: true, Weight: 1})
	}
	var edges []int32
	for _, out := range r.Out {
		byCost := slices.SortedStableFunc(slices.Values(out), func(a, b int32) int { return cmp.Compare(r.costs[a], r.costs[b]) })
		for i, a := range byCost {
			if r.open[r.Edge(a)] && (i < firstColumns || len(r.MetBy[a]) > 0 || first.passes != nil && first.passes[a] > 0) {
				edges = append(edges, r.Edge(a))
			}
		}
	}
	slices.Sort(edges)
	r.addEdges(slices.Compact(edges))
	for _, i := range r.Distinct() {
		r.demands = append(r.demands, r.separator.Meeting(i))
		r.addCut(r.demands[len(r.demands)-1], basic)
	}
}

func (r *relaxation) addEdges(edges []int32) {
	columns := make([]column, len(edges))
	for i, e := range edges {
		columns[i] = column{edge: e, limit: firstLimit}
	}
	r.addColumns(columns, make([]lp.Basis, len(edges)))
}

func (r *relaxation) addColumns(columns []column, bases []lp.Basis) {
	first := int32(len(r.columns))
	r.newcomers = scratch.Stale(r.newcomers, len(columns))
	for i, c := range columns {
		r.columnOf[c.edge], r.newcomers[i] = first+int32(i), r.newcomers[i][:0]
		if a := r.Arcs[c.edge]; r.balances() > 0 && a.Tail != a.Head {
			r.newcomers[i] = append(r.newcomers[i], lp.Entry{Index: a.Tail, Value: 1}, lp.Entry{Index: a.Head, Value: -1})
		}
	}
	for i := 0; i < len(r.rows) && len(columns) > 0; i++ {
		for _, t := range r.rows[i].Terms {
			if j := r.columnOf[t.Arc] - first; j >= 0 {
				r.newcomers[j] = append(r.newcomers[j], lp.Entry{Index: int32(r.balances() + i), Value: float32(t.Coefficient)})
			}
		}
	}
	for i, c := range columns {
		limit := float64(c.limit)
		if !r.open[c.edge] {
			limit = 0
		}
		r.lp.AddColumn(r.perturbedCost(c.edge), 0, limit, r.newcomers[i], bases[i])
	}
	r.columns = append(r.columns, columns...)
}

// addCut appends a cut as a row, unless the LP has it.
func (r *relaxation) addCut(c *walkcuts.Cut, basis lp.Basis) {
	if c.Sense == walkcuts.AtLeast && !c.Branch {
		if r.inLP[c.Key] {
			return
		}
		r.inLP[c.Key] = true
	}
	r.entries = r.entries[:0]
	for _, t := range c.Terms {
		if j := r.columnOf[t.Arc]; j >= 0 {
			r.entries = append(r.entries, lp.Entry{Index: j, Value: float32(t.Coefficient)})
		}
	}
	low, high := float64(c.Side), float64(c.Side)
	switch c.Sense {
	case walkcuts.AtLeast:
		high += far
	case walkcuts.AtMost:
		low -= far
	}
	r.lp.AddRow(low, high, r.entries, basis)
	r.rows = append(r.rows, row{Cut: c})
}

func (r *relaxation) rowVar(i int) lp.Var { return r.lp.Row(r.balances() + i) }

// cutoff is the LP's objective above which no walk is cheaper than upper, with a margin for noise.
func (r *relaxation) cutoff() float64 { return (float64(r.upper)*(1+1e-9) - 0.5) / r.unit }

// solve solves the LP and reads its point. It reports false if ctx ended.
func (r *relaxation) solve(ctx context.Context) bool {
	r.cutOff = r.lp.Solve(ctx, r.cutoff()) != lp.Optimal
	for _, e := range r.positive {
		r.point[e] = 0
	}
	r.positive = r.positive[:0]
	for j, c := range r.columns {
		if value := r.lp.Value(r.lp.Column(j)); value > leastValue {
			r.point[c.edge], r.positive = value, append(r.positive, c.edge)
		}
	}
	return ctx.Err() == nil
}

// objective is the LP's last value in cost units: a guide, not a bound.
func (r *relaxation) objective() float64 { return r.lp.Objective() * r.unit }

// closed reports whether this node holds no walk cheaper than upper.
func (r *relaxation) closed() bool { return r.lower >= r.upper }

func fraction(value float64) float64 { return value - math.Floor(value) }

func isFractional(value float64) bool { return math.Abs(value-math.Round(value)) > 1e-5 }

func (r *relaxation) fractional() bool {
	return slices.ContainsFunc(r.positive, func(e int32) bool { return isFractional(r.point[e]) })
}

// asWalk returns the point as a walk, or nil if it is none.
func (r *relaxation) asWalk() walk.Passes {
	if r.cutOff || r.fractional() {
		return nil
	}
	passes := make(walk.Passes, len(r.Arcs))
	for _, e := range r.positive {
		passes[e] = int32(math.Round(r.point[e]))
	}
	return r.Count(r.Trails(passes, true, nil))
}

// state is a solved relaxation, put away. It never changes, so goroutines may share it.
type state struct {
	open                  []bool
	columns               []column
	cuts                  []*walkcuts.Cut
	columnBasis, rowBasis []lp.Basis
}

func (r *relaxation) save() *state {
	s := &state{open: r.open, columns: slices.Clone(r.columns)}
	for j := range r.columns {
		s.columnBasis = append(s.columnBasis, r.lp.BasisOf(r.lp.Column(j)))
	}
	for i := range r.lp.Rows() {
		s.rowBasis = append(s.rowBasis, r.lp.BasisOf(r.lp.Row(i)))
	}
	for _, w := range r.rows {
		s.cuts = append(s.cuts, w.Cut)
	}
	return s
}

// load takes up a saved relaxation, with one more decision. Nothing of earlier work affects what follows.
func (r *relaxation) load(s *state, d decision) {
	r.lp.Clear()
	clear(r.inLP)
	for _, c := range r.columns {
		r.columnOf[c.edge] = -1
	}
	r.rows, r.columns, r.dropped, r.open = r.rows[:0], r.columns[:0], nil, s.open
	for _, basis := range s.rowBasis[:r.balances()] {
		r.lp.AddRow(0, 0, nil, basis)
	}
	r.addColumns(s.columns, s.columnBasis)
	for i, c := range s.cuts {
		r.addCut(c, s.rowBasis[r.balances()+i])
	}
	if d.row != nil {
		r.addCut(d.row, basic)
	}
	r.close(d.closed)
}

// close fixes edges at 0.
func (r *relaxation) close(edges []int32) {
	if len(edges) == 0 {
		return
	}
	r.open = slices.Clone(r.open)
	for _, e := range edges {
		r.open[e] = false
		if j := r.columnOf[e]; j >= 0 {
			r.lp.SetBounds(r.lp.Column(int(j)), 0, 0)
		}
	}
}
