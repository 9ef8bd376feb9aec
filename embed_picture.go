package graphtsp

import (
	"fmt"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/render/embedding"
	"github.com/graphtsp/graphtsp/internal/render/springs"
)

// SVG draws the map with its obstruction and any listed crossings. A planar
// graph without coordinates, or one that was to be drawn, gets straight edges
// that do not cross. Of any other graph without coordinates only the obstruction shows.
func (e *Embedding) SVG() (*File, error) {
	p := embedding.Picture{Title: "Not a planar embedding", Graph: e.m.doc.Graph, Positions: e.positions, Obstruction: e.Obstruction}
	if e.Rotation != nil {
		p.Title = fmt.Sprintf("Planar. Faces: %d", e.Report.Faces)
	} else if o := e.Report.Obstruction; o != nil {
		p.Title = "Not planar: a subdivision of " + o.Kind
	}
	if listed := e.Report.Crossings; listed != nil {
		p.Crossings = make([]embedding.Crossing, len(*listed))
		for i, c := range *listed {
			p.Crossings[i] = embedding.Crossing{Edges: c.Edges, At: graph.Point{X: c.X, Y: c.Y}}
		}
	}
	var err error
	switch {
	case p.Positions != nil || p.Graph.Placed():
	case e.Rotation != nil:
		p.Positions, err = springs.Even(e.Rotation)
	case e.Obstruction == nil:
		err = fault.New(ErrRejected, "%s", e.Report.Reason)
	}
	if err != nil {
		return nil, err
	}
	return &File{Data: p.SVG()}, nil
}
