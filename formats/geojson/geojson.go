// Package geojson reads a GeoJSON layer of lines as a road network, annotates
// its features' properties, and writes any graph as such a layer.
package geojson

import (
	"context"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/jsonlayer"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// originMember is what a file of ours says about its graph.
const originMember = "graphtsp"

// Format returns the format of a FeatureCollection.
func Format() formats.Format {
	return formats.Format{Name: "geojson", Extensions: []string{".geojson"}, Detect: detector(false), Read: read, ReadEarlier: readEarlier, Write: write}
}

// Sequence returns the format that has one feature after another, with no collection round them.
func Sequence() formats.Format {
	return formats.Format{Name: "geojson-seq", Extensions: []string{".geojsonl", ".geojsons", ".geojsonseq"}, Detect: detector(true), Read: read}
}

func detector(wantSequence bool) func([]byte) bool {
	return func(data []byte) bool {
		found, sequence := jsonlayer.Detect(data)
		return found && sequence == wantSequence
	}
}

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	source, err := parse(ctx, src)
	if err != nil {
		return nil, err
	}
	return layer.Read(ctx, source, opts)
}

func readEarlier(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	source, err := parse(ctx, src)
	if err != nil {
		return nil, err
	}
	return layer.ReadEarlier(ctx, source, opts)
}

func parse(ctx context.Context, src formats.Source) (layer.Source, error) {
	file, err := jsonlayer.Read(ctx, src)
	if err != nil {
		return layer.Source{}, err
	}
	source := layer.Source{Layer: &file.Layer, OnlyDegrees: true}
	if origin := file.Members.Find(originMember); origin.Name == originMember {
		source.Origin = layer.ReadOrigin(origin.Value)
	}
	source.Store = func(n *layer.Network, doc *formats.Document) {
		doc.Annotations = n.Annotations(file.Members, func(i int) feature.Fields { return file.Features[i].Fields })
		doc.Annotate = func(a *formats.Annotations) ([]byte, error) { return annotate(file, n, a), nil }
	}
	return source, nil
}

func annotate(file *jsonlayer.File, n *layer.Network, a *formats.Annotations) []byte {
	var edits splice.Edits
	var top, byFeature *graph.Table
	if file.Sequence {
		byFeature = n.FoldedMarks(a)
	} else {
		top, byFeature = n.Marks(a, true)
		file.Slot.Fill(&edits, top, 0)
	}
	for i, slots := range file.Slots {
		last := len(slots) - 1
		for _, slot := range slots[:last] {
			slot.Fill(&edits, nil, 0)
		}
		slots[last].Fill(&edits, byFeature, i)
	}
	return file.Encoding.Encode(edits.Apply(file.Text), text.JSONEscape)
}
