package graphtsp

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/dot"
)

// Formats returns the built-in formats, those that are surest of their content first.
func Formats() formats.Registry {
	return formats.Registry{
		dot.Format(),
	}
}
