package spherecut

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// grid has some diagonals, and its nodes in random order.
func grid(rng *rand.Rand, rows, columns int, diagonals float64) Graph {
	g := Graph{Streets: embed.EdgeList{Nodes: rows * columns}, States: slices.Repeat([]float64{4}, rows*columns)}
	name := rng.Perm(rows * columns)
	join := func(u, v int, wanted bool) {
		if wanted {
			g.Streets.AddEdge(graph.Node(name[u]), graph.Node(name[v]))
		}
	}
	for v := range name {
		right, below := (v+1)%columns > 0, v+columns < len(name)
		join(v, v+1, right)
		join(v, v+columns, below)
		join(v, v+columns+1, right && below && rng.Float64() < diagonals)
	}
	return g
}

// edgesOf tells for each region which edges it holds.
func edgesOf(tree *Tree, edges int) (inside [][]bool) {
	for i, r := range tree.Regions {
		holds := make([]bool, edges)
		for e := range holds {
			holds[e] = e == i || r.Left >= 0 && (inside[r.Left][e] || inside[r.Right][e])
		}
		inside = append(inside, holds)
	}
	return inside
}

// A region is a disc exactly when it and the rest each hang together through corners.
func TestRegionsAreDiscsInsideTheirNooses(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 30 {
		g := grid(rng, 3+rng.IntN(5), 3+rng.IntN(8), 0.3)
		tree, edges := Decompose(t.Context(), g, 1e9), g.Streets.NumEdges()
		rotation, _ := embed.Planar(&g.Streets)
		if !tree.Planar || len(tree.Regions) != 2*edges-1 {
			t.Fatalf("trial %d: %d regions for %d edges, planar %v", trial, len(tree.Regions), edges, tree.Planar)
		}
		for i, inside := range edgesOf(tree, edges)[:2*edges-2] {
			var noose []int32
			pieces, count := disjoint.New(edges), edges
			for d := range graph.Dart(2 * edges) {
				a, b := int32(d.Edge()), int32(rotation.Next(d).Edge())
				if inside[a] != inside[b] {
					noose = append(noose, int32(rotation.Tail(d)))
				} else if pieces.Find(a) != pieces.Find(b) {
					pieces.Union(a, b)
					count--
				}
			}
			slices.Sort(noose)
			if count != 2 || !slices.Equal(slices.Compact(noose), tree.Regions[i].Noose) {
				t.Fatalf("trial %d: region %d leaves %d pieces, and has the noose %v", trial, i, count, tree.Regions[i].Noose)
			}
		}
	}
}

// The branchwidth of a grid is its shorter side.
func TestAGridIsCutAcross(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for rows := 2; rows <= 7; rows++ {
		width := 0
		for _, r := range Decompose(t.Context(), grid(rng, rows, 20, 0), 1e9).Regions {
			width = max(width, len(r.Noose))
		}
		if width > rows+1 {
			t.Errorf("%d rows have the width %d", rows, width)
		}
	}
	if Decompose(t.Context(), grid(rng, 30, 30, 0), 1e9) != nil {
		t.Error("30 rows are not too wide")
	}
}
