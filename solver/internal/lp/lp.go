// Package lp is a sparse dual simplex for programs whose variables and rows all
// have finite bounds, so that any basis is dual feasible after bound flips. It
// prices by steepest edge (Forrest and Goldfarb, 1992), takes long steps in the
// ratio test, and updates a Markowitz LU by the method of Forrest and Tomlin.
// Its answers are floats: a guide, never a proof.
package lp

// Entry is a coefficient, by its row or column.
type Entry struct {
	Index int32
	Value float32
}

// Basis says where a column, or the activity of a row, stands.
type Basis struct {
	Basic bool
	// Weight is the steepest-edge weight of a basic variable, or 0 if unknown.
	Weight float32
}

// variable is a column, or a row's activity: a column with one entry of −1.
type variable struct {
	cost, low, high float64
	entries         []Entry // by row
	row             int32   // -1 for a column
	atHigh          bool
	Basis
}

// LP minimises the cost of its columns. Costs should be near 1. The zero value is empty.
type LP struct {
	vars       []variable
	rows       [][]Entry // by variable
	columnVars []int32
	rowVars    []int32

	factored bool
	lu       factors
	state
	workspace

	// Pivots counts all iterations so far.
	Pivots int64
}

// Rows returns the number of rows.
func (p *LP) Rows() int { return len(p.rowVars) }

// Columns returns the number of columns.
func (p *LP) Columns() int { return len(p.columnVars) }

// AddColumn appends a column, whose entries are by row.
func (p *LP) AddColumn(cost, low, high float64, entries []Entry, basis Basis) {
	if basis.Basic {
		p.unfactor()
	}
	j := p.addVariable(variable{cost: cost, low: low, high: high, row: -1, Basis: basis})
	p.columnVars = append(p.columnVars, j)
	for _, e := range entries {
		p.link(e.Index, j, e.Value)
	}
}

// AddRow appends a row, whose entries are by column. A new cut is basic. Rows
// and columns of a saved basis must add up to one basic variable a row.
func (p *LP) AddRow(low, high float64, entries []Entry, basis Basis) {
	p.unfactor()
	i := int32(len(p.rows))
	p.rows = grow(p.rows)
	p.rows[i] = p.rows[i][:0]
	p.rowVars = append(p.rowVars, p.addVariable(variable{low: low, high: high, row: i, Basis: basis}))
	p.link(i, p.rowVars[i], -1)
	for _, e := range entries {
		p.link(i, p.columnVars[e.Index], e.Value)
	}
}

func (p *LP) addVariable(v variable) int32 {
	p.vars = grow(p.vars)
	j := len(p.vars) - 1
	v.entries = p.vars[j].entries[:0]
	p.vars[j] = v
	return int32(j)
}

// grow lengthens a slice by one, uncovering an element whose storage may be reused.
func grow[T any](s []T) []T {
	if len(s) < cap(s) {
		return s[:len(s)+1]
	}
	var zero T
	return append(s, zero)
}

func (p *LP) link(row, j int32, value float32) {
	p.rows[row] = append(p.rows[row], Entry{j, value})
	p.vars[j].entries = append(p.vars[j].entries, Entry{row, value})
}

// Clear empties the program and keeps its storage.
func (p *LP) Clear() {
	p.factored = false
	p.vars, p.rows, p.columnVars, p.rowVars = p.vars[:0], p.rows[:0], p.columnVars[:0], p.rowVars[:0]
}

// Remove drops the marked rows, which must be basic, and the marked columns,
// which must not be. The others keep their order. Either list may be nil.
func (p *LP) Remove(rows, columns []bool) {
	p.unfactor()
	newRow, newVar := make([]int32, len(p.rows)), make([]int32, len(p.vars))
	for j, gone := range columns {
		if gone {
			newVar[p.columnVars[j]] = -1
		}
	}
	for i, gone := range rows {
		if gone {
			newRow[i], newVar[p.rowVars[i]] = -1, -1
		}
	}
	p.rows, p.vars = compact(p.rows, newRow), compact(p.vars, newVar)
	for i := range p.rows {
		p.rows[i] = renumber(p.rows[i], newVar)
	}
	p.columnVars, p.rowVars = p.columnVars[:0], p.rowVars[:0]
	for j := range p.vars {
		v := &p.vars[j]
		v.entries = renumber(v.entries, newRow)
		if v.row < 0 {
			p.columnVars = append(p.columnVars, int32(j))
		} else {
			v.row, p.rowVars = newRow[v.row], append(p.rowVars, int32(j))
		}
	}
}

// compact drops the items whose place is negative, and fills in the places of the others.
func compact[T any](items []T, place []int32) []T {
	kept := 0
	for i := range items {
		if place[i] >= 0 {
			items[kept], items[i] = items[i], items[kept]
			place[i] = int32(kept)
			kept++
		}
	}
	return items[:kept]
}

func renumber(entries []Entry, place []int32) []Entry {
	kept := entries[:0]
	for _, e := range entries {
		e.Index = place[e.Index]
		if e.Index >= 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

// Var names a column or a row's activity, until the next Remove.
type Var int32

// Column names a column.
func (p *LP) Column(j int) Var { return Var(p.columnVars[j]) }

// Row names a row's activity.
func (p *LP) Row(i int) Var { return Var(p.rowVars[i]) }

// SetBounds changes the bounds of a variable for the next Solve.
func (p *LP) SetBounds(v Var, low, high float64) { p.vars[v].low, p.vars[v].high = low, high }

// Value returns a variable's value. It holds from one Solve to the next change.
func (p *LP) Value(v Var) float64 {
	if slot := p.slotOf[v]; slot >= 0 {
		return p.slots[slot].value
	}
	return p.vars[v].bound()
}

// Reduced returns a column's reduced cost or a row's dual. It holds as Value does.
func (p *LP) Reduced(v Var) float64 { return p.reduced[v] }

// Objective returns the dual objective of the last Solve.
func (p *LP) Objective() float64 { return p.objective }

// BasisOf returns what AddRow or AddColumn needs to put a variable back as it stands.
func (p *LP) BasisOf(v Var) Basis {
	if p.factored && int(v) < len(p.slotOf) {
		if slot := p.slotOf[v]; slot >= 0 {
			return Basis{true, float32(p.slots[slot].weight)}
		}
		return Basis{}
	}
	return p.vars[v].Basis
}

// unfactor moves the basis from the factors back to the variables.
func (p *LP) unfactor() {
	if p.factored {
		for j := range p.vars {
			p.vars[j].Basis = p.BasisOf(Var(j))
		}
		p.factored = false
	}
}

func (v *variable) bound() float64 {
	if v.atHigh {
		return v.high
	}
	return v.low
}

// direction is the way in which a nonbasic variable can move: 1, −1, or 0 if it is fixed.
func (v *variable) direction() float64 {
	switch {
	case v.low == v.high:
		return 0
	case v.atHigh:
		return -1
	}
	return 1
}
