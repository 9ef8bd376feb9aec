// Package graphml reads, writes and annotates GraphML, including the dialects
// of OSMnx, NetworkX, igraph, Gephi and yEd.
//
// Reading has its own parser, because annotating needs byte offsets. New files
// are written through goGraphML.
package graphml

import (
	"bytes"
	"context"
	"fmt"

	gographml "github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/xmlscan"
	"github.com/graphtsp/graphtsp/internal/text"
)

// Format returns the GraphML format.
func Format() formats.Format {
	return formats.Format{Name: "graphml", Extensions: []string{".graphml"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const longestProlog = 64 << 10
	return xmlscan.Root(text.Head(data, longestProlog)) == "graphml"
}

// FromDocument reads a document that was built or decoded with goGraphML.
func FromDocument(ctx context.Context, doc *gographml.GraphML, opts formats.ReadOptions) (*formats.Document, error) {
	var data bytes.Buffer
	if err := doc.Encode(&data, true); err != nil {
		return nil, fmt.Errorf("encoding the goGraphML document: %w", err)
	}
	return read(ctx, formats.Source{Name: "goGraphML document", Data: data.Bytes()}, opts)
}
