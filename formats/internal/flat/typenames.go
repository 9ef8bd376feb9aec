package flat

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

var typeNames = []string{graph.String: "string", graph.Int: "int", graph.Float: "float", graph.Bool: "bool", graph.JSON: "json"}

// TypeName is what a format without types calls one in a note of ours.
func TypeName(typ graph.Type) string { return typeNames[typ] }

// TypeNamed undoes TypeName. Any other name gives a string.
func TypeNamed(name string) graph.Type { return graph.Type(max(slices.Index(typeNames, name), 0)) }
