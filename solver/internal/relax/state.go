package relax

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
)

var basic = lp.Basis{Basic: true}

// State is a solved relaxation, put away. It never changes, so goroutines may share it.
type State struct {
	lower       graph.Cost
	unit        float64
	open        *open
	columns     []column
	cuts        []*cuts.Cut
	columnBasis []lp.Basis
	rowBasis    []lp.Basis
}

// Save puts the relaxation away.
func (r *Relaxation) Save() *State {
	s := &State{lower: r.Lower, unit: r.unit, open: r.open, columns: slices.Clone(r.columns)}
	for j := range r.columns {
		s.columnBasis = append(s.columnBasis, r.lp.BasisOf(r.lp.Column(j)))
	}
	for i := range r.lp.Rows() {
		s.rowBasis = append(s.rowBasis, r.lp.BasisOf(r.lp.Row(i)))
	}
	for _, w := range r.rows {
		s.cuts = append(s.cuts, w.cut)
	}
	return s
}

// Load takes up a saved relaxation, with one more decision. Nothing of earlier work affects what follows.
func (r *Relaxation) Load(s *State, d Decision, upper graph.Cost, seed uint64) {
	for _, w := range r.rows {
		r.recycle(w)
	}
	r.lp.Clear()
	clear(r.inLP)
	r.rows, r.columns, r.dropped = r.rows[:0], r.columns[:0], nil
	r.relistColumns()
	r.Upper, r.Lower, r.unit, r.open = upper, s.lower, s.unit, s.open
	r.separator.Seed(seed)
	r.addEquations(func(i int) lp.Basis { return s.rowBasis[i] })
	for j, c := range s.columns {
		r.addColumn(c, s.columnBasis[j])
	}
	for i, c := range s.cuts {
		r.addCut(c, s.rowBasis[r.equations()+i])
	}
	r.decide(d)
}

// Decision is one half of a branch: a row, or else whether the tour takes one leg.
type Decision struct {
	Row      *cuts.Cut
	From, To int32
	Take     bool
}

func (r *Relaxation) decide(d Decision) {
	if d.Row != nil {
		r.addCut(d.Row, basic)
		return
	}
	r.narrow(r.open.filter(func(from, to int32) bool {
		if from == d.From && to == d.To {
			return d.Take
		}
		return !d.Take || r.Group[from] != r.Group[d.From] && r.Group[to] != r.Group[d.To]
	}))
}
