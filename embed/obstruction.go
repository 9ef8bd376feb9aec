package embed

import (
	"errors"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// The kinds of obstruction.
const (
	K5  = "K5"
	K33 = "K3,3"
)

// Obstruction is a subdivision of K5 or K3,3, which by Kuratowski's theorem no planar graph contains.
type Obstruction struct {
	// Kind is K5 or K33.
	Kind string
	// Nodes are the five or six nodes at which its paths meet, and Edges the
	// edges of those paths. Both are in ascending order.
	Nodes []graph.Node
	Edges []graph.Edge
}

// minimalObstruction drops paths from a non-planar subgraph until each is needed.
func minimalObstruction(edges *EdgeList, keep []bool) *Obstruction {
	paths := branchPaths(edges, keep)
	for i := len(paths) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(paths), i, i+1)
		if !newEmbedder(skeleton(edges, rest)).run() {
			paths = rest
		}
	}
	o := &Obstruction{Kind: K33}
	degree := map[graph.Node]int{}
	for _, path := range paths {
		for _, d := range path {
			o.Edges = append(o.Edges, d.Edge())
		}
		for _, v := range []graph.Node{edges.Tail(path[0]), edges.Head(path[len(path)-1])} {
			degree[v]++
			if degree[v] == 3 {
				o.Nodes = append(o.Nodes, v)
			}
		}
	}
	if len(o.Nodes) == 5 {
		o.Kind = K5
	}
	slices.Sort(o.Nodes)
	slices.Sort(o.Edges)
	return o
}

// branchPaths splits the kept edges into paths at every node whose degree is not two.
func branchPaths(edges *EdgeList, keep []bool) [][]graph.Dart {
	degree := make([]int32, edges.Nodes)
	both := make([]graph.Dart, edges.Nodes) // the xor of a node's darts, which yields the other of two
	for d, v := range edges.Tails {
		if keep[d/2] {
			degree[v]++
			both[v] ^= graph.Dart(d)
		}
	}
	var paths [][]graph.Dart
	for d := range graph.Dart(len(edges.Tails)) {
		if !keep[d/2] || degree[edges.Tail(d)] == 2 {
			continue
		}
		path, last := []graph.Dart{d}, d
		for degree[edges.Head(last)] == 2 {
			last = both[edges.Head(last)] ^ last.Rev()
			path = append(path, last)
		}
		if d < last.Rev() {
			paths = append(paths, path)
		}
	}
	return paths
}

// skeleton has one edge for each path.
func skeleton(edges *EdgeList, paths [][]graph.Dart) *EdgeList {
	var ends []graph.Node
	small := &EdgeList{}
	number := func(v graph.Node) graph.Node {
		if i := slices.Index(ends, v); i >= 0 {
			return graph.Node(i)
		}
		ends = append(ends, v)
		return small.AddNode()
	}
	for _, path := range paths {
		small.AddEdge(number(edges.Tail(path[0])), number(edges.Head(path[len(path)-1])))
	}
	return small
}

// Verify checks that the edges are a subdivision of the obstruction's kind in g,
// with its nodes as the corners. It shares no logic with the search.
func (o *Obstruction) Verify(g Graph) error {
	corners, degree := 6, 3
	if o.Kind == K5 {
		corners, degree = 5, 4
	}
	if o.Kind != K5 && o.Kind != K33 || len(o.Nodes) != corners {
		return fmt.Errorf("there is no obstruction %q with %d corners", o.Kind, len(o.Nodes))
	}
	at := map[graph.Node][]graph.Dart{}
	for i, e := range o.Edges {
		if e < 0 || int(e) >= g.NumEdges() || i > 0 && e <= o.Edges[i-1] {
			return fmt.Errorf("edge %d does not exist or is out of order", e)
		}
		for _, d := range []graph.Dart{e.Dart(), e.Dart().Rev()} {
			at[g.Tail(d)] = append(at[g.Tail(d)], d)
		}
	}
	joined, steps := make([]uint8, corners), 0
	for i, v := range o.Nodes {
		for _, d := range at[v] {
			j, length := o.follow(g, at, d)
			if j < 0 || j == i || joined[i]&(1<<j) != 0 {
				return fmt.Errorf("the path along edge %d does not lead to a new corner", d.Edge())
			}
			joined[i] |= 1 << j
			steps += length
		}
		if len(at[v]) != degree {
			return fmt.Errorf("node %d has %d paths, not %d", v, len(at[v]), degree)
		}
	}
	if steps != 2*len(o.Edges) {
		return errors.New("some edges lie on no path between corners")
	}
	for j := range joined {
		if o.Kind == K33 && joined[0]&(1<<j) != 0 && joined[j]&joined[0] != 0 {
			return errors.New("three corners are joined in a triangle")
		}
	}
	return nil
}

// follow returns the corner that the path starting with d reaches, or -1, and the path's length.
func (o *Obstruction) follow(g Graph, at map[graph.Node][]graph.Dart, d graph.Dart) (corner, length int) {
	for length = 1; ; length++ {
		v := g.Tail(d.Rev())
		corner = slices.Index(o.Nodes, v)
		if corner >= 0 || len(at[v]) != 2 {
			return corner, length
		}
		d = at[v][1-slices.Index(at[v], d.Rev())]
	}
}
