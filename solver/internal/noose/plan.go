package noose

import (
	"math/bits"
	"slices"
)

// A plan is a decomposition: the order in which groups get their last legs and
// leave the boundary. Each step takes over the tables that have its group on their boundary.
type plan struct {
	steps []step
	// width is the most groups on the boundary of a step's table.
	width int
	// work estimates the states that the plan makes.
	work float64
	// nooses means that the order came from the drawing.
	nooses bool
}

type step struct {
	group    int32
	legs     []int32 // those to groups that come later
	children []int32 // earlier steps
	boundary []int32
	// open has the rows with legs both inside and outside, and closing those whose last legs come in here.
	open, closing []int32
}

// newPlan returns the plan for an order of the groups, or nil if there is none or it is too wide for a pattern.
func newPlan(n *legSet, order []int32) *plan {
	if order == nil {
		return nil
	}
	p := &plan{steps: make([]step, len(order))}
	place, seenAt := make([]int32, n.groups), make([]int32, n.groups)
	for i, g := range order {
		place[g], seenAt[i] = int32(i), -1
	}
	legs, groups := make([]int32, 0, len(n.legs)), make([]int32, 0, 8*n.groups)
	for i, g := range order {
		s, parent := &p.steps[i], int32(len(order))
		see := func(other int32) {
			if other != g && seenAt[other] != int32(i) {
				seenAt[other], groups, parent = int32(i), append(groups, other), min(parent, place[other])
			}
		}
		for _, l := range n.at[g] {
			if other := n.legs[l].across(g); place[other] > int32(i) {
				legs = append(legs, l)
				see(other)
			}
		}
		for _, child := range s.children {
			for _, other := range p.steps[child].boundary {
				see(other)
			}
		}
		s.group, s.legs, s.boundary = g, slices.Clip(legs), slices.Clip(groups)
		legs, groups = legs[len(legs):], groups[len(groups):]
		p.width = max(p.width, len(s.boundary))
		if p.width >= maxSlots {
			return nil
		}
		if int(parent) < len(order) {
			p.steps[parent].children = append(p.steps[parent].children, int32(i))
		}
	}
	return p
}

// slots gives each group a slot that no other has in any table with it.
func (p *plan) slots() []uint8 {
	slot := make([]uint8, len(p.steps))
	for _, s := range slices.Backward(p.steps) {
		var used uint32
		for _, g := range s.boundary {
			used |= 1 << slot[g]
		}
		slot[s.group] = uint8(bits.TrailingZeros32(^used))
	}
	return slot
}

// trackRows finds each step's open and closing rows.
func (p *plan) trackRows(n *legSet) {
	total, inside := make([]int32, len(n.rows)), make([]int32, len(n.rows))
	for i := range n.legs {
		for _, t := range n.legs[i].terms {
			total[t.row]++
		}
	}
	counts := make([][]int32, len(p.steps))
	var rows []int32
	add := func(row, count int32) {
		if inside[row] == 0 {
			rows = append(rows, row)
		}
		inside[row] += count
	}
	for i := range p.steps {
		s := &p.steps[i]
		rows = rows[:0]
		for _, child := range s.children {
			for k, row := range p.steps[child].open {
				add(row, counts[child][k])
			}
		}
		for _, l := range s.legs {
			for _, t := range n.legs[l].terms {
				add(t.row, 1)
			}
		}
		slices.Sort(rows)
		s.open, s.closing, counts[i] = make([]int32, 0, len(rows)), nil, make([]int32, 0, len(rows))
		for _, row := range rows {
			if inside[row] == total[row] {
				s.closing = append(s.closing, row)
			} else {
				s.open, counts[i] = append(s.open, row), append(counts[i], inside[row])
			}
			inside[row] = 0
		}
	}
}

// columns gives each row a column that no other has in any table with it, and counts the columns.
func (p *plan) columns(n *legSet) (column []int32, count int) {
	p.trackRows(n)
	column = make([]int32, len(n.rows))
	usedAt := make([]int, len(n.rows))
	for i, s := range slices.Backward(p.steps) {
		for _, row := range s.open {
			usedAt[column[row]] = i + 1
		}
		next := 0
		for _, row := range s.closing {
			for usedAt[next] == i+1 {
				next++
			}
			column[row] = int32(next)
			next++
		}
		count = max(count, next)
	}
	return column, count
}
