package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Covering states a request with streets as the cheapest closed walk in a sparse digraph. Its nodes are
// the states at the stops and at the ends of the streets' pieces. An arc is a pass along a piece, or a
// shortest path that passes no other node. An open walk has one more node, which joins its end to its start.
type Covering struct {
	covering.Problem
	states []vertex // by node
	// passes has the link of each of the first arcs.
	passes []pass
}

// Covering is nil unless the request has streets.
func (p *Plan) Covering() *Covering { return p.covering }

func (p *Plan) stateCovering(ctx context.Context, r *reach) (err error) {
	it, c := p.itinerary, &Covering{}
	usable, pieces := r.usablePasses()
	nodes := digraph.Number(usable)
	c.states, c.Nodes, p.covering = nodes.Members, len(nodes.Members), c
	firstAt := map[vertex]int32{}
	for node, state := range slices.Backward(c.states) {
		firstAt[it.Place(state)] = int32(node)
	}
	for _, state := range c.states {
		c.Junction = append(c.Junction, firstAt[it.Place(state)])
	}
	arcOf := map[pass]int32{}
	for _, passes := range pieces {
		var required covering.Requirement
		for _, pass := range passes {
			cost := it.Arc(pass.tail, pass.Link, it.weights).Cost
			if _, known := arcOf[pass]; !known && cost < p.ceiling {
				arcOf[pass], c.passes = int32(len(c.Arcs)), append(c.passes, pass)
				c.Arcs = append(c.Arcs, covering.Arc{Tail: nodes.Vertex(pass.tail), Head: nodes.Vertex(pass.Head), Cost: cost})
			}
			if cost < p.ceiling {
				required.Arcs = append(required.Arcs, arcOf[pass])
			}
		}
		c.Required = append(c.Required, required)
	}
	for _, g := range it.groups {
		var required covering.Requirement
		for _, state := range g.states {
			required.Nodes = append(required.Nodes, nodes.Vertex(state))
		}
		c.Required = append(c.Required, required)
	}
	p.network, err = it.newLegNetwork(ctx, c.states, c.states, false)
	if err != nil {
		return err
	}
	if err := p.addDeadheads(ctx); err != nil {
		return err
	}
	if it.Open {
		c.addDummy(it, nodes)
	}
	return nil
}

// usablePasses returns each piece's passes that a walk may take, and the states at their ends and at the stops.
func (r *reach) usablePasses() (states digraph.Set[vertex], pieces [][]pass) {
	states, pieces = digraph.NewSet[vertex](r.Size()), make([][]pass, len(r.pieces))
	for i, piece := range r.pieces {
		for _, pass := range piece.passes {
			if r.usable(r.of(r.middles[pass])) {
				pieces[i] = append(pieces[i], pass)
				states.Add(pass.tail)
				states.Add(pass.Head)
			}
		}
	}
	for _, g := range r.itinerary.groups {
		for _, state := range g.states {
			states.Add(state)
		}
	}
	return states, pieces
}

func (c *Covering) addDummy(it *itinerary, nodes *digraph.Numbering[vertex]) {
	dummy := int32(c.Nodes)
	starts, ends := c.states, c.states
	if it.FixedStart {
		starts = it.groups[0].states
	}
	if it.FixedEnd {
		ends = it.groups[len(it.groups)-1].states
	}
	for _, state := range starts {
		c.Arcs = append(c.Arcs, covering.Arc{Tail: dummy, Head: nodes.Vertex(state)})
	}
	for _, state := range ends {
		c.Arcs = append(c.Arcs, covering.Arc{Tail: nodes.Vertex(state), Head: dummy})
	}
	c.Junction = append(c.Junction, dummy)
	c.Nodes, c.Required = c.Nodes+1, append(c.Required, covering.Requirement{Nodes: []int32{dummy}, Once: true})
}

