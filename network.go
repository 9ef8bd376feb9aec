package graphtsp

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/clock"
	"github.com/graphtsp/graphtsp/internal/costs"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/place"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// network is the map under one set of rules.
type network struct {
	*priced
	rules Rules
	// key is that of priced in the map's cache.
	key string
	// day is nil unless the request has a clock.
	day *clock.Day
}

// priced is the part of a network that requests share: all but the rules that concern only their stops.
type priced struct {
	*metric.Metric
	// m is the map as the rules and costs have it, which may be a fresh reading.
	m             *Map
	costAttribute string
	// rotation is the file's own embedding, if it has a valid one.
	rotation *embed.Rotation
	warnings []string
	// second is what a Table measures beside the cost, and prepared says that a hierarchy carries it.
	second   costs.Second
	prepared atomic.Bool
}

func (m *Map) network(ctx context.Context, travel Travel) (*network, error) {
	return m.networkUnder(ctx, travel.Cost, m.rules(Rules{}, travel))
}

func (m *Map) networkUnder(ctx context.Context, costAttribute string, rules Rules) (*network, error) {
	if err := cmp.Or(UTurns(rules.UTurns).Validate(), Curb(rules.Curb).Validate()); err != nil {
		return nil, err
	}
	m, err := m.under(ctx, rules)
	if err != nil {
		return nil, err
	}
	key, err := keyOf(costAttribute, rules.UnitCost, rules.Undirected, rules.UTurns, rules.Avoid)
	if err != nil {
		return nil, err
	}
	p, err := m.networks.Get(key, func() (*priced, error) { return m.price(costAttribute, rules) })
	if err != nil {
		return nil, err
	}
	return &network{priced: p, rules: rules, key: key}, nil
}

func (m *Map) price(costAttribute string, rules Rules) (*priced, error) {
	m, err := m.forCost(costAttribute)
	if err != nil {
		return nil, err
	}
	chosen, err := m.costs().Choose(costAttribute, rules.UnitCost)
	if err != nil {
		return nil, err
	}
	avoided, closingNone, err := place.Avoided(m.topology(), rules.Avoid)
	if err != nil {
		return nil, err
	}
	p := &priced{m: m, costAttribute: chosen.Attribute, second: costs.SecondTo(m.doc.Graph, chosen.Attribute)}
	p.rotation, p.warnings = m.ownRotation()
	p.warnings = slices.Concat(p.warnings, chosen.Warnings, closingNone)
	p.Metric, err = metric.New(m.topology(), chosen.Costs, metric.Options{UTurns: UTurns(rules.UTurns), Undirected: rules.Undirected, Avoided: avoided})
	return p, err
}

func (m *Map) costs() costs.Map { return costs.Map{Document: m.doc, File: m.source.Name} }

func (m *Map) topology() *topology.Topology {
	t, _ := m.topologies.Get(m.doc.Graph, func() (*topology.Topology, error) { return topology.New(m.doc.Graph), nil })
	return t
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

// Prepare spends some time on the whole map, so that later requests for this way of travelling find their legs
// many times faster. It pays for a server, and not for a few tours. Of equally short paths they may then take another.
func (m *Map) Prepare(ctx context.Context, travel Travel) error {
	n, err := m.network(ctx, travel)
	if err != nil || n.Graph.Direct {
		return err
	}
	if err := n.Prepare(ctx, n.second.Measure); err != nil {
		return stopped(err)
	}
	n.prepared.Store(true)
	m.networks.Keep(n.key, n.priced)
	return nil
}

// ReadAvoid reads the polygons and lines of a GIS layer, and carries them into the map's coordinates.
func (m *Map) ReadAvoid(ctx context.Context, layer formats.Source) (*Avoid, error) {
	avoid, err := place.ReadShapes(ctx, m.doc.Graph, layer)
	return avoid, stopped(err)
}

// place turns a request into one for the router, and returns what there is to warn of.
func (n *network) place(ctx context.Context, req Request) (query.Request, []string, error) {
	if req.Last != "" && (req.Open || req.End != "" || req.Search.Proof || req.KeepOrder) {
		return query.Request{}, nil, fault.New(ErrUsage, "a last stop needs a closed tour in any order, and has no proof file")
	}
	if req.Stops.Approaches != nil && req.Search.Proof {
		return query.Request{}, nil, fault.New(ErrUsage, "stops with approaches of their own have no proof file")
	}
	routing := query.Request{Open: req.Open, Last: req.Last, SkipUnreachable: req.SkipUnreachable, KeepOrder: req.KeepOrder, Threads: req.Search.Threads}
	streets, err := place.Streets(n.Metric, n.rules.Streets)
	if err != nil {
		return query.Request{}, nil, err
	}
	routing.Streets = streets
	if n.prepared.Load() {
		routing.Measure = n.second.Measure
	}
	on := place.Map{Metric: n.Metric, Document: n.m.doc, File: n.m.source.Name}
	placed, warnings, err := on.Place(ctx, place.Request{
		Request: routing, Choice: place.Stops(req.Stops), Start: req.Start, End: req.End, Curb: Curb(n.rules.Curb), Seed: req.Search.Seed,
	})
	return placed, slices.Concat(n.warnings, warnings, place.AvoidedStreets(n.Metric, n.rules.Streets)), err
}
