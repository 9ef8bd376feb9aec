package place

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
)

// listCarrier returns the way from a list's positions to the map's coordinates, or nil if they are the map's own.
func listCarrier(list *stoplist.List, g *graph.Graph) (crs.Carry, error) {
	placed := slices.ContainsFunc(list.Stops, func(s stoplist.Stop) bool { return s.At != nil })
	if !placed || !list.Degrees && list.CRS == "" || !crs.OnEarth(g) || crs.Same(list.CRS, g.CRS) {
		return nil, nil
	}
	return crs.Into(g, list.CRS)
}

// positions returns those of a list's stops in the map's coordinates. A stop that names a node has nil.
func (p *placement) positions(list *stoplist.List) ([]*graph.Point, error) {
	carry, err := listCarrier(list, p.Graph)
	if err != nil {
		return nil, err
	}
	positions := make([]*graph.Point, len(list.Stops))
	for i, s := range list.Stops {
		positions[i] = s.At
		if carry == nil || s.At == nil {
			continue
		}
		at := carry(*s.At)
		if math.IsNaN(at.X) {
			return nil, fault.At(p.Choice.ListName, s.Line, "the stop %q lies where the map's coordinate system, %s, does not reach; correct its position", s.ID, crs.Label(p.Graph.CRS))
		}
		positions[i] = &at
	}
	if carry == nil {
		return positions, nil
	}
	if doubt := crs.Doubt(list.CRS, p.Graph.CRS); doubt != "" {
		p.warnings = append(p.warnings, doubt)
	}
	return positions, nil
}

// swappedOnPlane reports whether a list in degrees misses a projected map, but would hit it with its lat and lon swapped.
func swappedOnPlane(list *stoplist.List, g *graph.Graph) bool {
	if list == nil || !list.Degrees || g.Space != graph.Plane {
		return false
	}
	carry, _ := listCarrier(list, g)
	var nodes []graph.Point
	for v := range graph.Node(g.NumNodes()) {
		if at, placed := g.Point(v); placed {
			nodes = append(nodes, at)
		}
	}
	extent := geo.BoxOf(nodes)
	hits := func(at graph.Point) bool { return extent.Meets(geo.Between(carry(at), carry(at))) }
	return carry != nil && slices.ContainsFunc(list.Stops, func(s stoplist.Stop) bool {
		return s.At != nil && !hits(*s.At) && hits(graph.Point{X: s.At.Y, Y: s.At.X})
	})
}
