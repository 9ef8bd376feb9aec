package graphtsp

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/foreign"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/memo"
	"github.com/graphtsp/graphtsp/internal/route/topology"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// LoadOptions tune the reading of a file. The zero value works.
type LoadOptions struct {
	// Format names the file's format. By default its content tells, or else its extension.
	Format string
	// Formats are those that the map may be read from and written to. Nil means [Formats].
	Formats formats.Registry
	// Graph picks one graph of a file that has several, from 1. 0 takes the first, with a warning.
	Graph int
	// Encoding names that of text which does not declare its own, such as "windows-1251". Empty means UTF-8.
	Encoding string
	// OSM and Layer concern OpenStreetMap files and road layers.
	OSM   formats.OSMOptions
	Layer formats.LayerOptions
}

// Map is a graph with the file that it came from. Its methods are safe for concurrent use.
type Map struct {
	source  formats.Source
	format  formats.Format // zero for a graph that came from no file
	options LoadOptions
	doc     *formats.Document

	readings    memo.Cache[string, *Map]
	topologies  memo.Cache[*graph.Graph, *topology.Topology]
	networks    memo.Cache[string, *priced]
	conversions memo.Cache[string, *formats.Written]
	numberings  memo.Cache[*formats.Document, string]
	guides      guideCache
}

// LoadFile reads the file at path, which may be compressed with gzip or bzip2.
func LoadFile(ctx context.Context, path string, opts LoadOptions) (*Map, error) {
	data, err := unpack.File(ctx, path)
	if err != nil {
		return nil, stopped(err)
	}
	return parse(ctx, formats.Source{Name: path, Data: data, Beside: unpack.Beside(ctx, path)}, opts)
}

// Load reads a file from r, as [LoadFile] does. Messages call it name.
func Load(ctx context.Context, name string, r io.Reader, opts LoadOptions) (*Map, error) {
	data, err := unpack.Read(ctx, name, r)
	if err != nil {
		return nil, stopped(err)
	}
	return parse(ctx, formats.Source{Name: name, Data: data}, opts)
}

// FromGraph makes a map of a graph built in memory, which must not change afterwards.
// Costs are edge attributes, as in a file. To write such a map, name a format.
func FromGraph(g *graph.Graph) *Map {
	return &Map{options: LoadOptions{Formats: Formats()}, doc: &formats.Document{Graph: g}}
}

// Graph returns the map's graph, which the caller only reads.
func (m *Map) Graph() *graph.Graph { return m.doc.Graph }

// Options returns those that the map was read with.
func (m *Map) Options() LoadOptions { return m.options }

// Format names the format that the map was read from.
func (m *Map) Format() string { return m.format.Name }

// Warnings tell what the reader ignored, one message for each kind of thing.
func (m *Map) Warnings() []string { return slices.Clone(m.doc.Warnings) }

func parse(ctx context.Context, src formats.Source, opts LoadOptions) (*Map, error) {
	if opts.Formats == nil {
		opts.Formats = Formats()
	}
	if opts.Graph < 0 {
		return nil, fault.New(ErrUsage, "LoadOptions.Graph counts from 1")
	}
	if err := text.CheckName(opts.Encoding); err != nil {
		return nil, err
	}
	src.Encoding = opts.Encoding
	format, err := formatOf(src, opts)
	if err != nil {
		return nil, err
	}
	doc, err := format.Read(ctx, src, formats.ReadOptions{Graph: max(opts.Graph-1, 0), OSM: opts.OSM, Layer: opts.Layer})
	if err != nil {
		return nil, stopped(err)
	}
	doc.Warnings = append(text.Warnings(src), doc.Warnings...)
	if graphs := max(doc.Graphs, 1); opts.Graph > graphs {
		return nil, fault.At(src.Name, 0, "has no graph %d: LoadOptions.Graph goes from 1 to %d", opts.Graph, graphs)
	}
	if doc.Graphs > 1 && opts.Graph == 0 {
		doc.Warnings = append(doc.Warnings, fmt.Sprintf("the file has %d graphs and the first is used; LoadOptions.Graph N picks another", doc.Graphs))
	}
	m := &Map{source: src, format: format, options: opts, doc: doc}
	if opts.OSM.IsSet() && !m.isOSM() && !m.isLayer() {
		doc.Warnings = append(doc.Warnings, "OSMOptions.Profile, OSMOptions.Vehicle, OSMOptions.Ferries, OSMOptions.IgnoreTurnRestrictions, OSMOptions.AllowPrivate and OSMOptions.BBox have no effect, since the input is "+format.Name+" and not an OpenStreetMap extract")
	}
	if opts.Layer != (formats.LayerOptions{}) && !m.isLayer() {
		doc.Warnings = append(doc.Warnings, "LayerOptions.Name, LayerOptions.DirectionField, its values and LayerOptions.CloseGaps have no effect, since the input is "+format.Name+" and not a road layer")
	}
	return m, nil
}

// isLayer reports whether the graph was made of a layer of lines.
func (m *Map) isLayer() bool { return m.doc.ForCost != nil }

func formatOf(src formats.Source, opts LoadOptions) (formats.Format, error) {
	known := strings.Join(opts.Formats.Names(), ", ")
	if opts.Format != "" {
		format, ok := opts.Formats.Named(opts.Format)
		if !ok {
			return format, fault.New(ErrUsage, "LoadOptions.Format: no format is called %q; the formats are %s", opts.Format, known)
		}
		return format, nil
	}
	if len(bytes.TrimSpace(src.Data)) == 0 {
		return formats.Format{}, fault.At(src.Name, 0, "is empty")
	}
	if format, ok := opts.Formats.Detect(src.Data); ok {
		return format, nil
	}
	if advice := foreign.Advice(src.Data); advice != "" {
		return formats.Format{}, fault.At(src.Name, 0, "%s", advice)
	}
	if format, ok := opts.Formats.ForPath(unpack.PlainName(src.Name)); ok {
		return format, nil
	}
	return formats.Format{}, fault.At(src.Name, 0, "is in no format that graphtsp recognises; if it is one of %s, name that with LoadOptions.Format", known)
}
