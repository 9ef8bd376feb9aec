package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/query"
)

// remedy is a change of the rules that may bring stops within reach.
type remedy struct {
	advice string
	apply  func(*Rules)
	// osm means that it concerns only OpenStreetMap.
	osm bool
}

var remedies = []remedy{
	{"OSMOptions.Ferries", func(r *Rules) { r.Ferries = true }, true},
	{"OSMOptions.AllowPrivate", func(r *Rules) { r.AllowPrivate = true }, true},
	{"OSMOptions.Ferries and OSMOptions.AllowPrivate", func(r *Rules) { r.Ferries, r.AllowPrivate = true, true }, true},
	{"the avoided roads open", func(r *Rules) { r.Avoid = nil }, false},
	{"no Travel.Curb", func(r *Rules) { r.Curb = "" }, false},
}

// withRemedies adds to the error for unreachable stops what would help, if anything would. It tries each remedy.
func (n *network) withRemedies(ctx context.Context, req Request, err error) error {
	var failure *Error
	if !errors.As(err, &failure) {
		return err
	}
	lost, nearRim := n.lost(ctx, req)
	wanted := "stop"
	if req.Streets != nil {
		wanted = "stop and street"
	}
	for _, r := range remedies {
		left := n.lostWith(ctx, req, r, lost)
		if left == 0 && lost > 0 {
			failure.Cause += fmt.Sprintf("\nwith %s a tour reaches every %s", r.advice, wanted)
			return err
		} else if left < lost {
			failure.Cause += fmt.Sprintf("\nwith %s a tour reaches %d more", r.advice, lost-left)
			lost = left
		}
	}
	if nearRim {
		failure.Cause += "\nthe roads there are cut at the edge of the map, so a larger extract may join them"
	}
	if n.m.format.Name == "csv" && n.Graph.Directed && !n.Undirected {
		failure.Cause += "\nan edge list's rows run from source to target unless a column says otherwise; Travel.Undirected opens both directions"
	}
	return err
}

func (n *network) lostWith(ctx context.Context, req Request, r remedy, otherwise int) int {
	rules := n.rules
	r.apply(&rules)
	if rules == n.rules || r.osm && !n.m.isOSM() {
		return otherwise
	}
	eased, err := n.m.networkUnder(ctx, req.Travel.Cost, rules)
	if err != nil {
		return otherwise
	}
	lost, _ := eased.lost(ctx, req)
	return lost
}

// lost counts the stops that no tour can take in, and says whether the edge of the extract is near some.
func (n *network) lost(ctx context.Context, req Request) (count int, nearRim bool) {
	placed, _, err := n.place(ctx, req)
	if err != nil {
		return limits.Stops, false
	}
	skipped, streets, err := query.Lost(ctx, n.Metric, placed)
	if err != nil { // not even the ends are joined
		return len(placed.Stops) + len(placed.Streets), n.NearRim(placed.Stops)
	}
	var stops []graph.Stop
	for _, s := range skipped {
		stops = append(stops, s.Stop)
	}
	if placed.FixedStart {
		stops = append(stops, placed.Stops[0])
	}
	streets = slices.DeleteFunc(streets, func(s route.Street) bool { return !s.Listed })
	for _, s := range streets {
		stops = append(stops, graph.Stop{Node: graph.NoNode, Edge: s.Edge, Fraction: 0.5})
	}
	return len(skipped) + len(streets), n.NearRim(stops)
}
