package relax

import (
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
)

// row is a cut in the LP. Its coefficient for an arc is tail[from] + head[to] −
// Inside: half the cut's own, plus those multiples of the equations that leave fewest entries.
type row struct {
	cut        *cuts.Cut
	masks      []cuts.Mask
	tail, head []int16 // one table in the symmetric model
	groups     []int32 // those that hold a member; the tables are zero outside them
	side       float64
	sets       [][]int32
	age        int // rounds since it last bound
	served     bool
}

func (w *row) coefficient(from, to int32) int {
	return int(w.tail[from]) + int(w.head[to]) - cuts.Inside(w.masks[from], w.masks[to])
}

type sparsifier struct {
	entries []lp.Entry
	touched []bool // by group
}

// tallyReach bounds the shift of one group's coefficients in one step.
const tallyReach = 8

func (r *Relaxation) newRow(c *cuts.Cut) *row {
	var w *row
	if last := len(r.spareRows) - 1; last >= 0 {
		w, r.spareRows = r.spareRows[last], r.spareRows[:last]
	} else {
		n := len(r.Group)
		w = &row{masks: make([]cuts.Mask, n), tail: make([]int16, n)}
		w.head = w.tail
		if !r.Symmetric {
			w.head = make([]int16, n)
		}
	}
	w.cut, w.sets, w.age, w.served, w.groups = c, nil, 0, false, w.groups[:0]
	c.Spread(w.masks)
	return w
}

func (r *Relaxation) recycle(w *row) {
	w.cut.Wipe(w.masks)
	for _, g := range w.groups {
		for _, v := range r.Members[g] {
			w.tail[v], w.head[v] = 0, 0
		}
	}
	r.spareRows = append(r.spareRows, w)
}

// addCut appends a cut as a row, unless the LP has it.
func (r *Relaxation) addCut(c *cuts.Cut, basis lp.Basis) bool {
	if r.inLP[c.Key] && !c.Branch {
		return false
	}
	r.inLP[c.Key] = true
	w := r.newRow(c)
	r.writeSparsely(w)
	low, high := w.bounds(len(r.Members))
	r.lp.AddRow(low, high, r.entries, basis)
	r.rows = append(r.rows, w)
	return true
}

// bounds gives the open side of the row a limit that no point reaches, since the LP wants one.
func (w *row) bounds(groups int) (low, high float64) {
	far := float64(groups * (w.cut.Side + 2))
	if w.cut.AtMost {
		return w.side - far, w.side
	}
	return w.side, w.side + far
}

// writeSparsely fills in the row's tables and side, and lists its entries.
func (r *Relaxation) writeSparsely(w *row) {
	if r.touched == nil {
		r.touched = make([]bool, len(r.Members))
	}
	twiceSide := w.cut.Side
	for _, m := range w.cut.Members {
		g := r.Group[m.Visit]
		if r.touched[g] {
			continue
		}
		r.touched[g], w.groups = true, append(w.groups, g)
		count := m.Mask.Count()
		twiceSide -= count
		for _, v := range r.Members[g] {
			w.tail[v] = int16((w.masks[v].Count() - count) / 2)
		}
	}
	for range 2 {
		for _, g := range w.groups {
			if shift := r.shiftToMode(w, w.tail, r.out, g); r.Symmetric {
				twiceSide += 4 * shift
			} else {
				twiceSide += 2 * shift
			}
		}
		for _, g := range w.groups {
			twiceSide += 2 * r.shiftToMode(w, w.head, r.in, g)
		}
	}
	w.side = float64(twiceSide) / 2
	r.listEntries(w)
}

// shiftToMode adds the multiple of one group's equation that zeroes most of its columns.
func (r *Relaxation) shiftToMode(w *row, table []int16, stars [][]int32, g int32) (shift int) {
	var tally [2*tallyReach + 1]int32
	var most, columns int32
	for _, v := range r.Members[g] {
		columns += int32(len(stars[v]))
	}
	for _, v := range r.Members[g] {
		for _, j := range stars[v] {
			if 2*most >= columns {
				break
			}
			if value := w.coefficient(r.columns[j].From, r.columns[j].To); -tallyReach <= value && value <= tallyReach {
				tally[tallyReach-value]++
				if tally[tallyReach-value] > most {
					shift, most = -value, most+1
				}
			}
		}
	}
	for _, v := range r.Members[g] {
		table[v] += int16(shift)
	}
	return shift
}

func (r *Relaxation) listEntries(w *row) {
	r.entries = r.entries[:0]
	list := func(star []int32, v int32) {
		for _, j := range star {
			// A column between two touched groups is listed from its tail alone.
			c := &r.columns[j]
			if value := w.coefficient(c.From, c.To); value != 0 && (c.From == v || !r.touched[r.Group[c.From]]) {
				r.entries = append(r.entries, lp.Entry{Index: j, Value: float32(value)})
			}
		}
	}
	for _, g := range w.groups {
		for _, v := range r.Members[g] {
			list(r.out[v], v)
			list(r.in[v], v)
		}
	}
	for _, g := range w.groups {
		r.touched[g] = false
	}
}
