package lp

import "github.com/graphtsp/graphtsp/solver/internal/scratch"

const (
	// maxUpdates is how many updates the factors have room for.
	maxUpdates = 400
	// tiny is the size below which a computed entry counts as zero.
	tiny = 1e-13
)

type term struct {
	index int32
	value float64
}

// lines is a sparse matrix, stored line by line.
type lines struct {
	start []int32
	terms []term
}

func (l *lines) reset()            { l.start, l.terms = append(l.start[:0], 0), l.terms[:0] }
func (l *lines) endLine()          { l.start = append(l.start, int32(len(l.terms))) }
func (l *lines) line(i int) []term { return l.terms[l.start[i]:l.start[i+1]] }

func (l *lines) truncate(n int) { l.start, l.terms = l.start[:n+1], l.terms[:l.start[n]] }

func (l *lines) transposeOf(from *lines) {
	n := len(from.start) - 1
	l.start, l.terms = scratch.Zeroed(l.start, n+2), scratch.Zeroed(l.terms, len(from.terms))
	for _, t := range from.terms {
		l.start[t.index+2]++
	}
	for i := range n {
		l.start[i+2] += l.start[i+1]
	}
	for i := range n {
		for _, t := range from.line(i) {
			l.terms[l.start[t.index+1]] = term{int32(i), t.value}
			l.start[t.index+1]++
		}
	}
	l.start = l.start[:n+1]
}

// factors hold the basis as L R U, over slots: one for each pivot, in order. An
// update retires the leaving variable's slot and appends one for the entering
// variable. So nothing is ever deleted, and truncating undoes updates.
type factors struct {
	size      int
	rowAt     []int32 // of each first slot
	slotOfRow []int32
	varAt     []int32
	inverse   []float64 // of each slot's pivot; 0 once it is retired

	lColumns, lRows lines
	uColumns, uRows lines // uRows leaves out the appended columns
	etas            lines // R, one line for each update
	retired         []int32
	lBusy           []int32 // the columns of L that are not empty

	spike, eta []term // of the update under way
	solution   []term
	elimination
}

// lanes carries the three right-hand sides of one iteration through the factors at once.
type lanes struct{ column, edge, flips float64 }

func (f *factors) slots() int { return len(f.inverse) }

// forward solves B x = b in place. b is by the first slots of the rows.
func (f *factors) forward(x []lanes) {
	for _, t := range f.lBusy {
		if v := x[t]; v.size() > 0 {
			subtractLanes(x, f.lColumns.line(int(t)), v)
		}
	}
	for e, slot := range f.retired {
		sum := x[slot]
		for _, t := range f.etas.line(e) {
			from := &x[t.index]
			sum = lanes{sum.column - t.value*from.column, sum.edge - t.value*from.edge, sum.flips - t.value*from.flips}
		}
		x[f.size+e], x[slot] = sum, lanes{}
	}
	spike, n := scratch.Stale(f.spike, len(x)), 0
	for t := range x {
		v := x[t].column
		spike[n] = term{int32(t), v}
		n += one(v*v > tiny*tiny)
	}
	f.spike = spike[:n]
	inverses, start, terms := f.inverse[:len(x)], f.uColumns.start[:len(x)+1], f.uColumns.terms
	for t := len(x) - 1; t >= 0; t-- {
		v, inverse := x[t], inverses[t]
		v = lanes{v.column * inverse, v.edge * inverse, v.flips * inverse}
		x[t] = v
		if v.size() > tiny*tiny {
			subtractLanes(x, terms[start[t]:start[t+1]], v)
		}
	}
}

func (v lanes) size() float64 { return v.column*v.column + v.edge*v.edge + v.flips*v.flips }

// one compiles to no branch. Lists of nonzeros are built with it, since a branch would often be mispredicted.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

func subtractLanes(x []lanes, line []term, by lanes) {
	for _, t := range line {
		to := &x[t.index]
		to.column -= t.value * by.column
		to.edge -= t.value * by.edge
		to.flips -= t.value * by.flips
	}
}

func subtract(x []float64, line []term, by float64) {
	for _, t := range line {
		x[t.index] -= t.value * by
	}
}

// backward solves y B = c in place, where c is zero before the slot from. y is
// by the first slots of the rows, and its nonzeros are listed in solution.
func (f *factors) backward(y []float64, from int) {
	eta := f.eta[:0]
	for t := from; t < f.size; t++ {
		if y[t] == 0 {
			continue
		}
		v := y[t] * f.inverse[t]
		y[t] = 0
		if v*v > tiny*tiny {
			y[t], eta = v, append(eta, term{int32(t), v})
			subtract(y, f.uRows.line(t), v)
		}
	}
	for t := max(from, f.size); t < len(y); t++ {
		v := y[t]
		y[t] = 0
		if f.inverse[t] == 0 {
			continue
		}
		for _, e := range f.uColumns.line(t) {
			v -= e.value * y[e.index]
		}
		v *= f.inverse[t]
		if v*v > tiny*tiny {
			y[t], eta = v, append(eta, term{int32(t), v})
		}
	}
	for e := len(f.retired) - 1; e >= 0; e-- {
		if v := y[f.size+e]; v != 0 {
			y[f.retired[e]], y[f.size+e] = v, 0
			subtract(y, f.etas.line(e), v)
		}
	}
	solution := f.solution[:0]
	for t := f.size - 1; t >= 0; t-- {
		if v := y[t]; v*v > tiny*tiny {
			solution = append(solution, term{int32(t), v})
			subtract(y, f.lRows.line(t), v)
		}
	}
	f.eta, f.solution = eta, solution
}

// update replaces a slot's column. The last backward solve must have been for
// that slot's unit vector, and the last forward solve for the new column.
func (f *factors) update(slot int, pivot float64) {
	diagonal := 1 / f.inverse[slot]
	for _, t := range f.eta {
		if int(t.index) != slot {
			f.etas.terms = append(f.etas.terms, term{t.index, -t.value * diagonal})
		}
	}
	f.etas.endLine()
	for _, t := range f.spike {
		if int(t.index) != slot {
			f.uColumns.terms = append(f.uColumns.terms, t)
		}
	}
	f.uColumns.endLine()
	f.retired = append(f.retired, int32(slot))
	f.inverse = append(f.inverse, f.inverse[slot]/pivot)
	f.inverse[slot] = 0
}

// firstTerms and addedTerms measure the work of a solve: as factored, and from updates since.
func (f *factors) firstTerms() int { return len(f.lRows.terms) + len(f.uRows.terms) + 4*f.size }

func (f *factors) addedTerms() int {
	return len(f.etas.terms) + len(f.uColumns.terms) - len(f.uRows.terms)
}
