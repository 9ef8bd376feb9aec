package graphtsp

import (
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/place"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// Info describes a map. Its JSON form is the report of the info command.
type Info struct {
	Format string `json:"format"`
	// Graphs counts the file's graphs. The other fields describe the one that was loaded.
	Graphs      int `json:"graphs"`
	Nodes       int `json:"nodes"`
	Edges       int `json:"edges"`
	OneWayEdges int `json:"one_way_edges"`
	TurnRules   int `json:"turn_rules"`
	// Counts are the format's own figures, such as "ways".
	Counts map[string]int `json:"counts,omitempty"`

	// Components ignore the edges' directions. Strong components obey them, but no turn rules.
	Components             int  `json:"components"`
	StrongComponents       int  `json:"strong_components"`
	LargestStrongComponent int  `json:"largest_strong_component"`
	Planar                 bool `json:"planar"`

	// Coordinates is "geographic", "plane" or "none".
	Coordinates string `json:"coordinates"`
	CRS         string `json:"crs,omitempty"`
	// CostAttributes could serve as the cost, and DefaultCost does unasked.
	CostAttributes []string `json:"cost_attributes"`
	DefaultCost    string   `json:"default_cost,omitempty"`
	// Stops counts those that the file itself names.
	Stops    int      `json:"stops"`
	HasTour  bool     `json:"has_tour"`
	Warnings []string `json:"warnings"`
}

// Info measures the map, in time that grows in step with its size.
func (m *Map) Info() Info {
	g := m.doc.Graph
	strong := m.topology().ComponentSizes(false)
	rotation, _ := embed.Planar(g)
	info := Info{
		Format: m.format.Name, Graphs: max(m.doc.Graphs, 1), Nodes: g.NumNodes(), Edges: g.NumEdges(),
		TurnRules: len(g.Turns), Counts: maps.Clone(m.doc.Counts),
		Components: len(m.topology().ComponentSizes(true)), StrongComponents: len(strong),
		LargestStrongComponent: int(slices.Max(append(strong, 0))), Planar: rotation != nil,
		Coordinates: [...]string{graph.NoSpace: "none", graph.Geographic: "geographic", graph.Plane: "plane"}[g.Space], CRS: g.CRS,
		CostAttributes: m.costs().Candidates(), Stops: len(place.OwnStops(m.doc)), HasTour: record.HasTour(&m.doc.Annotations),
		Warnings: append([]string{}, m.doc.Warnings...),
	}
	info.DefaultCost, _ = m.costs().Default()
	for e := range graph.Edge(g.NumEdges()) {
		if direction := g.Direction(e); direction == graph.Forward || direction == graph.Backward {
			info.OneWayEdges++
		}
	}
	return info
}
