// Package nodelink reads, writes and annotates node-link JSON, as NetworkX and D3 use it.
package nodelink

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Format returns the node-link format.
func Format() formats.Format {
	return formats.Format{Name: "node-link", Extensions: []string{".json"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const longestPreamble = 64 << 10
	s, found := jsonscan.New(formats.Source{Data: text.Head(data, longestPreamble)}), false
	s.Object(func(name string) {
		switch name {
		case "multigraph", "directed":
			found = found || s.Peek() == jsonscan.Bool
		case "nodes":
			found = found || s.Peek() == jsonscan.Array
		}
	})
	return found
}
