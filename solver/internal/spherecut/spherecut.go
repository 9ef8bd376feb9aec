// Package spherecut finds a narrow branch decomposition of a connected graph. If
// the graph is planar it is a sphere-cut decomposition (Seymour and Thomas, 1994;
// Dorn, Penninkx, Bodlaender and Fomin, 2010): each region is a disc, and its
// outline a noose, which meets the drawing in vertices only.
//
// Departure: the width is not the least possible, which takes cubic time to find.
// Regions grow from single edges by greedy merging, and annealing then improves the tree.
package spherecut

import (
	"context"
	"math/rand/v2"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// Graph is what gets decomposed.
type Graph struct {
	// Streets has no loops. Its edges are the first leaves.
	Streets embed.EdgeList
	// Ties are the further leaves. Each joins a vertex of Streets to one outside
	// them, and is not drawn: it lies in the region of an edge at its first end.
	Ties [][2]int32
	// States tells for each vertex by what factor it enlarges a table when it is on a noose.
	States []float64
}

// Region is a leaf, or the union of two earlier regions.
type Region struct {
	// Left and Right are -1 for a leaf.
	Left, Right int32
	// Noose lists in ascending order the vertices that the region shares with the rest. A leaf has both its ends.
	Noose []int32
}

// Tree is a decomposition. Its regions start with the leaves and end with the whole.
type Tree struct {
	Regions []Region
	// Planar means that the regions are discs of an embedding without crossings.
	Planar bool
	// Work foresees how many pairs of states a dynamic program will look at.
	Work float64
}

const (
	greedyTries = 2
	// hope is by what factor annealing may lower the work of a greedy tree.
	hope = 10
	// The last unions cost the most, so a try that runs out of work with one region in hopelessShare left is not repeated.
	hopelessShare = 10
	// workPerRotation is how much of a program's work takes as long as trying one rotation.
	workPerRotation = 3
	// planningShare is the part of the foreseen work that may go into lowering it.
	planningShare = 0.3
	firstSweeps   = 20
)

// Decompose returns nil if it finds no tree within mostWork, and quickly when the graph is far too wide.
func Decompose(ctx context.Context, g Graph, mostWork float64) *Tree {
	rotation, planar := rotationOf(&g.Streets)
	start := newMerger(g, rotation, planar)
	start.mergeWithoutGrowth()
	var best forest
	rng, work := rand.New(rand.NewPCG(1, 1)), hope*mostWork
	for try := 0; try < greedyTries && ctx.Err() == nil; try++ {
		m := start.clone()
		if m.mergeAll(rng, work) {
			best, work = m.forest, m.spent
		} else if best.regions == nil && m.left > start.left/hopelessShare {
			break
		}
	}
	if best.regions == nil {
		return nil
	}
	for sweeps := firstSweeps; ctx.Err() == nil; sweeps *= 2 {
		// The rounds before have taken as long as this one would.
		if float64(2*sweeps*start.left*workPerRotation) > planningShare*min(work, mostWork) {
			break
		}
		best, work = best.anneal(ctx, int32(len(start.regions)), sweeps, rng)
	}
	if work > mostWork || ctx.Err() != nil {
		return nil
	}
	return best.tree(work)
}

// rotationOf returns a planar rotation if there is one. Otherwise any rotation
// will do: it draws the graph on a surface with handles, which carry the bridges.
func rotationOf(g *embed.EdgeList) (rotation *embed.Rotation, planar bool) {
	rotation, obstruction := embed.Planar(g)
	if obstruction == nil {
		return rotation, true
	}
	around := make([][]graph.Dart, g.Nodes)
	for d, tail := range g.Tails {
		around[tail] = append(around[tail], graph.Dart(d))
	}
	rotation, err := embed.NewRotation(g, func(v graph.Node) []graph.Dart { return around[v] })
	if err != nil {
		panic(err)
	}
	return rotation, false
}
