// Package layer makes a road network of a layer of lines. The formats only supply its features, and store its annotations.
//
// Lines are cut where they join, and each piece gives one edge for each
// direction in which it may be travelled. A layer that was written from a graph
// says so, and is read back with one edge for each feature.
package layer

import (
	"context"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// The fields that have a meaning under just this name.
const (
	sourceField = "source"
	targetField = "target"
	onewayField = "oneway"
	// nodeField is the id of the node that a point describes, in a layer of ours.
	nodeField = "node"
)

// Source is a layer as a format supplies it. Nothing changes it.
type Source struct {
	*feature.Layer
	// Origin is nil unless the layer was written from a graph.
	Origin *Origin
	// OnlyDegrees means that a layer which names no coordinate system has to be in longitude and latitude.
	OnlyDegrees bool
	// Store, if not nil, fills in a document's Annotations and Annotate.
	Store func(*Network, *formats.Document)
}

// Choice picks the layer of roads from a file that has several.
func Choice(opts formats.ReadOptions) feature.Choice {
	return feature.Choice{Layer: opts.Layer.Name, Want: feature.Lines, Option: "LayerOptions.Name"}
}

// reading is what decides the graph that a layer gives.
type reading struct {
	Source
	opts formats.ReadOptions
	// cost is the field that the user named as the cost, if it is not a usual one.
	cost string
	// earlier numbers the nodes and edges as release 1 did.
	earlier bool
}

// Read makes a document of a layer.
func Read(ctx context.Context, src Source, opts formats.ReadOptions) (*formats.Document, error) {
	return reading{Source: src, opts: opts}.document(ctx)
}

func (r reading) document(ctx context.Context) (*formats.Document, error) {
	own := slices.DeleteFunc(slices.Clone(r.Names), func(name string) bool { return strings.HasPrefix(name, formats.Prefix) })
	n := &Network{reading: r, names: fields.NewNames(own), roles: map[string]role{}}
	if err := n.build(ctx); err != nil {
		return nil, err
	}
	doc := &formats.Document{
		Graph:       n.graph,
		Costs:       n.costs,
		CostWarning: n.costWarning,
		Prohibitive: n.prohibitive,
		Counts:      n.counts(),
		Warnings:    slices.Concat(r.Warnings, n.warnings, n.ignored.List()),
		EdgeLine:    n.edgeLine,
		ForCost: func(ctx context.Context, name string) (*formats.Document, error) {
			if !n.changesWith(name) {
				return nil, nil
			}
			return reading{r.Source, r.opts, name, r.earlier}.document(ctx)
		},
	}
	if r.Store != nil {
		r.Store(n, doc)
	}
	return doc, nil
}

func (n *Network) counts() map[string]int {
	lines, points := 0, 0
	for _, f := range n.Features {
		if len(f.Lines) > 0 {
			lines++
		} else if len(f.Points) > 0 {
			points++
		}
	}
	return map[string]int{"features": len(n.Features), "lines": lines, "points": points}
}

// tag is a field's text, or else that of the OpenStreetMap tag which GDAL packed into other_tags.
func tag(f *feature.Feature, name string) string {
	packed := f.Fields.Find(packedTags).Value
	if packed.Kind != jsonscan.String || f.Fields.Has(name) {
		return f.Fields.Text(name)
	}
	_, rest, _ := strings.Cut(packed.Text(), `"`+name+`"=>"`)
	value, _, _ := strings.Cut(rest, `"`)
	return value
}
