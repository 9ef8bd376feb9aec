package layered

import (
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// span is a run of layers, from first up to end.
type span struct{ first, end int32 }

func (n *timeGraph) length(s span) day.Time { return n.moments[s.end] - n.moments[s.first] }

// tariff is a sum over spans of the time that passes in each, at least, between the beginnings of service at an arc's ends.
// It has the factors of the arc's whole time, of its head's first and its tail's last moment, and of 1.
type tariff struct{ whole, first, last, fixed int64 }

func (t *tariff) of(n *timeGraph, from, to *Node) int64 {
	return t.whole*max(n.Duration(from.Visit, to.Visit), to.First-from.Last) + t.first*to.First + t.last*from.Last + t.fixed
}

// crossing numbers the pairs of layers that an arc can join. The way back to the depot has one more.
func (n *timeGraph) crossing(from, to *Node) int32 {
	if to.Group == 0 {
		return (from.layer+1)*(n.layers()+1) - 1
	}
	return from.layer*(n.layers()+1) + to.layer
}

// addSpan adds to the tariff of each crossing a span's time, at a price.
func (n *timeGraph) addSpan(tariffs []tariff, s span, price int64) {
	layers, opens, closes := n.layers(), n.moments[s.first], n.moments[s.end]
	for from := range s.end {
		for to := s.first; to <= layers; to++ {
			t, leaves, enters := &tariffs[from*(layers+1)+to], from >= s.first, to < s.end
			switch {
			case leaves && (enters || s.end == layers):
				t.whole += price
			case to == layers:
			case leaves:
				t.last, t.fixed = t.last-price, t.fixed+price*closes
			case enters:
				t.first, t.fixed = t.first+price, t.fixed-price*opens
			default:
				t.fixed += price * (closes - opens)
			}
		}
	}
}

func (n *timeGraph) noTariffs() []tariff { return make([]tariff, n.layers()*(n.layers()+1)) }

// tariffs has those of the present duals, by crossing.
func (r *Relaxation) tariffs() []tariff {
	all := r.noTariffs()
	for _, c := range r.now.rows {
		if c.dual < 0 {
			r.addSpan(all, c.span, -c.dual)
		}
	}
	return all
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
	length, tariffs := float64(r.length(c.span)), r.noTariffs()
	r.addSpan(tariffs, c.span, 1)
	row := scaledSpan{means: make([]float64, r.Groups()), room: 1, most: -float64(c.dual) * length / r.heat}
	shares, entered := make([]float64, len(s.active)), make([]float64, r.Groups())
	for j, a := range s.active {
		from, to := &r.nodes[a.Tail], &r.nodes[a.Head]
		g := to.Group
		shares[j] = float64(tariffs[r.crossing(from, to)].of(r.timeGraph, from, to)) / length
		row.means[g] += shares[j] * s.flows[j]
		entered[g] += s.flows[j]
	}
	for g := range row.means {
		row.means[g] /= entered[g] + 1e-100
		row.room -= row.means[g]
	}
	row.arcs, row.excess = make([]int32, 0, len(shares)), shares[:0]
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
