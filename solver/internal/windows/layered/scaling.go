package layered

import (
	"math"
	"math/bits"
	"slices"
)

// In one round a potential moves by at most so many heats and so many mean legs.
const tiltHeats, tiltLegs = 1.5, 0.1

// scaling holds the flows of the active arcs while sweeps scale them. It keeps
// the changes of the duals as factors, which spares it a logarithm at each step.
type scaling struct {
	active []Arc
	flows  []float64
	// balances are by node, and cuts by row. live lists for each group its nodes that have active arcs.
	balances, cuts []crossing
	live           [][]*crossing
	// spans are by row, too.
	spans []scaledSpan
	// prizes are by group, in heats.
	prizes []float64
	// steepest limits each tilt. Without it, nodes that no active arc enters would drift off and spoil the bound.
	steepest float64
	// work is that of one sweep.
	work int64
}

// crossing lists the active arcs into and out of a node or a set.
type crossing struct {
	in, out []int32
	// raised and tilted are the products of the steps so far. The arcs in have been multiplied
	// by both, and those out by raised over tilted. A set keeps raised between least and most.
	raised, tilted, least, most float64
	// tilt is the step that would balance the crossing.
	tilt float64
	// rest is for how many sweeps a set that was slack is passed over.
	rest int
}

// index lists the arcs of each row.
func (s *scaling) index(r *Relaxation) {
	reset := func(list []crossing, n int) []crossing {
		list = slices.Grow(list[:0], n)[:n]
		for i, c := range list {
			list[i] = crossing{in: c.in[:0], out: c.out[:0], raised: 1, tilted: 1}
		}
		return list
	}
	s.balances, s.cuts, s.prizes = reset(s.balances, len(r.nodes)), reset(s.cuts, len(r.now.rows)), make([]float64, r.Groups())
	s.steepest = math.Exp(min(tiltHeats+tiltLegs*r.meanLeg/r.heat, 200))
	holds := r.setsOfNodes()
	for j, a := range s.active {
		head, tail := &s.balances[a.Head], &s.balances[a.Tail]
		head.in, tail.out = append(head.in, int32(j)), append(tail.out, int32(j))
		for w, atTail := range holds[a.Tail] {
			for word := atTail ^ holds[a.Head][w]; word != 0; word &= word - 1 {
				bit := bits.TrailingZeros64(word)
				if c := &s.cuts[w<<6+bit]; atTail>>bit&1 == 0 {
					c.in = append(c.in, int32(j))
				} else {
					c.out = append(c.out, int32(j))
				}
			}
		}
	}
	s.live, s.work = make([][]*crossing, r.Groups()), 4*int64(len(s.active))
	for v, n := range r.nodes {
		if c := &s.balances[v]; len(c.in)+len(c.out) > 0 {
			s.live[n.Group] = append(s.live[n.Group], c)
		}
	}
	s.spans = make([]scaledSpan, len(r.now.rows))
	for i, c := range r.now.rows {
		cut, dual := &s.cuts[i], float64(c.dual)/r.heat
		if c.set == nil {
			s.spans[i] = s.newSpan(r, &c)
		} else {
			// Arcs that are not active would soon stop a dual that rose by more than a few heats and a part of a leg.
			cut.least, cut.most = math.Exp(-min(dual, 400)/2), math.Exp(min(3+0.3*r.meanLeg/r.heat, 400)/2)
		}
		s.work += int64(len(cut.in)+len(cut.out)+len(s.spans[i].arcs)) + 20
	}
}

// sweep passes so many times over all rows.
func (s *scaling) sweep(r *Relaxation, times int) {
	r.Work += int64(times) * s.work / 4
	raised := slices.Repeat([]float64{1}, len(s.live))
	for pass := range times {
		for g, nodes := range s.live {
			raised[g] *= s.scaleGroup(nodes)
		}
		for i := range s.cuts {
			if r.now.rows[i].set != nil {
				s.scaleCut(&s.cuts[i])
			} else if pass%2 == 1 {
				s.scaleSpan(&s.spans[i])
			}
		}
	}
	for g, factor := range raised {
		s.prizes[g] += 2 * math.Log(factor)
	}
}

