// Package streets is the street graph as the engines that work on it need it:
// the two directions of a street are one edge, and what no tour needs is gone.
package streets

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Graph has no loops and no parallel edges. Edge e has the darts 2e and 2e+1. It is only read once built.
type Graph struct {
	// Tail and Cost are indexed by dart. A closed direction costs graph.NoCost.
	Tail []int32
	Cost []graph.Cost
	// Out lists the darts that leave each vertex, closed ones too.
	Out [][]graph.Dart
	// At gives each visit's vertex, and -1 for the dummy stop of an open tour.
	At []int32
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.Out) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.Tail) / 2 }

// Head returns the vertex that a dart enters.
func (g *Graph) Head(d graph.Dart) int32 { return g.Tail[d.Rev()] }

// Sum adds costs, and gives graph.NoCost if either is that.
func Sum(a, b graph.Cost) graph.Cost { return min(a+b, graph.NoCost) }

// New keeps the distances between the visits. It drops the vertices that lie on
// no path between visits, and bypasses those with two neighbours and no visit.
func New(s *instance.Streets) *Graph {
	g := &Graph{Out: make([][]graph.Dart, s.Vertices), At: s.At}
	for _, a := range s.Arcs {
		g.connect(a.Tail, a.Head, a.Cost, graph.NoCost)
	}
	reached, reaching := g.reach(0), g.reach(1)
	for v := range int32(g.Vertices()) {
		if !reached[v] || !reaching[v] {
			g.isolate(v)
		}
	}
	g.bypassPlainVertices()
	return g.compact()
}

// connect adds an edge, or makes the one that is there cheaper.
func (g *Graph) connect(u, v int32, forward, back graph.Cost) {
	if u == v || min(forward, back) >= graph.NoCost {
		return
	}
	if len(g.Out[u]) > len(g.Out[v]) {
		u, v, forward, back = v, u, back, forward
	}
	for _, d := range g.Out[u] {
		if g.Head(d) == v {
			g.Cost[d], g.Cost[d.Rev()] = min(g.Cost[d], forward), min(g.Cost[d.Rev()], back)
			return
		}
	}
	d := graph.Dart(len(g.Tail))
	g.Tail, g.Cost = append(g.Tail, u, v), append(g.Cost, forward, back)
	g.Out[u], g.Out[v] = append(g.Out[u], d), append(g.Out[v], d.Rev())
}

// reach marks what can be reached from a visit, or with against = 1 what can reach one.
func (g *Graph) reach(against graph.Dart) []bool {
	seen := g.visited()
	stack := slices.DeleteFunc(slices.Clone(g.At), func(v int32) bool { return v < 0 })
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, d := range g.Out[v] {
			if head := g.Head(d); !seen[head] && g.Cost[d^against] < graph.NoCost {
				seen[head], stack = true, append(stack, head)
			}
		}
	}
	return seen
}

// visited marks the vertices that have a visit.
func (g *Graph) visited() []bool {
	marks := make([]bool, g.Vertices())
	for _, v := range g.At {
		if v >= 0 {
			marks[v] = true
		}
	}
	return marks
}

func (g *Graph) isolate(v int32) {
	for _, d := range g.Out[v] {
		others := g.Out[g.Head(d)]
		others[slices.Index(others, d.Rev())] = others[len(others)-1]
		g.Out[g.Head(d)] = others[:len(others)-1]
	}
	g.Out[v] = nil
}

func (g *Graph) bypassPlainVertices() {
	visited := g.visited()
	var stack []int32
	for v := range int32(g.Vertices()) {
		stack = append(stack, v)
	}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		darts := g.Out[v]
		if visited[v] || len(darts) > 2 {
			continue
		}
		g.isolate(v)
		for _, d := range darts {
			stack = append(stack, g.Head(d))
		}
		if len(darts) == 2 {
			a, b := darts[0], darts[1]
			g.connect(g.Head(a), g.Head(b), Sum(g.Cost[a.Rev()], g.Cost[b]), Sum(g.Cost[b.Rev()], g.Cost[a]))
		}
	}
}

// compact numbers afresh the vertices that have an edge or a visit.
func (g *Graph) compact() *Graph {
	c := &Graph{At: slices.Clone(g.At)}
	number := make([]int32, g.Vertices())
	for v, visited := range g.visited() {
		if visited || len(g.Out[v]) > 0 {
			number[v], c.Out = int32(len(c.Out)), append(c.Out, nil)
		}
	}
	for v, darts := range g.Out {
		for _, d := range darts {
			if !d.Reversed() {
				c.connect(number[v], number[g.Head(d)], g.Cost[d], g.Cost[d.Rev()])
			}
		}
	}
	for visit, v := range g.At {
		if v >= 0 {
			c.At[visit] = number[v]
		}
	}
	return c
}

// Within returns the graph of some edges. A visit that is on none of them keeps its vertex.
func (g *Graph) Within(kept []bool) *Graph {
	s := &instance.Streets{Vertices: g.Vertices(), At: g.At}
	for d := range graph.Dart(len(g.Tail)) {
		if kept[d.Edge()] {
			s.Arcs = append(s.Arcs, instance.StreetArc{Tail: g.Tail[d], Head: g.Head(d), Cost: g.Cost[d]})
		}
	}
	return New(s)
}

// Reversed returns the graph with each street turned round.
func (g *Graph) Reversed() *Graph {
	reversed := *g
	reversed.Cost = make([]graph.Cost, len(g.Cost))
	for d := range g.Cost {
		reversed.Cost[d] = g.Cost[d^1]
	}
	return &reversed
}
