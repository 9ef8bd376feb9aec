package page

import (
	_ "embed"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// NamesScript places street names and numbers on a map in a browser.
//
//go:embed names.js
var NamesScript string

// Label is what a map writes beside a street.
func Label(meter itinerary.Meter, e graph.Edge) string {
	return strings.ReplaceAll(meter.Street(e), ";", " / ")
}

// Rank says how boldly a map draws a street.
type Rank int

// The ranks, the boldest first.
const (
	MainRoad Rank = iota
	Street
	Lane
)

// RankOf judges an edge by OpenStreetMap's tag highway, whose column may be nil.
func RankOf(highway *graph.Column, e graph.Edge) Rank {
	class, _ := highway.Get(int(e))
	switch strings.TrimSuffix(class, "_link") {
	case "motorway", "trunk", "primary", "secondary":
		return MainRoad
	case "service", "track", "path", "footway", "cycleway", "steps":
		return Lane
	}
	return Street
}
