package layered

import (
	"math"
)

// span is a run of layers, from first up to end.
type span struct{ first, end int32 }

// wholeSpan is the length of a span in the unit of share.
const wholeSpan = 1 << 16

// share returns how much of a span passes, at least, between the beginnings of service at an arc's ends.
func (n *timeGraph) share(s span, a Arc) int64 {
	from, to := &n.nodes[a.Tail], &n.nodes[a.Head]
	opens, closes := n.moments[s.first], n.moments[s.end]
	var spent int64
	switch {
	case to.Group == 0:
		if from.layer >= s.first && s.end == n.layers() {
			spent = n.Duration(from.Visit, to.Visit)
		}
	case from.layer >= s.end || to.layer < s.first:
		return 0
	case from.layer >= s.first && to.layer < s.end:
		spent = max(n.Duration(from.Visit, to.Visit), to.First-from.Last)
	default:
		spent = min(to.First, closes) - max(from.Last, opens)
	}
	return min(spent, closes-opens) * wholeSpan / (closes - opens)
}

// scaledSpan is the row of a span during the sweeps. The next sweep of the groups would undo
// most of a plain step, so each step also moves the prizes by the mean share of each group.
type scaledSpan struct {
	arcs []int32
	// excess is each arc's share less the mean of its head's group, and room is 1 less all the means.
	excess, means []float64
	room          float64
	// price is what has been added to the dual, in heats. It stays below most.
	price, most float64
}

func (s *scaling) newSpan(r *Relaxation, c *row) scaledSpan {
	row := scaledSpan{means: make([]float64, r.Groups()), room: 1, most: -float64(c.dual*wholeSpan) / r.heat}
	shares, entered := make([]float64, len(s.active)), make([]float64, r.Groups())
	for j, a := range s.active {
		g := r.nodes[a.Head].Group
		shares[j] = float64(r.share(c.span, a)) / wholeSpan
		row.means[g] += shares[j] * s.flows[j]
		entered[g] += s.flows[j]
	}
	for g := range row.means {
		row.means[g] /= entered[g] + 1e-100
		row.room -= row.means[g]
	}
	for j, a := range s.active {
		if excess := shares[j] - row.means[r.nodes[a.Head].Group]; math.Abs(excess) > 1e-9 {
			row.arcs, row.excess = append(row.arcs, int32(j)), append(row.excess, excess)
		}
	}
	return row
}

// scaleSpan takes a Newton step, and overshoots as stretch does.
func (s *scaling) scaleSpan(c *scaledSpan) {
	room, curve, skew := c.room, 1e-12, 1e-12
	for k, j := range c.arcs {
		excess := c.excess[k]
		room -= excess * s.flows[j]
		curve += excess * excess * s.flows[j]
		skew += math.Abs(excess) * s.flows[j]
	}
	// No step changes a typical flow by more than a factor of e.
	limit := min(skew/curve, 50)
	step := min(max(1.5*room/curve, -limit), limit, c.most-c.price)
	if step == 0 {
		return
	}
	c.price += step
	for k, j := range c.arcs {
		if x := step * c.excess[k]; math.Abs(x) < 0.1 {
			s.flows[j] *= 1 + x*(1+x*(0.5+x/6))
		} else {
			s.flows[j] *= math.Exp(min(x, 3))
		}
	}
}
