package graphtsp

import (
	"github.com/graphtsp/graphtsp/formats"
)

// Formats returns the built-in formats, those that are surest of their content first.
func Formats() formats.Registry {
	return formats.Registry{}
}
