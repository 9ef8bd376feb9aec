// Package spherecut finds a sphere-cut decomposition of least width
// (Theorem 3.2), by the ratcatcher of Seymour and Thomas (1994): it joins
// neighbouring clusters of edges for as long as the game says that the width can
// still be met. Departure: it tries many joins at once, and backs off on failure.
package spherecut

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// Decomposition is a binary tree over a graph's edges.
type Decomposition struct {
	// Nodes start with a leaf for each edge. Children come before their parent, so the root is last.
	Nodes []Node
	// Width is the most vertices on any noose.
	Width int
}

// Node is a set of edges that a noose encloses.
type Node struct {
	// Left and Right are the children, or -1 at a leaf.
	Left, Right int
	// Noose lists the corners that it passes, each as the dart clockwise of it.
	// They come in pairs: into a vertex, and out of it. The root has none.
	Noose []graph.Dart
}

// Vertices returns those that the node's noose visits in r.
func (n Node) Vertices(r *embed.Rotation) []graph.Node {
	var vertices []graph.Node
	for corners := range slices.Chunk(n.Noose, 2) {
		vertices = append(vertices, r.Tail(corners[0]))
	}
	return vertices
}

type search struct {
	*medial
	game
	// limit is the carving width sought in the medial graph, which is twice the branchwidth.
	limit  int
	failed map[pair]bool
}

// Decompose needs a connected plane graph without loops or bridges.
func Decompose(ctx context.Context, r *embed.Rotation) (*Decomposition, error) {
	s := &search{medial: newMedial(r), limit: 4, failed: map[pair]bool{}}
	for e := range s.nodes {
		s.nodes[e].Noose = s.trace(s.border[e])
		if s.nodes[e].Noose == nil {
			return nil, errors.New("a graph with a loop or a bridge has no sphere-cut decomposition")
		}
	}
	s.joinSafely()
	for ctx.Err() == nil && !s.feasible() {
		s.limit += 2
	}
	for batch := 1; s.clusters() > 1 && ctx.Err() == nil; s.joinSafely() {
		undo := s.snapshot()
		joined := s.joinSome(batch, func(m move) bool { return !s.failed[m.pair] })
		switch {
		case len(joined) == 0:
			return nil, errors.New("the ratcatcher found no clusters to join")
		case s.feasible():
			batch = 2 * len(joined)
		default:
			undo()
			batch = max(1, len(joined)/4)
			if len(joined) == 1 {
				s.failed[joined[0]] = true
			}
		}
	}
	return &Decomposition{s.nodes, s.limit / 2}, ctx.Err()
}

func (s *search) feasible() bool {
	if s.clusters() <= 3 {
		return true
	}
	links, vertices, faces := s.medial.links()
	return s.catcherWins(links, vertices, faces, s.limit)
}

// joinSafely makes the joins that need no game: a cluster that shares half of its
// border with another can be moved next to that in any carving, at no cost.
func (s *search) joinSafely() {
	safe := func(m move) bool { return m.border <= max(len(s.border[m.pair[0]]), len(s.border[m.pair[1]])) }
	for joined := true; joined; {
		joined = len(s.joinSome(math.MaxInt, safe)) > 0
	}
}

// joinSome makes up to count joins of different clusters.
func (s *search) joinSome(count int, allowed func(move) bool) []pair {
	var joined []pair
	used := map[int]bool{}
	for _, m := range s.moves(s.limit) {
		if len(joined) < count && !used[m.pair[0]] && !used[m.pair[1]] && allowed(m) && s.join(m.pair) {
			joined, used[m.pair[0]], used[m.pair[1]] = append(joined, m.pair), true, true
		}
	}
	return joined
}
