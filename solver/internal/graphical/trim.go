package graphical

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

const (
	// idleColumns, for each node, stay in the LP however long they have been idle.
	idleColumns = 2
	// A column may go after so many rounds outside the basis. Sooner, and pricing goes in circles.
	columnPatience = 6
	// A cut that is tight but has no dual may go after so many rounds. A slack one goes at once.
	cutPatience = 3
	// droppedCuts, for each requirement, are remembered in case they are violated again.
	droppedCuts = 6
)

// trim keeps the LP small, since the cost of a pivot grows with it.
func (r *relaxation) trim() {
	dearest := r.ageColumns()
	r.remove(r.ageRow, func(j int) bool {
		return r.columns[j].age >= columnPatience && r.lp.Reduced(r.lp.Column(j)) > dearest
	})
	r.dropped = r.dropped[max(0, len(r.dropped)-droppedCuts*r.size):]
}

// ageColumns returns the reduced cost above which an idle column is one too many.
func (r *relaxation) ageColumns() float64 {
	const nearlyZero = 1e-3
	var idle []float64
	for j := range r.columns {
		c := &r.columns[j]
		if v := r.lp.Column(j); r.lp.BasisOf(v).Basic {
			c.age = 0
		} else {
			idle, c.age = append(idle, r.lp.Reduced(v)), min(c.age+1, columnPatience)
		}
	}
	keep := int(idleColumns * float64(r.Nodes))
	if len(idle) <= keep {
		return r.cutoff()
	}
	slices.Sort(idle)
	return max(idle[keep], nearlyZero)
}

// ageRow reports whether a cut is to go.
func (r *relaxation) ageRow(i int) bool {
	w, v := &r.rows[i], r.rowVar(i)
	if !r.lp.BasisOf(v).Basic {
		w.age, w.served = 0, true
		return false
	}
	w.age = min(w.age+1, cutPatience)
	if w.Branch || w.Sense == walkcuts.Exactly || w.age < cutPatience && r.lp.Value(v)-float64(w.Side) < 1e-6 {
		return false
	}
	if (w.served || !w.Halved && w.Classes == nil) && !isDemand(w.Cut) {
		r.dropped = append(r.dropped, w.Cut)
	}
	return true
}

func isDemand(c *walkcuts.Cut) bool { return c.Required != nil && !c.Halved }

// remove drops rows and columns from the LP. The functions see the LP as it was.
func (r *relaxation) remove(dropRow, dropColumn func(i int) bool) {
	goneRows, goneColumns := make([]bool, r.lp.Rows()), make([]bool, len(r.columns))
	for i := range r.rows {
		goneRows[r.balances()+i] = dropRow(i) && r.lp.BasisOf(r.rowVar(i)).Basic
	}
	for j, c := range r.columns {
		goneColumns[j] = !r.lp.BasisOf(r.lp.Column(j)).Basic && (!r.open[c.edge] || dropColumn(j))
	}
	rows, columns := r.rows[:0], r.columns[:0]
	for i, w := range r.rows {
		if goneRows[r.balances()+i] {
			delete(r.inLP, w.Key)
		} else {
			rows = append(rows, w)
		}
	}
	for j, c := range r.columns {
		r.columnOf[c.edge] = -1
		if !goneColumns[j] {
			r.columnOf[c.edge], columns = int32(len(columns)), append(columns, c)
		}
	}
	r.rows, r.columns = rows, columns
	r.lp.Remove(goneRows, goneColumns)
}
