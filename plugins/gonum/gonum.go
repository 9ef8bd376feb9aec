// Package gonum finds shortest tours on gonum's graphs and multigraphs, and in
// goGraphML documents.
package gonum

import (
	"context"
	"fmt"

	gonumgraph "gonum.org/v1/gonum/graph"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
)

// Graph is a gonum Graph or Multigraph, directed or not.
type Graph interface {
	Nodes() gonumgraph.Nodes
	From(id int64) gonumgraph.Nodes
}

// Link is a gonum Edge, or a Line of a multigraph.
type Link interface {
	From() gonumgraph.Node
	To() gonumgraph.Node
}

// Options say what a link costs. The zero value takes its Weight or, if it has
// none, its attribute "cost". A weight of +Inf means that there is no link.
type Options struct {
	// Attribute names the cost among a link's Attributes, such as those decoded from DOT.
	Attribute string
	// UnitCost makes every link cost 1.
	UnitCost bool
}

// Map is a copy of a graph, ready for any number of tours. Goroutines may share it.
type Map struct {
	m     *graphtsp.Map
	nodes []gonumgraph.Node // by our node
	links []Link            // by our edge
	index map[int64]graph.Node
}

// Request asks for a tour. With only Stops set, it is closed and starts at the first stop.
type Request struct {
	// Stops is nil for every node.
	Stops []gonumgraph.Node
	// Start and End count as stops. With an End the tour is open.
	Start, End gonumgraph.Node
	// Open asks for a tour that ends anywhere, when there is no End.
	Open bool
	// SkipUnreachable keeps as many stops as one tour can, where otherwise there is an error.
	SkipUnreachable bool
	Search          graphtsp.Search
}

// Tour holds the graph's own nodes and links.
type Tour struct {
	// Order has each stop once. Walk has every node on the way, and repeats the first if the tour is closed.
	Order, Walk []gonumgraph.Node
	// Links[i] joins Walk[i] to Walk[i+1]. In an undirected graph it may point either way.
	Links   []Link
	Skipped []gonumgraph.Node
	// No tour costs less than LowerBound, and Optimal means that none costs less than this one.
	Cost, LowerBound float64
	Optimal          bool
}

// Solve finds a closed tour through some nodes of a weighted graph, or through all if none is given.
func Solve(ctx context.Context, g Graph, stops ...gonumgraph.Node) (*Tour, error) {
	m, err := Load(g, Options{})
	if err != nil {
		return nil, err
	}
	return m.Solve(ctx, Request{Stops: stops})
}

// Solve returns the best tour that it finds before ctx ends. Its errors are those of [graphtsp.Map.Solve].
func (m *Map) Solve(ctx context.Context, req Request) (*Tour, error) {
	ids, err := m.ids(append([]gonumgraph.Node{req.Start, req.End}, req.Stops...))
	if err != nil {
		return nil, err
	}
	solution, err := m.m.Solve(ctx, graphtsp.Request{
		Stops: graphtsp.Stops{Nodes: ids[2:], All: req.Stops == nil},
		Start: ids[0], End: ids[1], Open: req.Open, SkipUnreachable: req.SkipUnreachable, Search: req.Search,
	})
	if err != nil {
		return nil, err
	}
	r := solution.Report
	tour := &Tour{
		Order: m.own(r.Order), Walk: m.own(r.Walk.Nodes), Skipped: m.own(r.Skipped),
		Cost: r.Cost, LowerBound: r.LowerBound, Optimal: r.Status == graphtsp.Optimal,
	}
	for _, e := range r.Walk.Edges {
		tour.Links = append(tour.Links, m.links[e])
	}
	return tour, nil
}

// ids gives "" for a nil node.
func (m *Map) ids(nodes []gonumgraph.Node) ([]string, error) {
	ids := make([]string, len(nodes))
	for i, node := range nodes {
		if node == nil {
			continue
		}
		v, ok := m.index[node.ID()]
		if !ok {
			return nil, inputError("the graph has no node %d", node.ID())
		}
		ids[i] = m.m.Graph().ID(v)
	}
	return ids, nil
}

func (m *Map) own(ids []string) (nodes []gonumgraph.Node) {
	for _, id := range ids {
		v, _ := m.m.Graph().Lookup(id)
		nodes = append(nodes, m.nodes[v])
	}
	return nodes
}

func inputError(format string, args ...any) error {
	return &graphtsp.Error{Kind: graphtsp.ErrInput, Cause: fmt.Sprintf(format, args...)}
}
