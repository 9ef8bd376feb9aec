package graphtsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// WriteOptions say how a map is written. The zero value keeps the map's own format.
type WriteOptions struct {
	// Format names the format to write.
	Format string
	// Plain asks for no colours or pen widths.
	Plain bool
	// Cost, for [Map.Convert], names a property of a road layer to share by length among a line's pieces.
	Cost string
	// InParts lets an annotated file come as [File.Parts], which spares a large map a copy of its file.
	InParts bool
}

// File is the content of a file, ready to be written. The caller only reads its bytes, which the map may share.
type File struct {
	Data []byte
	// Parts, only if [WriteOptions.InParts] allows, hold the content in place of Data.
	Parts [][]byte
	// Warnings tell what the format cannot hold, one message for each kind of thing.
	Warnings []string
	// Beside holds files that go with this one, such as the coordinates of a
	// DIMACS graph, by the extension that replaces its own.
	Beside map[string][]byte
}

// Strip returns the map's file without graphtsp's annotations, and every other byte kept.
func (m *Map) Strip() (*File, error) {
	if m.doc.Annotate == nil {
		return nil, fault.New(ErrUsage, "this map has no file with annotations to remove")
	}
	data, err := m.doc.Annotate(nil)
	if err != nil {
		return nil, err
	}
	return &File{Data: data}, nil
}

// target is the file that annotations go into: the map's own, or a fresh one in another format.
type target struct {
	doc *formats.Document
	// written is nil for the map's own file.
	written *formats.Written
}

// node returns the target's number for one of the map's nodes.
func (t target) node(v graph.Node) graph.Node {
	if t.written == nil || t.written.Nodes == nil {
		return v
	}
	return t.written.Nodes[v]
}

// dart returns the target's number for one of the map's open darts.
func (t target) dart(d graph.Dart) graph.Dart {
	if t.written == nil || t.written.Darts == nil {
		return d
	}
	return t.written.Darts[d]
}

// annotated writes the map with the annotations that describe makes for the target.
func (m *Map) annotated(ctx context.Context, opts WriteOptions, describe func(target) (*formats.Annotations, error)) (*File, error) {
	t, err := m.target(ctx, opts.Format)
	if err != nil {
		return nil, err
	}
	if t.doc.Annotate == nil {
		return nil, errNoRoom(m.format)
	}
	annotations, err := describe(t)
	if err != nil {
		return nil, err
	}
	annotations.Plain = opts.Plain
	file := &File{}
	if t.written != nil {
		file.Warnings, file.Beside = slices.Clone(t.written.Warnings), t.written.Beside
	}
	if opts.InParts && t.doc.AnnotateInParts != nil {
		file.Parts, err = t.doc.AnnotateInParts(annotations)
	} else {
		file.Data, err = t.doc.Annotate(annotations)
	}
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (m *Map) target(ctx context.Context, name string) (target, error) {
	format, err := m.outputFormat(name)
	if err != nil {
		return target{}, err
	}
	if format.Name == m.format.Name {
		return target{doc: m.doc}, nil
	}
	written, err := m.convert(format)
	if err != nil {
		return target{}, err
	}
	return readBack(ctx, format, written)
}

// convert writes the graph afresh, once for each format.
func (m *Map) convert(format formats.Format) (*formats.Written, error) {
	return m.conversions.Get(format.Name, func() (*formats.Written, error) { return m.writeAfresh(format) })
}

func (m *Map) writeAfresh(format formats.Format) (*formats.Written, error) {
	written, err := format.Write(m.doc.Graph)
	if err != nil {
		return nil, err
	}
	extras := slices.Clone(m.doc.Extras)
	if m.doc.Graphs > 1 {
		extras = append(extras, "the file's other graphs")
	}
	for _, extra := range extras {
		written.Warnings = append(written.Warnings, "converting leaves out "+extra)
	}
	return written, nil
}

func readBack(ctx context.Context, format formats.Format, written *formats.Written) (target, error) {
	doc, err := format.Read(ctx, formats.Source{Name: "the converted graph", Data: written.Data}, formats.ReadOptions{})
	if err != nil {
		return target{}, stopped(fmt.Errorf("reading back %s: %w", format.Name, err))
	}
	return target{doc, written}, nil
}

// CanWrite returns the error that writing the map in this format would give, so
// that it can come before a long search. The conversion that it makes is kept for later.
func (m *Map) CanWrite(name string) error {
	format, err := m.outputFormat(name)
	switch {
	case err != nil:
	case format.Name != m.format.Name:
		_, err = m.convert(format)
	case m.doc.Annotate == nil:
		err = errNoRoom(format)
	}
	return err
}

func errNoRoom(format formats.Format) error {
	return fault.New(ErrUsage, "this %s file is only read; write the tour alone with TourOptions.Extension, or name another format with WriteOptions.Format, such as gpkg", format.Name)
}

// outputFormat returns the map's own format, or one that has Write.
func (m *Map) outputFormat(name string) (formats.Format, error) {
	if name == "" && m.format.Name != "" {
		return m.format, nil
	}
	format, known := m.options.Formats.Named(name)
	if known && (format.Name == m.format.Name || format.Write != nil) {
		return format, nil
	}
	var writable []string
	for _, f := range m.options.Formats {
		if f.Write != nil {
			writable = append(writable, f.Name)
		}
	}
	return format, fault.New(ErrUsage, "a graph cannot be converted to %q; choose one of %s", name, strings.Join(writable, ", "))
}
