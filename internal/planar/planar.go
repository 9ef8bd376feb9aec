// Package planar holds the structural stages of Marx, Pilipczuk and Pilipczuk,
// "A subexponential parameterized algorithm for Directed Subset Traveling
// Salesman Problem on planar graphs". Each is a private package below this one:
// normal, canonical, cactus, pieces, contracted, spherecut and family.
//
// NooseFamily runs the stages that the algorithm itself needs. Explain also runs
// those that its proof applies to a known tour. docs/paper.md maps each lemma to
// its code and lists the departures.
package planar

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
)

// Input is a graph with its costs and stops. Its rotation may be nil.
type Input = normal.Input

// TheoremLength returns how many vertices the proof allows a noose for k stops:
// √(4.5n), where n counts three vertices for each piece and k for the tree D.
func TheoremLength(k int) int {
	return int(math.Sqrt(4.5 * float64((3*pieces.PerTerminal+1)*k)))
}

// piecesPerVertex is Claim 5.20: a noose touches at most so many pieces for each of its vertices.
const piecesPerVertex = 4

// prepare builds the canonical instance and the tree D.
func prepare(ctx context.Context, in Input) (*canonical.Instance, *contracted.Tree, error) {
	var err error
	if in.Rotation == nil {
		if in.Rotation, err = someRotation(in.Graph); err != nil {
			return nil, nil, err
		}
	}
	form, err := normal.New(ctx, in)
	if notPlanar := (*normal.NotPlanarError)(nil); errors.As(err, &notPlanar) {
		var ids []string
		for _, v := range notPlanar.Nodes {
			ids = append(ids, in.Graph.ID(v))
		}
		err = fault.New(fault.ErrInput, "the paper's algorithm needs a planar graph, but %v with corners at the nodes %s; choose other stops or a planar graph",
			notPlanar, strings.Join(ids, ", "))
	}
	if err != nil {
		return nil, nil, err
	}
	tree, err := contracted.NewTree(form)
	if err != nil {
		return nil, nil, fault.New(fault.ErrNoTour, "%v", err)
	}
	return canonical.New(form), tree, nil
}

// someRotation follows the drawing if there is one. The normal form mends a rotation that is not planar.
func someRotation(g *graph.Graph) (*embed.Rotation, error) {
	if r, err := embed.FromDrawing(g); err == nil {
		return r, nil
	}
	around := make([][]graph.Dart, g.NumNodes())
	for d := range graph.Dart(2 * g.NumEdges()) {
		around[g.Tail(d)] = append(around[g.Tail(d)], d)
	}
	return embed.NewRotation(g, func(v graph.Node) []graph.Dart { return around[v] })
}
