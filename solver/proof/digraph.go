package proof

import (
	"cmp"
	"errors"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// digraph is the checker's own copy of a covering problem, which the reductions change.
type digraph struct {
	arcs []covering.Arc
	// out and in list the arcs that are left at each node.
	out, in [][]int32
	// required has the requirements that are left, and atNode and byArc their numbers.
	required      map[int32]covering.Requirement
	atNode, byArc [][]int32
	once          []bool // by node
	// settled is the cost that the reductions have taken out.
	settled graph.Cost
}

func newDigraph(p covering.Problem) *digraph {
	g := &digraph{
		arcs: make([]covering.Arc, len(p.Arcs)), out: make([][]int32, p.Nodes), in: make([][]int32, p.Nodes),
		required: map[int32]covering.Requirement{}, atNode: make([][]int32, p.Nodes), byArc: make([][]int32, len(p.Arcs)), once: make([]bool, p.Nodes),
	}
	for i, a := range p.Arcs {
		g.attach(int32(i), a)
	}
	for i, r := range p.Required {
		g.require(int32(i), r)
		for _, v := range r.Nodes {
			g.once[v] = g.once[v] || r.Once
		}
	}
	return g
}

func within(list []int32, size int) bool {
	return !slices.ContainsFunc(list, func(item int32) bool { return item < 0 || int(item) >= size })
}

func except(list []int32, items ...int32) []int32 {
	return slices.DeleteFunc(slices.Clone(list), func(item int32) bool { return slices.Contains(items, item) })
}

func (g *digraph) attach(i int32, a covering.Arc) {
	g.arcs[i], g.out[a.Tail], g.in[a.Head] = a, append(g.out[a.Tail], i), append(g.in[a.Head], i)
}

func (g *digraph) detach(i int32) {
	a := g.arcs[i]
	g.out[a.Tail], g.in[a.Head] = except(g.out[a.Tail], i), except(g.in[a.Head], i)
}

func (g *digraph) hasArc(i int32) bool {
	return within([]int32{i}, len(g.arcs)) && slices.Contains(g.out[g.arcs[i].Tail], i)
}

func (g *digraph) require(i int32, r covering.Requirement) {
	g.required[i] = r
	for _, v := range r.Nodes {
		g.atNode[v] = append(g.atNode[v], i)
	}
	for _, a := range r.Arcs {
		g.byArc[a] = append(g.byArc[a], i)
	}
}

// waive drops a requirement, which can only make the best walk cheaper.
func (g *digraph) waive(i int32) covering.Requirement {
	r := g.required[i]
	delete(g.required, i)
	for _, v := range r.Nodes {
		g.atNode[v] = except(g.atNode[v], i)
	}
	for _, a := range r.Arcs {
		g.byArc[a] = except(g.byArc[a], i)
	}
	return r
}

// replace waives some requirements for one, which takes the lowest of their numbers.
func (g *digraph) replace(old []int32, r covering.Requirement) {
	for _, i := range old {
		g.waive(i)
	}
	g.require(slices.Min(old), r)
}

// meetsAll reports whether a walk that stands still at a node meets all requirements.
func (g *digraph) meetsAll(v int32) bool { return len(g.atNode[v]) == len(g.required) }

// hasOneWay reports whether a requirement can be met in one way only.
func (g *digraph) hasOneWay(i int32) bool {
	return len(g.required[i].Nodes)+len(g.required[i].Arcs) == 1
}

func add(a, b graph.Cost) graph.Cost { return min(a+b, graph.NoCost) }

// reduce takes one step after which the best walk, with what is settled, costs no more than before.
func (g *digraph) reduce(step prooffile.Reduction) error {
	switch {
	case len(step.Bypass) == 1 && within(step.Bypass, len(g.out)):
		return g.bypass(step.Bypass[0])
	case len(step.Loop) == 1 && g.hasArc(step.Loop[0]):
		return g.settle(step.Loop[0])
	case len(step.Chain) > 2 && within(step.Chain, len(g.out)):
		return g.shorten(step.Chain)
	}
	return errors.New("it names nothing that exists")
}

// bypass joins the one arc into a node to the one arc out of it. The joined arc has the number of the first.
func (g *digraph) bypass(v int32) error {
	if len(g.in[v]) != 1 || len(g.out[v]) != 1 || g.in[v][0] == g.out[v][0] || g.once[v] || g.meetsAll(v) {
		return errors.New("a walk can do more at its node than pass through")
	}
	a, b := g.in[v][0], g.out[v][0]
	for _, i := range slices.Concat(g.atNode[v], g.byArc[b]) {
		r := g.waive(i)
		g.require(i, covering.Requirement{Nodes: except(r.Nodes, v), Arcs: append(except(r.Arcs, a, b), a)})
	}
	g.detach(a)
	g.detach(b)
	g.attach(a, covering.Arc{Tail: g.arcs[a].Tail, Head: g.arcs[b].Head, Cost: add(g.arcs[a].Cost, g.arcs[b].Cost)})
	return nil
}

// settle pays for a loop that every walk takes, and asks for its node instead.
func (g *digraph) settle(loop int32) error {
	a := g.arcs[loop]
	if a.Tail != a.Head || g.once[a.Tail] || !slices.ContainsFunc(g.byArc[loop], g.hasOneWay) {
		return errors.New("its arc is no loop that every walk takes")
	}
	g.replace(g.byArc[loop], covering.Requirement{Nodes: []int32{a.Tail}})
	g.detach(loop)
	g.settled = add(g.settled, a.Cost)
	return nil
}

// shorten applies the chain rule. A walk that comes to all nodes of a chain has the same net flow on each link.
// Either it uses them all, or it skips just one and travels the others both ways, and may as well skip the dearest.
// So the chain becomes two links: one for all but the dearest, which is required, and the dearest.
func (g *digraph) shorten(chain []int32) error {
	links, err := g.linksOf(chain)
	if err != nil {
		return err
	}
	roundTrip := func(l [2]int32) graph.Cost { return g.arcs[l[0]].Cost + g.arcs[l[1]].Cost }
	dearest := slices.MaxFunc(links, func(a, b [2]int32) int { return cmp.Compare(roundTrip(a), roundTrip(b)) })
	var rest [2]graph.Cost
	for _, l := range links {
		g.detach(l[0])
		g.detach(l[1])
		if l != dearest {
			rest = [2]graph.Cost{add(rest[0], g.arcs[l[0]].Cost), add(rest[1], g.arcs[l[1]].Cost)}
		}
	}
	link := func(l [2]int32, from, to int32, costs [2]graph.Cost) {
		g.attach(l[0], covering.Arc{Tail: from, Head: to, Cost: costs[0]})
		g.attach(l[1], covering.Arc{Tail: to, Head: from, Cost: costs[1]})
	}
	link(links[len(links)-1], chain[1], chain[len(chain)-1], [2]graph.Cost{g.arcs[dearest[0]].Cost, g.arcs[dearest[1]].Cost})
	link(links[0], chain[0], chain[1], rest)
	var visits []int32
	for _, v := range chain[1 : len(chain)-1] {
		visits = append(visits, g.atNode[v]...)
	}
	g.replace(visits, covering.Requirement{Arcs: links[0][:]})
	return nil
}

// linksOf confirms a chain, and returns the arcs forward and back of each link.
func (g *digraph) linksOf(chain []int32) ([][2]int32, error) {
	last := len(chain) - 1
	links, seen := make([][2]int32, last), map[int32]bool{chain[0]: true, chain[last]: true}
	for i, v := range chain {
		if g.once[v] || !slices.ContainsFunc(g.atNode[v], g.hasOneWay) {
			return nil, errors.New("a node of its chain is no plain stop")
		}
		if i == 0 || i == last {
			continue
		}
		before, after := chain[i-1], chain[i+1]
		links[i-1] = [2]int32{g.arcAmong(g.in[v], before, v), g.arcAmong(g.out[v], v, before)}
		links[i] = [2]int32{g.arcAmong(g.out[v], v, after), g.arcAmong(g.in[v], after, v)}
		arcs := slices.Concat(links[i-1][:], links[i][:])
		if seen[v] || before == after || len(g.in[v])+len(g.out[v]) != len(arcs) || slices.Contains(arcs, -1) {
			return nil, errors.New("its chain is no two-way run without branches")
		}
		if slices.ContainsFunc(arcs, func(a int32) bool { return len(g.byArc[a]) > 0 }) {
			return nil, errors.New("an arc of its chain meets a requirement")
		}
		seen[v] = true
	}
	return links, nil
}

// arcAmong returns the arc of a list that has these ends, or -1.
func (g *digraph) arcAmong(list []int32, tail, head int32) int32 {
	for _, a := range list {
		if g.arcs[a].Tail == tail && g.arcs[a].Head == head {
			return a
		}
	}
	return -1
}
