package layered

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Prices split the cost of a tour, times Scale, into parts that bound it from
// any point on. They are integers, so the bounds are exact.
type Prices struct {
	Nodes []Node
	Scale int64
	// Prize is earned on entering a group. A path also earns the Potential of its last node less that of its first.
	Prize, Potential []int64
	Cuts             []Cut
	// Out lists the arcs that leave each node, by reduced cost.
	Out [][]Arc

	spans []pricedSpan
}

// Cut is a set of nodes, with the prize for entering it.
type Cut struct {
	Nodes day.Set
	Prize int64
	// groups lie wholly inside. required is nil, or has the groups of a required set that does.
	groups, required day.Set
}

// IsAhead reports whether a tour has yet to be inside the cut, once it has visited these groups.
func (c *Cut) IsAhead(visited day.Set) bool {
	return !c.groups.Within(visited) || c.required != nil && !c.required.Meets(visited)
}

type pricedSpan struct {
	opens, closes day.Time
	price         int64
}

// Prices returns those of the relaxation's best bound.
func (r *Relaxation) Prices() *Prices {
	p := &Prices{Nodes: r.nodes, Scale: r.scale, Prize: r.best.prize, Potential: r.best.potential, Out: make([][]Arc, len(r.nodes))}
	for _, a := range r.arcs {
		p.Out[a.Tail] = append(p.Out[a.Tail], a)
	}
	for _, out := range p.Out {
		slices.SortFunc(out, func(a, b Arc) int { return cmp.Compare(a.Reduced, b.Reduced) })
	}
	live := day.NewSet(len(r.nodes))
	for _, a := range r.arcs {
		live.Add(a.Head)
	}
	for _, c := range r.best.rows {
		switch {
		case c.dual < 0:
			p.spans = append(p.spans, pricedSpan{r.moments[c.span.first], r.moments[c.span.end], -c.dual})
		case c.dual > 0:
			p.Cuts = append(p.Cuts, Cut{c.set, c.dual, r.groupsInside(c.set, live), r.requiredInside(c.set)})
		}
	}
	return p
}

// groupsInside returns the groups whose live nodes are all in a set.
func (r *Relaxation) groupsInside(set, live day.Set) day.Set {
	inside := day.NewSet(r.Groups())
	for v := range set.All() {
		inside.Add(r.nodes[v].Group)
	}
	for v := range live.All() {
		if !set.Has(v) {
			inside.Remove(r.nodes[v].Group)
		}
	}
	return inside
}

func (r *Relaxation) requiredInside(set day.Set) day.Set {
	i := slices.IndexFunc(r.required, func(required day.Set) bool { return required.Within(set) })
	if i < 0 {
		return nil
	}
	groups := day.NewSet(r.Groups())
	for v := range r.required[i].All() {
		groups.Add(r.nodes[v].Group)
	}
	return groups
}

// Ceil returns the least cost that is not below a scaled bound.
func (p *Prices) Ceil(bound int64) graph.Cost { return unscale(bound, p.Scale) }

// TimeLeft returns the worth of the day from a moment on, which a bound has to give back.
func (p *Prices) TimeLeft(now day.Time) (worth int64) {
	for _, s := range p.spans {
		worth += s.price * max(0, s.closes-max(now, s.opens))
	}
	return worth
}
