package graphtsp

import (
	"cmp"
	"context"
	"errors"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
)

// network is the map made ready for one way of travelling.
type network struct {
	*route.Network
	// m is the map as these costs have it, which for a road layer may be a fresh reading.
	m *Map
	// travel has the defaults filled in.
	travel Travel
	costs  *exact.Costs
	// rotation is the file's own embedding, if it has a valid one.
	rotation *embed.Rotation
	warnings []string
}

func (m *Map) network(travel Travel) (*network, error) {
	return m.networks.get(travel, func() (*network, error) { return m.newNetwork(travel) })
}

func (m *Map) newNetwork(travel Travel) (*network, error) {
	if err := travel.UTurns.Validate(); err != nil {
		return nil, err
	}
	m, err := m.forCost(travel.Cost)
	if err != nil {
		return nil, err
	}
	n := &network{m: m, travel: travel}
	n.rotation, n.warnings = m.ownRotation()
	n.travel.UTurns = cmp.Or(travel.UTurns, m.defaultUTurns())
	costs, err := m.costs(n)
	var onEdge *exact.CostError
	if errors.As(err, &onEdge) {
		return nil, fault.At(m.source.Name, m.edgeLine(onEdge.Edge), "%s; a cost must be a number, 0 or more", onEdge.Cause)
	} else if err != nil {
		return nil, err
	}
	n.costs = costs
	n.Network, err = route.NewNetwork(m.doc.Graph, costs, route.Options{UTurns: n.travel.UTurns, Undirected: travel.Undirected})
	return n, err
}

func (m *Map) forCost(name string) (*Map, error) {
	if name == "" || m.doc.ForCost == nil {
		return m, nil
	}
	// The result is shared, so no one caller's context may end it.
	doc, err := m.doc.ForCost(context.Background(), name)
	if err != nil || doc == nil {
		return m, err
	}
	return &Map{source: m.source, format: m.format, options: m.options, doc: doc}, nil
}

func (m *Map) defaultUTurns() route.UTurns {
	if m.isOSM() && cmp.Or(m.options.OSM.Profile, "car") == "car" {
		return route.AtStops
	}
	return route.Anywhere
}

func (m *Map) isOSM() bool { return m.doc.Graph.BendIDs != nil }

func (m *Map) edgeLine(e graph.Edge) int {
	if m.doc.EdgeLine == nil {
		return 0
	}
	return m.doc.EdgeLine(e)
}
