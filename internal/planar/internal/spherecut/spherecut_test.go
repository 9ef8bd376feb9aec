package spherecut

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// randomPlane adds random edges to a cycle while the graph stays planar. Few repeat an edge.
func randomPlane(rng *rand.Rand, nodes, edges int) *embed.Rotation {
	g, joined := &embed.EdgeList{Nodes: nodes}, map[[2]int]bool{}
	for v := range nodes {
		g.AddEdge(graph.Node(v), graph.Node((v+1)%nodes))
	}
	for g.NumEdges() < edges {
		u, v := rng.IntN(nodes), rng.IntN(nodes)
		if u >= v || (joined[[2]int{u, v}] || v == u+1) && rng.IntN(30) > 0 {
			continue
		}
		g.AddEdge(graph.Node(u), graph.Node(v))
		if r, _ := embed.Planar(g); r == nil {
			g.Tails = g.Tails[:len(g.Tails)-2]
		}
		joined[[2]int{u, v}] = true
	}
	r, _ := embed.Planar(g)
	return r
}

// branchwidth tries every binary tree over the edges.
func branchwidth(r *embed.Rotation) int {
	all := 1<<r.NumEdges() - 1
	touches, width := make([]uint, all+1), make([]int, all+1)
	for set := 1; set <= all; set++ {
		d := graph.Edge(bits.TrailingZeros(uint(set))).Dart()
		touches[set] = touches[set&(set-1)] | 1<<r.Tail(d) | 1<<r.Head(d)
	}
	for set := 1; set <= all; set++ {
		best, rest := 0, set&(set-1)
		if rest != 0 {
			best = r.NumNodes()
		}
		for part := rest; part > 0; part = (part - 1) & rest {
			best = min(best, max(width[part], width[set^part]))
		}
		width[set] = max(best, bits.OnesCount(touches[set]&touches[all^set]))
	}
	return width[all]
}

// checked verifies that each noose is a closed curve through exactly the vertices that its edges share with the rest.
func checked(t *testing.T, r *embed.Rotation) *Decomposition {
	t.Helper()
	d, err := Decompose(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	faces, widest := r.Faces().Of, 0
	edges := make([][]graph.Edge, len(d.Nodes))
	for i, node := range d.Nodes {
		if edges[i] = []graph.Edge{graph.Edge(i)}; node.Left >= 0 {
			edges[i] = slices.Concat(edges[node.Left], edges[node.Right])
		}
		var border []graph.Dart
		for at := range graph.Dart(2 * r.NumEdges()) {
			if slices.Contains(edges[i], at.Edge()) != slices.Contains(edges[i], r.Next(at).Edge()) {
				border = append(border, at)
			}
		}
		vertices := slices.Sorted(slices.Values(node.Vertices(r)))
		if !slices.Equal(border, slices.Sorted(slices.Values(node.Noose))) || 2*len(slices.Compact(vertices)) != len(border) {
			t.Fatalf("noose %v is not the border %v", node.Noose, border)
		}
		for j := 0; j < len(node.Noose); j += 2 {
			if in, out := node.Noose[j], node.Noose[j+1]; r.Tail(in) != r.Tail(out) || faces[out] != faces[node.Noose[(j+2)%len(node.Noose)]] {
				t.Fatalf("noose %v is not a curve", node.Noose)
			}
		}
		widest = max(widest, len(vertices))
	}
	if root := edges[len(edges)-1]; len(root) != r.NumEdges() || len(d.Nodes) != 2*len(root)-1 || widest != d.Width {
		t.Fatalf("%d nodes hold %d edges at width %d, claimed as %d", len(d.Nodes), len(root), widest, d.Width)
	}
	return d
}

func TestWidthIsTheBranchwidth(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 1)), map[int]int{}
	for range 200 {
		nodes := 2 + rng.IntN(7)
		r := randomPlane(rng, nodes, min(13, nodes+rng.IntN(3*nodes)))
		want := branchwidth(r)
		if got := checked(t, r).Width; got != want {
			t.Fatalf("width %d, want %d", got, want)
		}
		seen[want]++
	}
	if seen[2] == 0 || seen[3] == 0 || seen[4] == 0 {
		t.Errorf("widths seen: %v", seen)
	}
}

func TestAGridIsAsWideAsItsSide(t *testing.T) {
	for side := graph.Node(2); side <= 9; side++ {
		g := &embed.EdgeList{Nodes: int(side * side)}
		for v := range side * (side - 1) {
			g.AddEdge(v, v+side)
			across := v%side*side + v/side
			g.AddEdge(across, across+1)
		}
		r, _ := embed.Planar(g)
		if got := checked(t, r).Width; got != int(side) {
			t.Errorf("side %d: width %d", side, got)
		}
	}
}

// Theorem 3.1.
func TestWidthIsWithinTheSquareRootBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 10 {
		if width := checked(t, randomPlane(rng, 40, 90)).Width; 2*width*width > 9*40 {
			t.Errorf("width %d on 40 vertices", width)
		}
	}
}

func TestBridgesAndLoopsAreRefused(t *testing.T) {
	for _, tails := range [][]graph.Node{{0, 1, 1, 0, 1, 2}, {0, 1, 1, 2, 2, 0, 1, 1}} {
		r, _ := embed.Planar(&embed.EdgeList{Nodes: 3, Tails: tails})
		if _, err := Decompose(t.Context(), r); err == nil {
			t.Errorf("%v was decomposed", tails)
		}
	}
}