// leastCost adds up the cheapest pass along each piece.
func (c *Covering) leastCost() (sum graph.Cost) {
	for _, required := range c.Required {
		least := graph.NoCost
		for _, a := range required.Arcs {
			least = min(least, c.Arcs[a].Cost)
		}
		sum += least % graph.NoCost
	}
	return sum
}

// addDeadheads adds the shortest paths between nodes, where no pass is as cheap.
func (p *Plan) addDeadheads(ctx context.Context) error {
	c, s := p.covering, p.newDeadheadSearch()
	cheapestPass := map[[2]int32]graph.Cost{}
	for _, a := range slices.SortedFunc(slices.Values(c.Arcs), func(a, b covering.Arc) int { return cmp.Compare(b.Cost, a.Cost) }) {
		cheapestPass[[2]int32{a.Tail, a.Head}] = a.Cost
	}
	for node := range int32(len(c.states)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, a := range s.from(node) {
			if cost, passed := cheapestPass[[2]int32{a.Tail, a.Head}]; !passed || a.Cost < cost {
				c.Arcs = append(c.Arcs, a)
			}
		}
	}
	return nil
}

// deadheadSearch is Dijkstra's algorithm, which goes on only while some path may still pass no other node.
type deadheadSearch struct {
	*Plan
	queue  *digraph.Dijkstra
	nodeAt []int32 // by vertex of the leg network
	// passed is the least distance above 0 of a node on any shortest path to a vertex, or NoCost.
	passed  []graph.Cost
	waiting []vertex // those that have been found without one
}

func (p *Plan) newDeadheadSearch() *deadheadSearch {
	size := p.network.Size()
	s := &deadheadSearch{Plan: p, queue: digraph.NewDijkstra(size), nodeAt: slices.Repeat([]int32{digraph.None}, size), passed: make([]graph.Cost, size)}
	for node, state := range p.covering.states {
		s.nodeAt[p.network.vertex(state)] = int32(node)
	}
	return s
}

// from lists the arcs from a node, by their heads. It leaves one out if a shortest path passes another node
// strictly between, which depends on the distances alone, so that a proof's checker finds the same.
func (s *deadheadSearch) from(node int32) (arcs []covering.Arc) {
	source := s.network.vertex(s.covering.states[node])
	s.queue.Restart(source)
	s.passed[source], s.waiting = graph.NoCost, append(s.waiting[:0], source)
	direct := func(v vertex) bool { return s.passed[v] >= s.queue.Distance(v) }
	for {
		v, distance := s.queue.Settle(s.ceiling)
		for len(s.waiting) > 0 && (!direct(s.waiting[0]) || s.queue.Distance(s.waiting[0]) < distance) {
			s.waiting = s.waiting[1:]
		}
		if len(s.waiting) == 0 || v == digraph.None {
			break
		}
		s.relax(v, distance)
	}
	for _, v := range s.queue.Reached {
		if s.nodeAt[v] != digraph.None && v != source && direct(v) && s.queue.Distance(v) < s.ceiling {
			arcs = append(arcs, covering.Arc{Tail: node, Head: s.nodeAt[v], Cost: s.queue.Distance(v)})
		}
	}
	slices.SortFunc(arcs, func(a, b covering.Arc) int { return cmp.Compare(a.Head, b.Head) })
	return arcs
}

func (s *deadheadSearch) relax(v vertex, distance graph.Cost) {
	passed := s.passed[v]
	if s.nodeAt[v] != digraph.None && distance > 0 {
		passed = min(passed, distance)
	}
	for _, a := range s.network.Of(v) {
		switch {
		case s.queue.Offer(a.Head, distance+a.Cost):
			s.passed[a.Head] = passed
			if passed >= distance+a.Cost {
				s.waiting = append(s.waiting, a.Head)
			}
		case distance+a.Cost == s.queue.Distance(a.Head) && passed < s.passed[a.Head] && distance+a.Cost < graph.NoCost:
			s.passed[a.Head] = passed
			s.queue.Reopen(a.Head)
		}
	}
}
