package place

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// locate looks up the stops that name a node. Its error names all that are unknown.
func (p *placement) locate() error {
	found, unknown := p.lookUp()
	if len(unknown) > 0 {
		if err := p.useNames(unknown); err != nil {
			return err
		}
		found, unknown = p.lookUp()
	}
	if len(unknown) > 0 {
		return p.unknownError(unknown)
	}
	for i, named := range p.byID {
		stop := &p.stops[named.index]
		stop.Node, stop.Edge, stop.Fraction = found[i].Node, found[i].Edge, found[i].Fraction
	}
	return nil
}

func (p *placement) lookUp() (found []graph.Stop, unknown []string) {
	ids := make([]string, len(p.byID))
	for i := range p.byID {
		p.byID[i].node = spelledAsIn(p.Graph, p.byID[i].node)
		ids[i] = p.byID[i].node
	}
	return p.Locate(ids)
}

// spelledAsIn allows for an accent that is one character in one file and two in the other, and for the id 1 that pandas wrote as 1.0.
func spelledAsIn(g *graph.Graph, id string) string {
	for _, spelling := range []string{id, norm.NFC.String(id), norm.NFD.String(id), strings.TrimSuffix(id, ".0"), id + ".0"} {
		if _, ok := g.Lookup(spelling); ok {
			return spelling
		}
	}
	return id
}

var (
	stopFileName = pattern.Lazy(`(?i)\.(csv|tsv|txt|geojson|json|gpx|xlsx|kml|kmz|gpkg|shp)$`)
	decimalStop  = pattern.Lazy(`^-?\d+\.\d*[1-9]$`)
)

func (p *placement) unknownError(unknown []string) error {
	g, failure := p.Graph, &fault.Error{Kind: fault.ErrInput}
	first := p.byID[slices.IndexFunc(p.byID, func(s namedStop) bool { return s.node == unknown[0] })]
	if first.line > 0 {
		failure.File, failure.Line = p.Choice.ListName, first.line
	}
	if first.line > 0 && len(unknown) > 1 && len(unknown) == len(p.byID) && strings.ContainsAny(first.node, ",;\t") {
		failure.Cause = fmt.Sprintf("the graph has no node %.80q, nor any other of the list; if this is a table, name its columns lat and lon (or x and y), or node", first.node)
		return failure
	}
	hints, names := p.hints(), make([]string, len(unknown))
	for i, id := range unknown {
		names[i] = fmt.Sprintf("%q%s", id, hints[looseID(id)])
	}
	failure.Cause = "the graph has no node " + strings.Join(names, ", ")
	if g.BendIDs != nil {
		failure.Cause += " on a road that is open to this profile (OSMOptions.AllowPrivate and OSMOptions.Ferries open more)"
	} else if g.NumNodes() > 0 {
		failure.Cause += fmt.Sprintf("; its ids look like %q", g.ID(0))
	}
	if first.line == 0 && stopFileName().MatchString(first.node) {
		failure.Cause += "; a file of stops goes to Stops.List"
	} else if first.line == 0 && decimalStop().MatchString(first.node) {
		failure.Cause += "; positions go in a Stops.List with the columns lat and lon"
	}
	return failure
}

func looseID(id string) string {
	return strings.ToLower(strings.TrimSuffix(strings.TrimSpace(id), ".0"))
}

// hints says what a mistyped id may have meant, by its looseID. Of several, the last added is the likeliest.
func (p *placement) hints() map[string]string {
	g, hints := p.Graph, map[string]string{}
	wanted := map[string]bool{}
	for _, named := range p.byID {
		wanted[looseID(named.node)] = true
	}
	add := func(text, hint, id string) {
		if key := looseID(text); wanted[key] {
			hints[key] = fmt.Sprintf(hint, id)
		}
	}
	for _, attribute := range []string{"name", "label"} {
		for v, text := range g.NodeAttrs.Column(attribute).All() {
			add(text, " (but that is the "+attribute+" of %q)", g.ID(graph.Node(v)))
		}
	}
	for _, stop := range p.stops {
		if stop.Asked != nil {
			add(stop.ID, " (but there is the stop %q)", stop.ID)
		}
	}
	for v := range graph.Node(g.NumNodes()) {
		add(g.ID(v), " (but there is %q)", g.ID(v))
	}
	return hints
}
