package feature

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Choice picks one layer of a file that may have several.
type Choice struct {
	// Layer is a name, in any letter case. Without it the file must have just one layer that fits.
	Layer string
	// Want is what that layer may be made of. Points are preferred to lines, and lines to polygons.
	Want Kind
	// Option is what messages call the option that gave Layer.
	Option string
}

// Listing is a layer as the file's table of contents describes it.
type Listing struct {
	Name string
	Kind Kind
}

// Pick returns the place of the chosen layer. The layers of an earlier tour count only if no other fits.
func (c Choice) Pick(file string, layers []Listing) (int, error) {
	if c.Layer != "" {
		return c.named(file, layers)
	}
	for _, ours := range []bool{false, true} {
		for kind := Points; kind <= Polygons; kind <<= 1 {
			fitting := slices.DeleteFunc(slices.Clone(layers), func(l Listing) bool {
				return l.Kind&c.Want&kind == 0 || strings.HasPrefix(l.Name, formats.Prefix) != ours
			})
			if len(fitting) == 1 {
				return slices.Index(layers, fitting[0]), nil
			}
			if len(fitting) > 1 {
				return 0, fault.At(file, 0, "has %d layers of %v; %s: %s", len(fitting), kind, c.remedy(), describe(fitting))
			}
		}
	}
	return 0, fault.At(file, 0, "has no layer of %v; it has %s", c.Want, describe(layers))
}

func (c Choice) remedy() string {
	if c.Option == "" {
		return "copy one to a file of its own with ogr2ogr OUT.gpkg IN LAYER"
	}
	return "choose one with " + c.Option
}

func (c Choice) named(file string, layers []Listing) (int, error) {
	if i := slices.IndexFunc(layers, func(l Listing) bool { return strings.EqualFold(l.Name, c.Layer) }); i >= 0 {
		return i, nil
	}
	return 0, fault.At(file, 0, "has no layer %q; %s: %s", c.Layer, c.remedy(), describe(layers))
}

func describe(layers []Listing) string {
	const most = 20
	var items []string
	for _, l := range layers[:min(most, len(layers))] {
		items = append(items, fmt.Sprintf("%q (%v)", l.Name, l.Kind))
	}
	switch {
	case len(layers) == 0:
		return "none"
	case len(layers) > most:
		items = append(items, "...")
	}
	return strings.Join(items, ", ")
}
