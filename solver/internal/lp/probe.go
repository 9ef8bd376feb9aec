package lp

type snapshot struct {
	state
	inverse []float64
	atHigh  []bool
}

// BeginProbes saves the solved program, with fresh factors, for Probe to return to.
func (p *LP) BeginProbes() {
	if !p.factored || len(p.lu.retired) > 0 {
		p.refactor()
	}
	p.refresh()
	s := &p.saved
	s.copyFrom(&p.state)
	s.inverse, s.atHigh = append(s.inverse[:0], p.lu.inverse...), s.atHigh[:0]
	for j := range p.vars {
		s.atHigh = append(s.atHigh, p.vars[j].atHigh)
	}
}

// Probe returns the objective that so many pivots reach when a basic variable
// gets other bounds, and leaves the program as it was.
func (p *LP) Probe(v Var, low, high float64, pivots int, cutoff float64) float64 {
	at := p.slotOf[v]
	if at < 0 {
		return p.objective
	}
	oldLow, oldHigh := p.vars[v].low, p.vars[v].high
	p.SetBounds(v, low, high)
	p.slots[at].low, p.slots[at].high = low, high
	for range min(pivots, maxUpdates) {
		if p.iterate(cutoff) != pivoted {
			break
		}
	}
	reached := p.objective
	p.SetBounds(v, oldLow, oldHigh)
	s, f := &p.saved, &p.lu
	p.copyFrom(&s.state)
	f.inverse, f.retired = append(f.inverse[:0], s.inverse...), f.retired[:0]
	f.uColumns.truncate(f.size)
	f.etas.truncate(0)
	for j, atHigh := range s.atHigh {
		p.vars[j].atHigh = atHigh
	}
	return reached
}

func (s *state) copyFrom(from *state) {
	s.slots, s.slotOf = append(s.slots[:0], from.slots...), append(s.slotOf[:0], from.slotOf...)
	s.reduced, s.direction = append(s.reduced[:0], from.reduced...), append(s.direction[:0], from.direction...)
	s.objective = from.objective
}
