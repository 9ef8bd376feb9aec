package graphtsp

import (
	"cmp"
	"context"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// rules records how the map was read and travelled, leaving out what is the same everywhere by default.
func (m *Map) rules(travel Travel) Rules {
	r := Rules{UnitCost: travel.UnitCost, Undirected: travel.Undirected}
	if travel.UTurns != route.Anywhere || m.isOSM() {
		r.UTurns = string(travel.UTurns)
	}
	if osm := m.options.OSM; m.isOSM() {
		r.Profile, r.BBox = cmp.Or(osm.Profile, "car"), osm.BBox
		r.IgnoreTurnRestrictions, r.AllowPrivate = osm.IgnoreTurnRestrictions, osm.AllowPrivate
	}
	layer := m.options.Layer
	r.DirectionField, r.Forward, r.Backward, r.Both = layer.DirectionField, layer.Forward, layer.Backward, layer.Both
	r.DefaultDirection, r.CloseGaps = layer.DefaultDirection, layer.CloseGaps
	return r
}

// networkUnder returns the network of a stored claim. What opts sets comes first.
func (m *Map) networkUnder(ctx context.Context, claim record.Claim, opts VerifyOptions) (*network, error) {
	travel, rules := opts.Travel, &claim.Rules
	rules.IgnoreTurnRestrictions = rules.IgnoreTurnRestrictions && !opts.ObeyTurnRestrictions
	rules.AllowPrivate = rules.AllowPrivate && !opts.ObeyPrivate
	rules.Undirected = rules.Undirected && !opts.ObeyDirections
	m, err := m.under(ctx, claim.Rules)
	if err != nil {
		return nil, err
	}
	if travel.Cost == "" && !travel.UnitCost {
		travel.Cost, travel.UnitCost = claim.CostAttribute, claim.Rules.UnitCost
	}
	travel.Undirected = travel.Undirected || claim.Rules.Undirected
	travel.UTurns = cmp.Or(travel.UTurns, route.UTurns(claim.Rules.UTurns))
	return m.network(travel)
}

// under returns the map as stored rules had it. What the map's own options set comes first.
func (m *Map) under(ctx context.Context, r Rules) (*Map, error) {
	own, opts := m.options, m.options
	if r.Profile != "car" {
		opts.OSM.Profile = cmp.Or(own.OSM.Profile, r.Profile)
	}
	opts.OSM.BBox = cmp.Or(own.OSM.BBox, r.BBox)
	opts.OSM.IgnoreTurnRestrictions = own.OSM.IgnoreTurnRestrictions || r.IgnoreTurnRestrictions
	opts.OSM.AllowPrivate = own.OSM.AllowPrivate || r.AllowPrivate
	opts.Layer = cmp.Or(own.Layer, formats.LayerOptions{
		DirectionField: r.DirectionField, Forward: r.Forward, Backward: r.Backward, Both: r.Both,
		DefaultDirection: r.DefaultDirection, CloseGaps: r.CloseGaps,
	})
	if m.format.Read == nil || opts.OSM == own.OSM && opts.Layer == own.Layer {
		return m, nil
	}
	opts.Format = m.format.Name
	return parse(ctx, m.source, opts)
}
