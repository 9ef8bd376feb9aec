package graphtsp

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/render/springs"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/stored/rotations"
)

// Annotated returns the whole map with each node's rotation, or with the edges of the obstruction marked.
func (e *Embedding) Annotated(ctx context.Context, opts WriteOptions) (*File, error) {
	if e.Rotation == nil && e.Obstruction == nil {
		return nil, fault.New(ErrRejected, "%s", e.Report.Reason)
	}
	var warnings []string
	if record.HasTour(&e.m.doc.Annotations) {
		warnings = append(warnings, "the embedding takes the place of the file's annotated tour")
	}
	file, err := e.m.annotated(ctx, opts, func(t target) (*formats.Annotations, error) {
		r, o, positions := e.Rotation, e.Obstruction, e.positions
		if t.written != nil {
			r, o = t.embedding(e.m.doc.Graph, r)
			if r == nil && o == nil {
				r, o, _ = embedGraph(t.doc.Graph)
				warnings = append(warnings, "the new format changes the graph, so it is embedded afresh")
			}
		}
		if t.written != nil && r != nil && positions != nil {
			var err error
			positions, err = springs.Even(r)
			if err != nil {
				return nil, err
			}
		}
		return embeddingAnnotations(r, o, positions), nil
	})
	if err == nil {
		file.Warnings = append(file.Warnings, warnings...)
	}
	return file, err
}

func embeddingAnnotations(r *embed.Rotation, o *embed.Obstruction, positions []graph.Point) *formats.Annotations {
	a := &formats.Annotations{}
	if o != nil {
		column := a.Edges.Add(formats.ObstructionAttr, graph.String)
		for _, e := range o.Edges {
			column.Set(int(e), o.Kind)
		}
		return a
	}
	rotations.Annotate(a, r)
	for v, p := range positions {
		a.Nodes.Add(formats.PositionAttr, graph.String).Set(v, fmt.Sprintf("[%.0f, %.0f]", p.X, p.Y))
	}
	return a
}

// embedding carries a rotation of the graph from over to the target, or with r nil finds the
// target's obstruction. An edge that became two lies beside itself. Both results are nil if that fails.
func (t target) embedding(from *graph.Graph, r *embed.Rotation) (*embed.Rotation, *embed.Obstruction) {
	g := t.doc.Graph
	if r == nil {
		_, o := embed.Planar(g)
		return nil, o
	}
	around := make([][]graph.Dart, g.NumNodes())
	for v := range graph.Node(from.NumNodes()) {
		for d := range r.Around(v) {
			var darts []graph.Dart
			if from.Open(d) || t.written.Darts == nil {
				darts = append(darts, t.dart(d))
			}
			if from.Open(d.Rev()) {
				darts = append(darts, t.dart(d.Rev()).Rev())
			}
			for _, image := range slices.Compact(darts) {
				if image >= 0 && int(image.Edge()) < g.NumEdges() {
					around[g.Tail(image)] = append(around[g.Tail(image)], image)
				}
			}
		}
	}
	carried, _ := rotations.Planar(g, around)
	return carried, nil
}

// keepRotation adds the file's own embedding to annotations that would replace it, unless it is wrong.
func (m *Map) keepRotation(a *formats.Annotations) *formats.Annotations {
	if r, _ := m.ownRotation(); r != nil {
		rotations.Annotate(a, r)
	}
	return a
}
