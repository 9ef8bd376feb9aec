// Package serving finds good walks and proves nothing. It makes a task of each
// requirement, orders the tasks by local search, and joins them by shortest paths.
package serving

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// matrixWays is the number of ways up to which local search has a matrix. Above it there is only rounding.
const matrixWays = 4000

// streetsShare is how much smaller that number is for streets that hang together, where balancing does better.
const streetsShare = 20

// way is one way to do a task: to be at a node, or to take an arc.
type way struct {
	from, to int32
	arc      int32 // -1 for a node
}

// Planner holds the tasks of one graph. Goroutines may share it.
type Planner struct {
	graph *walk.Graph
	costs []graph.Cost
	ways  []way
	// taskOf gives each way's task, and waysAt the ways that start at each node.
	taskOf []int32
	waysAt [][]int32
	tasks  int
	// space is nil where there is no matrix.
	space *localsearch.Space
	legs  *instance.Instance
}

// New returns the planner of a graph.
func New(ctx context.Context, g *walk.Graph, s instance.Settings) *Planner {
	p := &Planner{graph: g, costs: g.Costs(), waysAt: make([][]int32, g.Nodes)}
	p.listTasks()
	n := len(p.ways)
	if p.tasks < 2 || n > matrixWays || g.Streets && n > matrixWays/streetsShare && p.inDistricts() {
		return p
	}
	legs := slices.Repeat([]graph.Cost{graph.NoCost}, n*n)
	complete := parallel.Each(ctx, max(1, s.Threads), n, func() func(int) {
		paths := g.NewPaths(p.costs)
		return func(from int) {
			var own graph.Cost
			if a := p.ways[from].arc; a >= 0 {
				own = p.costs[a]
			}
			for v, distance := range paths.From(p.ways[from].to) {
				for _, to := range p.waysAt[v] {
					legs[from*n+int(to)] = min(own+distance, graph.NoCost)
				}
			}
		}
	})
	if complete {
		p.legs = instance.New(p.taskOf, legs)
		p.space = localsearch.New(p.legs, s.Seed)
	}
	return p
}

// listTasks leaves out a node to which a task on arcs leads anyway.
func (p *Planner) listTasks() {
	g := p.graph
	forced := make([]bool, g.Nodes)
	for _, r := range g.Required {
		if len(r.Arcs) > 0 {
			for _, v := range [2]int32{g.Arcs[r.Arcs[0]].Tail, g.Arcs[r.Arcs[0]].Head} {
				forced[v] = forced[v] || g.Forces(r, v)
			}
		}
	}
	add := func(w way) {
		p.waysAt[w.from] = append(p.waysAt[w.from], int32(len(p.ways)))
		p.ways, p.taskOf = append(p.ways, w), append(p.taskOf, int32(p.tasks))
	}
	for _, i := range g.Distinct() {
		r := g.Required[i]
		if len(r.Nodes)+len(r.Arcs) == 0 || len(r.Arcs) == 0 && len(r.Nodes) == 1 && forced[r.Nodes[0]] && !r.Once {
			continue
		}
		for _, v := range r.Nodes {
			add(way{v, v, -1})
		}
		for _, a := range r.Arcs {
			add(way{g.Arcs[a].Tail, g.Arcs[a].Head, a})
		}
		p.tasks++
	}
}

// inDistricts reports whether the tasks form few connected pieces.
func (p *Planner) inDistricts() bool {
	const tasksPerPiece = 20
	g, pieces, distinct := p.graph, disjoint.New(p.graph.Nodes), map[int32]bool{}
	for _, w := range p.ways {
		pieces.Union(g.JunctionOf(w.from), g.JunctionOf(w.to))
	}
	for _, w := range p.ways {
		distinct[pieces.Find(g.JunctionOf(w.from))] = true
	}
	return len(distinct)*tasksPerPiece <= p.tasks
}

// Tasks counts the tasks.
func (p *Planner) Tasks() int { return p.tasks }

// First returns a walk quickly, or nil. Only one goroutine may call it at a time.
func (p *Planner) First(ctx context.Context) walk.Passes {
	if p.space != nil {
		return p.walkOf(p.space.Improve(ctx, p.space.Nearest(), p.tasks))
	}
	return p.walkOf(p.nearest())
}

// nearest orders the tasks by the nearest neighbour. It leaves out those that it cannot reach.
func (p *Planner) nearest() (order []int32) {
	paths, done := p.graph.NewPaths(p.costs), make([]bool, p.tasks)
	for next := int32(min(0, len(p.ways)-1)); next >= 0; {
		order, done[p.taskOf[next]] = append(order, next), true
		at := p.ways[next].to
		next = -1
		for v := range paths.From(at) {
			if i := slices.IndexFunc(p.waysAt[v], func(w int32) bool { return !done[p.taskOf[w]] }); i >= 0 {
				next = p.waysAt[v][i]
				break
			}
		}
	}
	return order
}

// walkOf joins ways by shortest paths. It returns nil unless that meets all requirements.
func (p *Planner) walkOf(order []int32) walk.Passes {
	paths := p.graph.NewPaths(p.costs)
	var arcs []int32
	for i, from := range order {
		if a := p.ways[from].arc; a >= 0 {
			arcs = append(arcs, a)
		}
		to := p.ways[order[(i+1)%len(order)]].from
		for v := range paths.From(p.ways[from].to) {
			if v == to {
				arcs = paths.AppendPath(arcs, to)
				break
			}
		}
	}
	return p.graph.Count(arcs)
}

// orderOf lists the ways in which trails first do each task, and the pairs of them that one trail joins.
func (p *Planner) orderOf(trails []int32) (order []int32, joined [][2]int32) {
	done, previous, at := make([]bool, p.tasks), int32(-1), int32(-1)
	for _, a := range trails {
		arc := p.graph.Arcs[a]
		if arc.Tail != at {
			previous = -1
		}
		for _, by := range [2]int32{-1, a} {
			for _, w := range p.waysAt[arc.Tail] {
				if p.ways[w].arc != by || done[p.taskOf[w]] {
					continue
				}
				if previous >= 0 {
					joined = append(joined, [2]int32{previous, w})
				}
				order, previous, done[p.taskOf[w]] = append(order, w), w, true
			}
		}
		at = arc.Head
	}
	return order, joined
}
