package graphtsp

import (
	"bytes"
	"context"

	gographml "github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// FromGraphML makes a map of a document that was built or decoded with goGraphML.
func FromGraphML(ctx context.Context, doc *gographml.GraphML, opts LoadOptions) (*Map, error) {
	const name = "the goGraphML document"
	var data bytes.Buffer
	if err := doc.Encode(&data, true); err != nil {
		return nil, fault.At(name, 0, "cannot be encoded: %v", err)
	}
	opts.Format = "graphml"
	return parse(ctx, formats.Source{Name: name, Data: data.Bytes()}, opts)
}

// GraphML returns the annotated map as a new goGraphML document.
func (s *Solution) GraphML(ctx context.Context) (*gographml.GraphML, error) {
	file, err := s.Annotated(ctx, WriteOptions{Format: "graphml"})
	if err != nil {
		return nil, err
	}
	doc := gographml.NewGraphML("")
	if err := doc.Decode(bytes.NewReader(file.Data)); err != nil {
		return nil, fault.At(s.m.source.Name, 0, "goGraphML cannot read it: %v", err)
	}
	return doc, nil
}