// settle adds the steps of the sweeps to the duals.
func (s *scaling) settle(r *Relaxation) {
	add := func(dual int64, heats float64) int64 {
		if math.IsNaN(heats) {
			return dual
		}
		return int64(min(max(float64(dual)+heats*r.heat, -largestDual), largestDual))
	}
	potentials := make([]float64, len(r.nodes))
	for i := range r.now.rows {
		c, cut := &r.now.rows[i], &s.cuts[i]
		if c.set == nil {
			length := r.length(c.span)
			c.dual = min(add(c.dual*length, s.spans[i].price), 0) / length
			for g, mean := range s.spans[i].means {
				s.prizes[g] -= mean * s.spans[i].price
			}
			continue
		}
		c.dual = add(c.dual, 2*math.Log(cut.raised))
		if c.dual <= 1 {
			c.dual = 0
		}
		shift := math.Log(cut.tilted / cut.raised)
		for _, v := range c.members {
			potentials[v] += shift
		}
	}
	for g, heats := range s.prizes {
		r.now.prize[g] = add(r.now.prize[g], heats)
	}
	for v := range s.balances {
		c := &s.balances[v]
		r.now.potential[v] = add(r.now.potential[v], potentials[v]+math.Log(c.tilted/c.raised))
	}
}

// objective is that of the smoothed dual, in heats and up to a constant.
func (s *scaling) objective() (total float64) {
	for _, prize := range s.prizes {
		total += prize
	}
	for i := range s.cuts {
		total += s.spans[i].price*s.spans[i].room + 2*math.Log(s.cuts[i].raised)
	}
	for _, flow := range s.flows {
		total -= flow
	}
	return total
}

func (s *scaling) sum(arcs []int32) float64 {
	// Several sums let the processor add at once.
	a, b, c, flows := 1e-100, 0.0, 0.0, s.flows
	for ; len(arcs) >= 3; arcs = arcs[3:] {
		a, b, c = a+flows[arcs[0]], b+flows[arcs[1]], c+flows[arcs[2]]
	}
	for _, j := range arcs {
		a += flows[j]
	}
	return a + b + c
}

func (s *scaling) multiply(arcs []int32, factor float64) {
	flows := s.flows
	for _, j := range arcs {
		flows[j] *= factor
	}
}

// stretch overshoots a small step by half, which speeds the ascent, and limits a large one.
func stretch(factor float64) float64 {
	switch {
	case factor > 1.8:
		return min(factor*1.34, 20)
	case factor < 1/1.8:
		return max(factor/1.34, 0.05)
	}
	return factor * math.Sqrt(factor)
}

// measure sets the tilt of a crossing, and returns the flow through it once it is balanced.
func (s *scaling) measure(c *crossing) float64 {
	in, out := s.sum(c.in), s.sum(c.out)
	through := math.Sqrt(in * out)
	c.tilt = stretch(through / in)
	if tilted := c.tilted * c.tilt; tilted > s.steepest {
		c.tilt = s.steepest / c.tilted
	} else if tilted*s.steepest < 1 {
		c.tilt = 1 / (s.steepest * c.tilted)
	}
	return through
}

func (s *scaling) move(c *crossing, raise float64) {
	s.multiply(c.in, raise*c.tilt)
	s.multiply(c.out, raise/c.tilt)
	c.raised *= raise
	c.tilted *= c.tilt
}

// scaleGroup balances the nodes of a group and sends one unit through them. It returns by how much it raised them.
func (s *scaling) scaleGroup(nodes []*crossing) float64 {
	var total float64
	for _, c := range nodes {
		total += s.measure(c)
	}
	raise := stretch(1 / total)
	for _, c := range nodes {
		s.move(c, raise)
	}
	return raise
}

// scaleCut also balances the set as a whole, which would take its nodes many sweeps.
func (s *scaling) scaleCut(c *crossing) {
	if c.rest > 0 {
		c.rest--
		return
	}
	through := s.measure(c)
	if through >= 1 && c.raised <= c.least*(1+1e-9) {
		c.rest = 4
		return
	}
	if len(c.in) == 0 || len(c.out) == 0 {
		c.tilt = 1
	}
	raised := c.raised * stretch(1/through)
	if raised < c.least {
		raised = c.least
	} else if raised > c.most {
		raised = c.most
	}
	s.move(c, raised/c.raised)
}
