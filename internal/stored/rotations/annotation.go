// Package rotations reads and writes embeddings: as annotations, as the report
// of the embed command, and as the neighbour lists of NetworkX.
package rotations

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// Annotate records each node's darts, such as [0, 5, 3].
func Annotate(a *formats.Annotations, r *embed.Rotation) {
	column := a.Nodes.Add(formats.RotationAttr, graph.String)
	var text []byte
	for v := range graph.Node(r.NumNodes()) {
		text = append(text[:0], '[')
		for d := range r.Around(v) {
			if len(text) > 1 {
				text = append(text, ", "...)
			}
			text = strconv.AppendInt(text, int64(d), 10)
		}
		column.Set(int(v), string(append(text, ']')))
	}
}

// Annotated returns the planar rotation that a file's annotations give, or nil
// if they give none. The error says why what they give is not one.
func Annotated(g *graph.Graph, a *formats.Annotations) (*embed.Rotation, error) {
	column := a.Nodes.Column(formats.RotationAttr)
	if column.Count() == 0 {
		return nil, nil
	}
	around := make([][]graph.Dart, g.NumNodes())
	for row, text := range column.All() {
		var err error
		if around[row], err = numbered(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("[], \t\r\n", r) })); err != nil {
			return nil, fmt.Errorf("at node %q, %w", g.ID(graph.Node(row)), err)
		}
	}
	return Planar(g, around)
}

// Planar builds a rotation from each node's darts. The error says why they are not a planar one.
func Planar(g *graph.Graph, around [][]graph.Dart) (*embed.Rotation, error) {
	r, err := embed.NewRotation(g, func(v graph.Node) []graph.Dart { return around[v] })
	if bad := (*embed.OrderError)(nil); errors.As(err, &bad) {
		return nil, fmt.Errorf("at node %q, dart %d %s", g.ID(bad.Node), bad.Dart, bad.Problem)
	} else if err != nil {
		return nil, err
	}
	if genus := r.Genus(); genus > 0 {
		return nil, fmt.Errorf("it has %d faces where Euler's formula asks for %d, so it needs a surface of genus %d", r.Regions()-2*genus, r.Regions(), genus)
	}
	return r, nil
}
