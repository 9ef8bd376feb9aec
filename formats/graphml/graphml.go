// Package graphml reads, writes and annotates GraphML, including the dialects
// of OSMnx, NetworkX, igraph, Gephi and yEd.
//
// Reading has its own parser, because annotating needs byte offsets. New files
// are written through goGraphML.
package graphml

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// Format returns the GraphML format.
func Format() formats.Format {
	return formats.Format{Name: "graphml", Extensions: []string{".graphml"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const longestProlog = 64 << 10
	return xmlscan.Root(text.Head(data, longestProlog)) == "graphml"
}
