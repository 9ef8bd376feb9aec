package relax

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/lp"
)

const (
	// idleColumns, for each visit, stay in the LP however long they have been idle.
	idleColumns = 3
	// A column may go after so many rounds outside the basis. Sooner, and pricing goes in circles.
	columnPatience = 10
	// A cut that is tight but has no dual may go after so many rounds. A slack one goes at once.
	cutPatience = 3
	// droppedCuts, for each group, are remembered in case they are violated again.
	droppedCuts = 3
)

// trim keeps the LP small, since the cost of a pivot grows with it.
func (r *Relaxation) trim() {
	dearest := r.ageColumns()
	r.remove(r.ageRow, func(j int) bool {
		return r.columns[j].age >= columnPatience && r.lp.Reduced(r.lp.Column(j)) > dearest
	})
	r.dropped = r.dropped[max(0, len(r.dropped)-droppedCuts*len(r.Members)):]
}

// ageColumns returns the reduced cost above which an idle column is one too many.
func (r *Relaxation) ageColumns() float64 {
	const nearlyZero = 1e-3
	idle := make([]float64, 0, len(r.columns))
	for j := range r.columns {
		c := &r.columns[j]
		if v := r.lp.Column(j); r.lp.BasisOf(v).Basic {
			c.age = 0
		} else {
			idle, c.age = append(idle, r.lp.Reduced(v)), min(c.age+1, columnPatience)
		}
	}
	keep := idleColumns * len(r.Group)
	if len(idle) <= keep {
		return r.cutoff()
	}
	slices.Sort(idle)
	return max(idle[keep], nearlyZero)
}

// ageRow reports whether a cut is to go.
func (r *Relaxation) ageRow(i int) bool {
	w, v := r.rows[i], r.rowVar(i)
	w.age++
	if !r.lp.BasisOf(v).Basic {
		w.age, w.served = 0, true
		return false
	}
	if w.cut.Branch || w.age < cutPatience && r.lp.Value(v)-w.side < 1e-6 {
		return false
	}
	if w.served {
		r.dropped = append(r.dropped, w.cut)
	}
	return true
}

func (r *Relaxation) rowVar(i int) lp.Var { return r.lp.Row(r.equations() + i) }

// remove drops rows and columns from the LP. The functions see the LP as it was.
func (r *Relaxation) remove(dropRow, dropColumn func(i int) bool) {
	goneRows, goneColumns := make([]bool, r.lp.Rows()), make([]bool, len(r.columns))
	for i := range r.rows {
		goneRows[r.equations()+i] = dropRow(i) && r.lp.BasisOf(r.rowVar(i)).Basic
	}
	for j, c := range r.columns {
		goneColumns[j] = !r.lp.BasisOf(r.lp.Column(j)).Basic && (c.closed || dropColumn(j))
	}
	rows, columns := r.rows[:0], r.columns[:0]
	for i, w := range r.rows {
		if goneRows[r.equations()+i] {
			delete(r.inLP, w.cut.Key)
			r.recycle(w)
		} else {
			rows = append(rows, w)
		}
	}
	for j, c := range r.columns {
		if !goneColumns[j] {
			columns = append(columns, c)
		}
	}
	r.rows, r.columns = rows, columns
	r.lp.Remove(goneRows, goneColumns)
	r.relistColumns()
}
