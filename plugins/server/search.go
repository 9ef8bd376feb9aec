package server

import (
	"context"
	"log"
	"math"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/plugins/server/internal/gazetteer"
)

const mostFound = 8

// found is a place that a search offers as a stop.
type found struct {
	Label string `json:"label"`
	// Kind is "street", "place", "position" or "node".
	Kind     string      `json:"kind"`
	Node     string      `json:"node,omitempty"`
	Position *[2]float64 `json:"position,omitempty"`
}

// find answers the page's GET /search?q=TEXT&near=X,Y.
func (s *server) find(r request) (any, error) {
	query, results := strings.TrimSpace(r.URL.Query().Get("q")), []found{}
	add := func(label, kind string, p graph.Point) {
		at := position(p)
		results = append(results, found{Label: label, Kind: kind, Position: &at})
	}
	if _, known := s.graph.Lookup(query); known {
		results = append(results, found{Label: query, Kind: "node", Node: query, Position: s.nodePosition(query)})
	}
	if p, ok := s.typedPosition(query); ok {
		add(query, "position", p)
	}
	var near graph.Point
	if numbers, ok := parseNumbers(r.URL.Query().Get("near"), 2); ok {
		near = graph.Point{X: numbers[0], Y: numbers[1]}
	}
	for _, p := range s.gazetteer().Find(query, near, mostFound) {
		kind := "place"
		if p.Street {
			kind = "street"
		}
		add(p.Label, kind, p.At)
	}
	return map[string]any{"results": results}, nil
}

func (s *server) nodePosition(id string) *[2]float64 {
	v, known := s.graph.Lookup(id)
	if !known {
		return nil
	}
	p, placed := s.graph.Point(v)
	if !placed {
		return nil
	}
	return &[2]float64{p.X, p.Y}
}

// typedPosition reads "latitude, longitude", as maps show it.
func (s *server) typedPosition(text string) (graph.Point, bool) {
	numbers, ok := parseNumbers(text, 2)
	carry, err := crs.Into(s.graph, "")
	if !ok || err != nil {
		return graph.Point{}, false
	}
	typed := graph.Point{X: numbers[1], Y: numbers[0]}
	p := carry(typed)
	return p, geo.OnEarth(typed) && !math.IsNaN(p.X+p.Y)
}

// newGazetteer lists the streets, the named nodes and the addresses.
func (s *server) newGazetteer() *gazetteer.Index {
	// A name is listed once in each square of about two kilometres, since towns share the names of their streets.
	type listing struct {
		name string
		x, y float64
	}
	g, side := s.graph, 2000.0
	if g.Space == graph.Geographic {
		side = 0.02
	}
	var places []gazetteer.Place
	listed := map[listing]bool{}
	for _, e := range s.atlas().Edges {
		source, _ := g.Ends(e)
		p, _ := g.Point(source)
		l := listing{s.meter.Street(e), math.Floor(p.X / side), math.Floor(p.Y / side)}
		if l.name != "" && !listed[l] {
			middle, _ := g.StopPoint(graph.Stop{Node: graph.NoNode, Edge: e, Fraction: 0.5})
			places, listed[l] = append(places, gazetteer.Place{Label: l.name, At: middle, Street: true}), true
		}
	}
	for row, name := range g.NodeAttrs.Column("name").All() {
		if p, placed := g.Point(graph.Node(row)); placed {
			places = append(places, gazetteer.Place{Label: name, At: p})
		}
	}
	// The index is shared, so no one client's context may end the reading.
	more, err := s.m.Places(context.Background())
	if err != nil {
		log.Printf("the search has no addresses: %v", err)
	}
	for _, p := range more {
		places = append(places, gazetteer.Place{Label: p.Label, At: p.At})
	}
	return gazetteer.New(g.Space, places)
}
