package graphtsp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/render/springs"
	"github.com/graphtsp/graphtsp/internal/stored/rotations"
)

// EmbedOptions tune [Map.Embed]. The zero value works.
type EmbedOptions struct {
	// Check verifies the file's own rotation, or else its drawing, in place of computing one.
	Check bool
	// Rotation is a JSON file to verify in their place: an [EmbedReport], or each
	// node's neighbours clockwise, as NetworkX gives them. It implies Check.
	Rotation *formats.Source
	// Crossings lists where the edges of the map's drawing meet.
	Crossings bool
	// Draw gives the nodes of a planar graph positions, in points, at which straight edges do not cross.
	Draw bool
}

// Embedding is a map's planar rotation, or the reason that it has none.
type Embedding struct {
	Report EmbedReport
	// One of Rotation and Obstruction is nil. Both are when a check has failed.
	Rotation    *embed.Rotation
	Obstruction *embed.Obstruction

	m         *Map
	positions []graph.Point
}

// Embed finds a planar embedding, which follows the map's drawing if that is
// planar, or else an obstruction. When a check answers no, the error is
// [ErrRejected] and the embedding still has its report.
func (m *Map) Embed(ctx context.Context, opts EmbedOptions) (*Embedding, error) {
	e := &Embedding{m: m, Report: EmbedReport{Warnings: append([]string{}, m.doc.Warnings...)}}
	if opts.Crossings {
		if err := e.listCrossings(ctx); err != nil {
			return nil, err
		}
	}
	if !opts.Check && opts.Rotation == nil {
		e.Rotation, e.Obstruction, e.Report.Source = embedGraph(m.doc.Graph)
	} else if err := e.check(opts.Rotation); err != nil {
		return nil, err
	}
	if e.Report.Reason != "" {
		r, _ := embed.Planar(m.doc.Graph)
		e.Report.Planar = r != nil
		return e, fault.New(ErrRejected, "%s", e.Report.Reason)
	}
	if err := cmp.Or(e.describe(opts.Draw), stopped(ctx.Err())); err != nil {
		return nil, err
	}
	return e, nil
}

func embedGraph(g *graph.Graph) (r *embed.Rotation, o *embed.Obstruction, source string) {
	r, o = embed.Planar(g)
	if r != nil {
		if drawn, err := embed.FromDrawing(g); err == nil && drawn.Genus() == 0 {
			return drawn, nil, "drawing"
		}
	}
	return r, o, "computed"
}

// check leaves its answer in the report. It fails only when there is nothing to check.
func (e *Embedding) check(src *formats.Source) error {
	g, subject := e.m.doc.Graph, ""
	var rejection error
	switch {
	case src != nil:
		file, err := rotations.Read(*src)
		if err != nil {
			return err
		}
		e.Report.Source, subject = "file", "the rotation in "+src.Name
		e.Rotation, rejection = file.On(g)
	case e.m.doc.Annotations.Nodes.Column(formats.RotationAttr).Count() > 0:
		e.Report.Source, subject = "annotation", "the file's "+formats.RotationAttr
		e.Rotation, rejection = rotations.Annotated(g, &e.m.doc.Annotations)
	case g.Placed():
		e.Report.Source, subject = "drawing", "the drawing"
		e.Rotation, rejection = planeDrawing(g)
	default:
		return fault.At(e.m.source.Name, 0, "has no embedding to check: no %s, and no coordinates on every node; name one with EmbedOptions.Rotation, or leave out EmbedOptions.Check to compute one", formats.RotationAttr)
	}
	valid := rejection == nil
	e.Report.Valid = &valid
	if !valid {
		e.Report.Reason = fmt.Sprintf("%s is not a planar embedding: %v", subject, rejection)
	}
	return nil
}

func planeDrawing(g *graph.Graph) (*embed.Rotation, error) {
	crossings, err := embed.Crossings(g)
	if err != nil {
		return nil, err
	}
	for c := range crossings {
		return nil, fmt.Errorf("%s meets %s at %v, %v", edgeWords(g, c.A), edgeWords(g, c.B), c.At.X, c.At.Y)
	}
	return embed.FromDrawing(g)
}

func edgeWords(g *graph.Graph, e graph.Edge) string {
	source, target := g.Ends(e)
	return fmt.Sprintf("edge %d (%q to %q)", e, g.ID(source), g.ID(target))
}

func (e *Embedding) listCrossings(ctx context.Context) error {
	crossings, err := embed.Crossings(e.m.doc.Graph)
	if err != nil {
		return fault.At(e.m.source.Name, 0, "EmbedOptions.Crossings needs coordinates on every node")
	}
	list := []CrossingReport{}
	for c := range crossings {
		if len(list) == limits.Crossings || ctx.Err() != nil {
			e.Report.Warnings = append(e.Report.Warnings, fmt.Sprintf("the drawing has more crossings than the %d that are listed", len(list)))
			break
		}
		list = append(list, CrossingReport{[2]graph.Edge{c.A, c.B}, c.At.X, c.At.Y})
	}
	slices.SortStableFunc(list, func(a, b CrossingReport) int { return slices.Compare(a.Edges[:], b.Edges[:]) })
	e.Report.Crossings = &list
	return stopped(ctx.Err())
}

// describe checks the answer by its certificate, and fills in the report.
func (e *Embedding) describe(draw bool) (err error) {
	g, report := e.m.doc.Graph, &e.Report
	if o := e.Obstruction; o != nil {
		report.Obstruction = &ObstructionReport{Kind: o.Kind, Edges: o.Edges}
		for _, v := range o.Nodes {
			report.Obstruction.Nodes = append(report.Obstruction.Nodes, g.ID(v))
		}
		if draw {
			report.Warnings = append(report.Warnings, "the graph is not planar, so it gets no positions")
		}
		return o.Verify(g)
	}
	if genus := e.Rotation.Genus(); genus != 0 {
		return fmt.Errorf("the embedding that was found has genus %d", genus)
	}
	report.Planar, report.Faces, report.Rotation = true, e.Rotation.Regions(), &RotationReport{g, e.Rotation}
	report.Boundaries = &BoundariesReport{g, e.Rotation}
	if draw {
		e.positions, err = springs.Even(e.Rotation)
		report.Positions = map[string][2]float64{}
		for v, p := range e.positions {
			report.Positions[g.ID(graph.Node(v))] = [2]float64{p.X, p.Y}
		}
	}
	return err
}

// ownRotation returns the file's verified embedding, if any, and a warning when it has one that is wrong.
func (m *Map) ownRotation() (*embed.Rotation, []string) {
	r, err := rotations.Annotated(m.doc.Graph, &m.doc.Annotations)
	if err != nil {
		return nil, []string{fmt.Sprintf("the file's %s is not a planar embedding, and is not used: %v", formats.RotationAttr, err)}
	}
	return r, nil
}
