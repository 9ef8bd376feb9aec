package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/costs"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// Convert returns the map in another format, with ids, attributes, coordinates,
// geometry and any annotated tour kept, and a warning for each kind of thing
// that is not. In the map's own format it returns the file as it is.
func (m *Map) Convert(ctx context.Context, opts WriteOptions) (*File, error) {
	format, err := m.outputFormat(opts.Format)
	if err != nil {
		return nil, err
	}
	if format.Name == m.format.Name {
		return &File{Data: m.source.Data}, nil
	}
	var lost []string
	if a := &m.doc.Annotations; record.HasTour(a) {
		stored, err := m.annotatedTour(ctx, VerifyOptions{})
		if err == nil {
			_, err = stored.check()
		}
		if err == nil {
			claim := stored.claim
			report := Report{Status: claim.Status, Cost: claim.Cost, LowerBound: claim.LowerBound, CostAttribute: claim.CostAttribute}
			return (&Solution{m: stored.n.m, Tour: stored.tour, Report: report}).annotated(ctx, opts, claim)
		}
		if errors.Is(err, ErrLimit) {
			return nil, err
		}
		lost = append(lost, "the annotations are left out, since "+err.Error())
	} else if len(a.Graph.Columns())+len(a.Nodes.Columns())+len(a.Edges.Columns()) > 0 {
		lost = append(lost, "the annotations are left out; for an embedding, run embed with -o in the new format")
	}
	if opts.Cost != "" {
		n, err := m.network(ctx, Travel{Cost: opts.Cost})
		if err != nil {
			return nil, err
		}
		m = n.m
	} else if m.isLayer() && m.doc.Graph.NumEdges() > m.doc.Counts["lines"] {
		lost = append(lost, "lines are cut at junctions, and each piece repeats its line's properties but the usual costs; name any other cost with WriteOptions.Cost to share it by length")
	}
	written, err := m.convert(format)
	if err != nil {
		return nil, err
	}
	changed, err := m.defaultCostChange(ctx, format, written)
	if err != nil {
		return nil, err
	}
	return &File{Data: written.Data, Warnings: slices.Concat(written.Warnings, lost, changed), Beside: written.Beside}, nil
}

// defaultCostChange warns if the new file would be priced otherwise. Formats differ
// only on weight and on letter case, so other graphs are spared the reading back.
func (m *Map) defaultCostChange(ctx context.Context, format formats.Format, written *formats.Written) ([]string, error) {
	disputed := func(c *graph.Column) bool {
		name := strings.ToLower(c.Name)
		return name == "weight" || name != c.Name && slices.Contains(usual.Costs, name)
	}
	if !slices.ContainsFunc(m.doc.Graph.EdgeAttrs.Columns(), disputed) {
		return nil, nil
	}
	back, err := readBack(ctx, format, written)
	if err != nil {
		return nil, err
	}
	before, _ := m.costs().Default()
	switch after, _ := (costs.Map{Document: back.doc}).Default(); {
	case after == before:
		return nil, nil
	case before == "":
		return []string{fmt.Sprintf("%q is no cost by default in the input, but it is in the %s file", after, format.Name)}, nil
	}
	return []string{fmt.Sprintf("%q is the cost by default in the input, but not in the %s file; name it with Travel.Cost there", before, format.Name)}, nil
}
