// Package geojson reads a GeoJSON layer of lines as a road network, annotates
// its features' properties, and writes any graph as such a layer.
//
// Lines are cut where they join, and each piece gives one edge for each
// direction in which it may be travelled. A file that this package wrote says
// so, and is read back with one edge for each feature.
package geojson

import (
	"context"
	"fmt"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Format returns the GeoJSON format.
func Format() formats.Format {
	return formats.Format{Name: "geojson", Extensions: []string{".geojson"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) (found bool) {
	const headBytes = 1 << 16
	s := jsonscan.New(formats.Source{Data: text.Head(data, headBytes)})
	s.Object(func(name string) {
		switch name {
		case "features":
			found = found || s.Peek() == jsonscan.Array
		case "type":
			kind := s.Value().Text()
			found = found || kind == "FeatureCollection" || kind == "Feature"
		}
	})
	return found
}

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	return readFor(ctx, src, opts.Layer, "")
}

// readFor reads a layer, and takes one more property for a cost than those that usually are.
func readFor(ctx context.Context, src formats.Source, opts formats.LayerOptions, cost string) (*formats.Document, error) {
	compass, err := newCompass(opts)
	if err != nil {
		return nil, err
	}
	l, err := parse(ctx, src)
	if err != nil {
		return nil, err
	}
	n := &network{layer: l, opts: opts, cost: cost, compass: compass}
	if err := n.build(); err != nil {
		return nil, err
	}
	return &formats.Document{
		Graph:       n.graph,
		Costs:       n.costs,
		CostWarning: n.costWarning,
		ForCost: func(ctx context.Context, name string) (*formats.Document, error) {
			if !n.changesWith(name) {
				return nil, nil
			}
			return readFor(ctx, src, opts, name)
		},
		Counts:      l.counts(),
		Warnings:    n.warnings(),
		Annotations: n.annotations(),
		Annotate:    n.annotate,
		EdgeLine:    n.edgeLine,
	}, nil
}

func (n *network) warnings() []string {
	list := n.ignored.List()
	if n.valuesMatchNothing() {
		list = append(list, fmt.Sprintf("no line's %q has a value that LayerOptions.Forward, LayerOptions.Backward or LayerOptions.Both names, so all run in the default direction", n.compass.field))
	}
	return list
}
