package place

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/syntax/position"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// findEnd returns the place of the stop that a start or an end means, which it first adds if missing. It is -1 for "".
// The text is the id of a stop or a node, or else the name of one, or else a position.
func (p *placement) findEnd(text string) (int, error) {
	listed := p.indexOf(text)
	if text == "" || listed >= 0 {
		return listed, nil
	}
	node, isNode := p.nodeID(text)
	if named := p.stopNamed(text); named >= 0 && (!isNode || node != text) {
		return named, nil
	}
	if isNode {
		return p.findNode(text, node), nil
	}
	at, isPosition, err := p.position(text)
	if !isPosition || err != nil {
		return p.find(text), err
	}
	if same := slices.IndexFunc(p.stops, func(s graph.Stop) bool { return s.Asked != nil && *s.Asked == at }); same >= 0 {
		return same, nil
	}
	p.stops = append(p.stops, graph.Stop{ID: text, Asked: &at})
	return len(p.stops) - 1, nil
}

func (p *placement) indexOf(id string) int {
	return slices.IndexFunc(p.stops, func(s graph.Stop) bool { return s.ID == id && id != "" })
}

// findNode keeps a node that is given once by its id and once by its name from becoming two stops.
func (p *placement) findNode(text, node string) int {
	if i := p.indexOf(node); i >= 0 && node != text && p.stops[i].Asked == nil {
		return i
	}
	for _, stop := range p.byID {
		if p.stops[stop.index].ID != stop.node {
			continue
		}
		if id, _ := p.nodeID(stop.node); id == node {
			return stop.index
		}
	}
	return p.find(text)
}

// stopNamed returns the one stop of a list that has this value in a column such as "Customer name", or -1.
func (p *placement) stopNamed(name string) int {
	found := -1
	for i, stop := range p.stops {
		switch {
		case !slices.ContainsFunc(stop.Fields, func(f graph.Field) bool { return f.Value == name && strings.Contains(sheet.Key(f.Name), "name") }):
		case found < 0:
			found = i
		case p.stops[found].ID != stop.ID:
			return -1
		}
	}
	return found
}

// position reads "latitude,longitude", or "x,y" in the map's own coordinates if those cannot be degrees.
// Brackets make it an id, as NetworkX gives them to the nodes of a grid.
func (p *placement) position(text string) (at graph.Point, ok bool, err error) {
	g := p.Graph
	at, notPair := position.Pair(text, position.Latitude)
	if notPair != nil || strings.ContainsAny(text, "([") || g.Space == graph.NoSpace {
		return at, false, nil
	}
	_, noLetters := position.Pair(text, position.Unknown)
	switch {
	case g.Direct:
		return at, true, fault.New(fault.ErrUsage, "a tour without a map cannot start or end at the position %s; add it to the stops, and give its id", text)
	case g.Space == graph.Plane && noLetters != nil && (g.CRS == "" || !geo.OnEarth(at)):
		return graph.Point{X: at.Y, Y: at.X}, true, nil
	case !geo.OnEarth(at):
		return at, true, fault.New(fault.ErrInput, "%s is no place on Earth; give the latitude first, then the longitude", text)
	}
	carry, err := crs.Into(g, "EPSG:4326")
	if err != nil {
		return at, true, fault.New(fault.ErrInput, "the position %s cannot be put on the map: %v", text, err)
	}
	return carry(at), true, nil
}
