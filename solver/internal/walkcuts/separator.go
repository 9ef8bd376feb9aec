package walkcuts

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	// leastConnectivityViolation is how far below one a set's outflow must be to give a cut.
	leastConnectivityViolation = 5e-3
	// leastViolation is what makes any other cut worth a row.
	leastViolation = 0.04
	// Sets come from so many orders of merging.
	mergeOrders = 4
)

// Separator holds one fractional point at a time, and the scratch to cut it off.
type Separator struct {
	builder
	point   []float64
	support *support.Graph
	arcs    []support.Arc
	// bonds lists the point's flows between atoms.
	bonds [][]bond

	parity
	tightener
	packer packer
}

// bond is the flow from an atom to a neighbour, and back.
type bond struct {
	to      int32
	out, in float32
}

// NewSeparator returns a separator for one goroutine.
func NewSeparator(l *Layout) *Separator {
	return &Separator{builder: newBuilder(l), support: support.New(l.atomOf, l.atoms, false), bonds: make([][]bond, len(l.atoms)), packer: packer{symmetric: l.Reverse != nil}}
}

// Seed fixes the random choices that follow.
func (s *Separator) Seed(seed uint64) { s.support.Seed(seed) }

// SetPoint takes a value for each edge, which it keeps, and the edges whose value is positive.
func (s *Separator) SetPoint(point []float64, positive []int32) {
	s.point, s.arcs = point, s.arcs[:0]
	for _, e := range positive {
		a, value := s.Arcs[e], point[e]/float64(s.Scale)
		if a.Tail == a.Head {
			continue
		}
		s.arcs = append(s.arcs, support.Arc{From: a.Tail, To: a.Head, Value: value, ID: e})
		if s.Reverse != nil {
			s.arcs = append(s.arcs, support.Arc{From: a.Head, To: a.Tail, Value: value, ID: s.Reverse[e]})
		}
	}
	s.support.SetPoint(s.arcs)
	for atom := range s.bonds {
		s.bonds[atom] = s.bonds[atom][:0]
	}
	for _, a := range s.arcs {
		if from, to := s.atomOf[a.From], s.atomOf[a.To]; from != to {
			s.bondOf(from, to).out += float32(a.Value)
			s.bondOf(to, from).in += float32(a.Value)
		}
	}
}

func (s *Separator) bondOf(from, to int32) *bond {
	for i := range s.bonds[from] {
		if s.bonds[from][i].to == to {
			return &s.bonds[from][i]
		}
	}
	s.bonds[from] = append(s.bonds[from], bond{to: to})
	return &s.bonds[from][len(s.bonds[from])-1]
}

// Slack is how far the point lies inside a cut. It is negative if the cut is violated.
func (s *Separator) Slack(c *Cut) float64 {
	return (c.At(s.point) - float64(c.Side)) / float64(s.Scale)
}

// Violated returns up to limit of the given cuts, those that the point lies furthest from first.
func (s *Separator) Violated(limit int, lists ...[]*Cut) []*Cut {
	type scored struct {
		cut      *Cut
		distance float64
	}
	var all []scored
	for _, list := range lists {
		for _, c := range list {
			if slack := s.Slack(c); slack < -leastViolation {
				all = append(all, scored{c, slack / c.norm})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Compare(a.distance, b.distance) })
	var best []*Cut
	for i, next := range all {
		if len(best) < limit && (i == 0 || all[i-1].cut.Key != next.cut.Key) {
			best = append(best, next.cut)
		}
	}
	return best
}

// Connectivity returns violated connectivity cuts. Where all anchors are single nodes it finds one whenever there is one.
func (s *Separator) Connectivity() (found []*Cut) {
	g := s.support
	g.BuildFlows()
	cutOff := func(anchor []int32) {
		if set := g.CutBelow(anchor, 1-leastConnectivityViolation); set != nil {
			found = append(found, s.Leaving(g.SmallerSide(set)))
		}
	}
	// Each atom becomes part of the sink after its turn. In random order that keeps the flows short.
	order := g.Rand.Perm(int(s.anchored))
	for i, atom := range order {
		if i > 0 {
			cutOff(s.atoms[atom])
		}
		g.MarkSink(s.atoms[atom], true)
	}
	if len(found) > len(order)/8 {
		return found
	}
	// A set may also take only some nodes of other anchors.
	for _, atom := range order {
		g.MarkSink(s.atoms[atom], len(s.atoms[atom]) == 1)
	}
	if len(order) > 0 && len(s.atoms[0]) > 1 {
		g.MarkSink(s.atoms[order[0]], true)
	}
	for _, anchor := range s.anchors {
		if !slices.ContainsFunc(anchor, g.InSink) {
			cutOff(anchor)
		}
	}
	return found
}

// Sets returns distinct sets that every walk leaves and that the point leaves less than limit times:
// the single anchors, those that greedy merging finds, and those of the given cuts.
func (s *Separator) Sets(limit float64, cuts []*Cut) []support.Set {
	orders := mergeOrders
	if limit <= 1 {
		orders = 1
	}
	sets := s.support.Clusters(orders, limit)
	if int(s.anchored) < len(s.atoms) {
		sets = slices.DeleteFunc(sets, func(set support.Set) bool { return !s.separates(set.Visits) })
	}
	if s.anchored > 1 {
		sets = s.support.AppendSetsOf(sets, s.atoms[:s.anchored], limit)
	}
	for _, c := range cuts {
		sets = s.support.AppendSetsOf(sets, c.Sets, limit)
	}
	return sets
}

// AppendViolatedSets adds the connectivity cuts of those sets that the point clearly leaves too seldom.
func (s *Separator) AppendViolatedSets(found []*Cut, sets []support.Set) []*Cut {
	const clearly = 0.1
	for _, set := range sets {
		if set.Leaving < 1-clearly {
			found = append(found, s.Leaving(set.Visits))
		}
	}
	return found
}

// Component returns the nodes of one piece of the point, or nil if it is all one piece.
func (s *Separator) Component(positive []int32) (nodes []int32) {
	pieces := disjoint.New(s.Nodes)
	for _, a := range positive {
		pieces.Union(s.Arcs[a].Tail, s.Arcs[a].Head)
	}
	if len(positive) == 0 {
		return nil
	}
	first := pieces.Find(s.Arcs[positive[0]].Tail)
	if !slices.ContainsFunc(positive, func(a int32) bool { return pieces.Find(s.Arcs[a].Tail) != first }) {
		return nil
	}
	for v := range int32(s.Nodes) {
		if pieces.Find(v) == first {
			nodes = append(nodes, v)
		}
	}
	return nodes
}
