package lp

import (
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

const (
	// pivotShare is the least size of a pivot against the largest entry of its column.
	pivotShare = 0.1
	// leastPivot is the size below which a column counts as dependent.
	leastPivot = 1e-9
	// pivotsTried is how many rows and columns compete for one pivot.
	pivotsTried = 4
)

// elimination is the part of the basis that is not factored yet. Values are kept
// by column, since cuts make rows long and columns stay short.
type elimination struct {
	columns      [][]term
	patterns     [][]int32 // each row's columns; some may have left
	rowsByCount  buckets
	colsByCount  buckets
	rowCount     []int32
	slotOfColumn []int32
	multiplier   []float64 // by row, for the pivot under way
	seen         []int32   // by row
	stamp        int32
}

// buckets keeps items in linked lists by their count.
type buckets struct{ next, previous []int32 }

// reset makes room for n items. List heads follow them.
func (b *buckets) reset(n int) {
	b.next, b.previous = scratch.Zeroed(b.next, 2*n+1), scratch.Zeroed(b.previous, 2*n+1)
	for i := range b.next {
		b.next[i], b.previous[i] = int32(i), int32(i)
	}
}

func (b *buckets) head(count int) int32 { return int32(len(b.next)/2 + count) }

func (b *buckets) remove(i int32) {
	b.next[b.previous[i]], b.previous[b.next[i]] = b.next[i], b.previous[i]
}

func (b *buckets) move(i int32, count int) {
	b.remove(i)
	head := b.head(count)
	b.next[i], b.previous[i] = b.next[head], head
	b.previous[b.next[head]], b.next[head] = i, i
}

// factor factors the basic variables' columns. If it returns false they were
// dependent: varAt lists a largest independent set, and slotOfRow is -1 for the rows left over.
func (f *factors) factor(vars []variable, rows [][]Entry) bool {
	m := len(rows)
	f.size, f.rowAt, f.varAt, f.inverse, f.retired = m, f.rowAt[:0], f.varAt[:0], f.inverse[:0], f.retired[:0]
	f.slotOfRow, f.lBusy = scratch.Zeroed(f.slotOfRow, m), f.lBusy[:0]
	for i := range f.slotOfRow {
		f.slotOfRow[i] = -1
	}
	f.lColumns.reset()
	f.uRows.reset()
	f.etas.reset()
	f.slotOfColumn = scratch.Zeroed(f.slotOfColumn, len(vars))
	for j := range vars {
		if v := &vars[j]; v.Basic && v.row >= 0 {
			for _, e := range rows[v.row][1:] {
				if vars[e.Index].Basic {
					f.uRows.terms = append(f.uRows.terms, term{e.Index, float64(e.Value)})
				}
			}
			f.record(v.row, int32(j), -1)
		}
	}
	basics := f.load(vars)
	for len(f.rowAt) < m {
		row, column := f.choosePivot()
		if row < 0 {
			return false
		}
		f.eliminate(row, column, basics)
	}
	for i := range f.lColumns.terms {
		t := &f.lColumns.terms[i]
		t.index = f.slotOfRow[t.index]
	}
	for i := range f.uRows.terms {
		t := &f.uRows.terms[i]
		t.index = f.slotOfColumn[t.index]
	}
	f.lRows.transposeOf(&f.lColumns)
	f.uColumns.transposeOf(&f.uRows)
	return true
}

func (f *factors) record(row, j int32, pivot float64) {
	f.slotOfRow[row], f.slotOfColumn[j] = int32(len(f.rowAt)), int32(len(f.rowAt))
	f.rowAt, f.varAt, f.inverse = append(f.rowAt, row), append(f.varAt, j), append(f.inverse, 1/pivot)
	f.lColumns.endLine()
	if len(f.lColumns.line(len(f.rowAt)-1)) > 0 {
		f.lBusy = append(f.lBusy, f.slotOfRow[row])
	}
	f.uRows.endLine()
}

// load copies the basic columns, without the rows that are done, and returns their variables.
func (f *factors) load(vars []variable) (basics []int32) {
	m := f.size
	for len(f.columns) < m {
		f.columns, f.patterns = append(f.columns, nil), append(f.patterns, nil)
	}
	for i := range m {
		f.patterns[i] = f.patterns[i][:0]
	}
	f.rowsByCount.reset(m)
	f.colsByCount.reset(m)
	f.rowCount, f.multiplier, f.seen, f.stamp = scratch.Zeroed(f.rowCount, m), scratch.Zeroed(f.multiplier, m), scratch.Zeroed(f.seen, m), 0
	basics = make([]int32, 0, m)
	for j := range vars {
		if !vars[j].Basic || vars[j].row >= 0 {
			continue
		}
		c := int32(len(basics))
		column := f.columns[c][:0]
		for _, e := range vars[j].entries {
			if f.slotOfRow[e.Index] < 0 {
				column = append(column, term{e.Index, float64(e.Value)})
				f.patterns[e.Index] = append(f.patterns[e.Index], c)
			}
		}
		f.columns[c], basics = column, append(basics, int32(j))
		f.colsByCount.move(c, len(column))
	}
	for i := range int32(m) {
		f.rowCount[i] = int32(len(f.patterns[i]))
		if f.slotOfRow[i] < 0 {
			f.rowsByCount.move(i, int(f.rowCount[i]))
		}
	}
	return basics
}

// choosePivot looks among the shortest rows and columns for a stable entry that makes little fill.
func (e *elimination) choosePivot() (row, column int32) {
	row = -1
	best, tried := math.MaxInt, 0
	consider := func(c, onlyRow int32) {
		var largest float64
		for _, t := range e.columns[c] {
			if size := math.Abs(t.value); size > largest {
				largest = size
			}
		}
		least := max(pivotShare*largest, leastPivot)
		for _, t := range e.columns[c] {
			if onlyRow >= 0 && t.index != onlyRow {
				continue
			}
			if fill := int(e.rowCount[t.index]-1) * (len(e.columns[c]) - 1); fill < best && math.Abs(t.value) >= least {
				best, row, column = fill, t.index, c
			}
		}
	}
	enough := func() bool {
		tried++
		return best == 0 || row >= 0 && tried >= pivotsTried
	}
	for count := 1; count <= len(e.rowCount); count++ {
		head := e.colsByCount.head(count)
		for c := e.colsByCount.next[head]; c != head; c = e.colsByCount.next[c] {
			consider(c, -1)
			if enough() {
				return row, column
			}
		}
		for r := e.rowsByCount.next[head]; r != head; r = e.rowsByCount.next[r] {
			for _, c := range e.patterns[r] {
				if n := len(e.columns[c]); n > 0 && (count-1)*(n-1) < best {
					consider(c, r)
				}
			}
			if enough() {
				return row, column
			}
		}
		if best <= count*count {
			break
		}
	}
	return row, column
}

func (f *factors) eliminate(row, column int32, basics []int32) {
	var pivot float64
	for _, t := range f.columns[column] {
		if t.index == row {
			pivot = t.value
		}
	}
	first := len(f.lColumns.terms)
	for _, t := range f.columns[column] {
		if t.index != row {
			f.lColumns.terms = append(f.lColumns.terms, term{t.index, t.value / pivot})
			f.multiplier[t.index] = t.value / pivot
			f.rowCount[t.index]--
		}
	}
	below := f.lColumns.terms[first:]
	f.columns[column] = f.columns[column][:0]
	f.rowsByCount.remove(row)
	f.colsByCount.remove(column)
	for _, c := range f.patterns[row] {
		if value := f.takeOut(c, row); value != 0 {
			f.uRows.terms = append(f.uRows.terms, term{basics[c], value})
			if len(below) > 0 {
				f.subtractPivotColumn(c, below, value)
			}
			f.colsByCount.move(c, len(f.columns[c]))
		}
	}
	for _, t := range below {
		f.multiplier[t.index] = 0
		f.rowsByCount.move(t.index, int(f.rowCount[t.index]))
	}
	f.record(row, basics[column], pivot)
}

// takeOut removes a column's entry in a row and returns it, or 0 if it has none.
func (e *elimination) takeOut(c, row int32) float64 {
	column := e.columns[c]
	for i, t := range column {
		if t.index == row {
			column[i] = column[len(column)-1]
			e.columns[c] = column[:len(column)-1]
			return t.value
		}
	}
	return 0
}

func (e *elimination) subtractPivotColumn(c int32, below []term, times float64) {
	e.stamp++
	column, stamp := e.columns[c][:0], e.stamp
	multiplier, seen := e.multiplier, e.seen
	for _, t := range e.columns[c] {
		t.value -= multiplier[t.index] * times
		seen[t.index] = stamp
		if math.Abs(t.value) > tiny {
			column = append(column, t)
		} else {
			e.rowCount[t.index]--
		}
	}
	for _, t := range below {
		if seen[t.index] != stamp {
			column = append(column, term{t.index, -t.value * times})
			e.patterns[t.index] = append(e.patterns[t.index], c)
			e.rowCount[t.index]++
		}
	}
	e.columns[c] = column
}
