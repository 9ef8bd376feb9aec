// Package canonical is the paper's canonical instance (Definition 5.2). Each arc of
// the normal form becomes a bunch with one lane for each shortest path between
// terminals, and each vertex a grid in which the lanes cross only if they must.
//
// An Instance keeps that implicit: the order of two lanes says where their paths
// cross (Lemma 5.5). BlowUp builds the graph itself.
package canonical

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// Instance is a canonical instance. It fills a cache, so it serves one goroutine.
type Instance struct {
	*normal.Form
	paths [][]graph.Edge
}

// New returns the canonical instance of a normal form.
func New(f *normal.Form) *Instance {
	return &Instance{f, make([][]graph.Edge, f.Terminals()*f.Terminals())}
}

// Path returns the arcs whose bunches a canonical path takes.
func (c *Instance) Path(p normal.Pair) []graph.Edge {
	i := c.Index(p)
	if c.paths[i] == nil {
		c.paths[i] = c.Lift(p)
	}
	return c.paths[i]
}

// Lane is a path's own copy of its arc number Step.
type Lane struct {
	Path normal.Pair
	Step int
}

// Bunches returns the lanes of these paths on each arc, from right to left.
func (c *Instance) Bunches(paths []normal.Pair) [][]Lane {
	bunches := make([][]Lane, c.NumEdges())
	for _, p := range paths {
		for step, arc := range c.Path(p) {
			bunches[arc] = append(bunches[arc], Lane{p, step})
		}
	}
	for _, bunch := range bunches {
		slices.SortFunc(bunch, c.Compare)
	}
	return bunches
}

// Compare orders two lanes of one bunch from right to left: by the destination
// order, in which the path that first turns right comes first, and then by the
// source order, in which the path that last came from the right does.
func (c *Instance) Compare(a, b Lane) int {
	if a == b {
		return 0
	}
	p, q := c.Path(a.Path), c.Path(b.Path)
	way := 1
	if a.Path.To == b.Path.To {
		way = -1
	}
	i, j := a.Step, b.Step
	for p[i] == q[j] {
		i, j = i+way, j+way
	}
	if way > 0 && c.Next(p[i].Dart()) == q[j].Dart() || way < 0 && !c.fromLeft(Lane{a.Path, i + 1}) {
		return -1
	}
	return 1
}

// fromLeft reports whether a lane's path came by the left arc into an in-2 out-1 vertex: the paper's e1.
func (c *Instance) fromLeft(l Lane) bool {
	path := c.Path(l.Path)
	return c.Next(path[l.Step].Dart()) == path[l.Step-1].Dart().Rev()
}
