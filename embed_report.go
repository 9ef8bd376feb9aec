package graphtsp

import (
	"strconv"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// EmbedReport is the report of the embed command. Dart 2e is edge e at its source, and 2e+1 at its target.
type EmbedReport struct {
	// Planar concerns the graph, even when a check rejects one embedding of it.
	Planar bool `json:"planar"`
	// Valid is the answer of a check, and Reason says why it is no.
	Valid  *bool  `json:"valid,omitempty"`
	Reason string `json:"reason,omitempty"`
	// Source is "computed", "drawing", "annotation" or "file".
	Source string `json:"source"`
	// Faces counts the regions of the plane, the outer one included.
	Faces       int                   `json:"faces,omitempty"`
	Rotation    *RotationReport       `json:"rotation,omitempty"`
	Boundaries  *BoundariesReport     `json:"boundaries,omitempty"`
	Obstruction *ObstructionReport    `json:"obstruction,omitempty"`
	Positions   map[string][2]float64 `json:"positions,omitempty"`
	Crossings   *[]CrossingReport     `json:"crossings,omitempty"`
	Warnings    []string              `json:"warnings"`
}

// ObstructionReport is a subdivision of K5 or K3,3, with the ids of its corners.
type ObstructionReport struct {
	Kind  string       `json:"kind"`
	Nodes []string     `json:"nodes"`
	Edges []graph.Edge `json:"edges"`
}

// CrossingReport is a point where two edges meet without a node.
type CrossingReport struct {
	Edges [2]graph.Edge `json:"edges"`
	X     float64       `json:"x"`
	Y     float64       `json:"y"`
}

// RotationReport is the JSON form of [Embedding.Rotation].
type RotationReport struct {
	g *graph.Graph
	r *embed.Rotation
}

// MarshalJSON gives each node's darts, counter-clockwise, under its id and in the map's order.
func (report *RotationReport) MarshalJSON() ([]byte, error) {
	data := []byte{'{'}
	for v := range graph.Node(report.g.NumNodes()) {
		id, err := json.MarshalWithOption(report.g.ID(v), json.DisableHTMLEscape())
		if err != nil {
			return nil, err
		}
		if v > 0 {
			data = append(data, ',')
		}
		data = append(append(data, id...), ":["...)
		for d := range report.r.Around(v) {
			if d != report.r.First(v) {
				data = append(data, ',')
			}
			data = strconv.AppendInt(data, int64(d), 10)
		}
		data = append(data, ']')
	}
	return append(data, '}'), nil
}
