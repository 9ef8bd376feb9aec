package lp

import (
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

// state is what iterations change.
type state struct {
	slots     []slot
	slotOf    []int32   // by variable; -1 if it is not basic
	reduced   []float64 // by variable
	direction []float64 // by variable; 0 if it is basic
	objective float64
}

// slot holds a basic variable. A retired slot holds zeros.
type slot struct {
	value, low, high, weight float64
	variable                 int32
}

type workspace struct {
	lanes      []lanes
	rho        []float64 // a row of the inverse
	pivotRow   []float64
	touched    []term
	candidates []candidate
	flips      []int32
	saved      snapshot
}

// refactor factors the basis afresh. Rows replace any columns that have become dependent.
func (p *LP) refactor() {
	p.unfactor()
	for !p.lu.factor(p.vars, p.rows) {
		for j := range p.vars {
			v := &p.vars[j]
			v.Basis = Basis{Basic: v.row >= 0 && p.lu.slotOfRow[v.row] < 0}
		}
		for _, j := range p.lu.varAt {
			p.vars[j].Basic = true
		}
	}
	p.factored = true
	p.slots, p.slotOf = p.slots[:0], p.slotOf[:0]
	p.growState()
	for t, j := range p.lu.varAt {
		p.slotOf[j] = int32(t)
		weight := float64(p.vars[j].Weight)
		if weight == 0 {
			weight = p.inverseRow(t)
		}
		p.slots = append(p.slots, slot{weight: weight, variable: j})
	}
}

func (p *LP) growState() {
	for len(p.slotOf) < len(p.vars) {
		p.slotOf = append(p.slotOf, -1)
	}
	n := len(p.vars)
	p.reduced, p.direction, p.pivotRow = scratch.Zeroed(p.reduced, n), scratch.Zeroed(p.direction, n), scratch.Zeroed(p.pivotRow, n)
}

// inverseRow sets rho to a slot's row of the inverse, and returns its squared length.
func (p *LP) inverseRow(slot int) (weight float64) {
	p.rho = scratch.Zeroed(p.rho, p.lu.slots())
	p.rho[slot] = 1
	p.lu.backward(p.rho, slot)
	for _, t := range p.lu.solution {
		weight += t.value * t.value
	}
	return weight
}

// refresh recomputes the duals and the values from the factors, which sheds the drift of updates.
func (p *LP) refresh() {
	p.growState()
	p.rho = scratch.Zeroed(p.rho, p.lu.slots())
	for t := range p.slots {
		if s := &p.slots[t]; s.variable >= 0 {
			v := &p.vars[s.variable]
			p.rho[t], s.low, s.high = v.cost, v.low, v.high
		}
	}
	p.lu.backward(p.rho, 0)
	p.lanes = scratch.Zeroed(p.lanes, p.lu.slots())
	p.objective = 0
	for j := range p.vars {
		if p.slotOf[j] < 0 {
			p.placeAtBound(j)
		}
	}
	p.lu.forward(p.lanes)
	for t := range p.slots {
		p.slots[t].value = -p.lanes[t].flips
	}
}

// placeAtBound prices a nonbasic variable and puts it at the bound that its reduced cost asks for.
func (p *LP) placeAtBound(j int) {
	v := &p.vars[j]
	reduced := v.cost
	for _, e := range v.entries {
		reduced -= float64(e.Value) * p.rho[p.lu.slotOfRow[e.Index]]
	}
	if reduced*v.direction() < 0 {
		if math.Abs(reduced) > DualNoise {
			v.atHigh = !v.atHigh
		} else {
			reduced = 0
		}
	}
	p.reduced[j], p.direction[j] = reduced, v.direction()
	p.objective += reduced * v.bound()
	p.addMove(v, v.bound())
}

// addMove adds what moving a nonbasic variable does to the rows.
func (p *LP) addMove(v *variable, by float64) {
	if by != 0 {
		for _, e := range v.entries {
			p.lanes[p.lu.slotOfRow[e.Index]].flips += float64(e.Value) * by
		}
	}
}
