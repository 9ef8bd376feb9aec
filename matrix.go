package graphtsp

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/matrixfile"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/snap"
)

// Matrix holds the cost of the shortest way from each stop to each.
type Matrix struct {
	// IDs name the stops, in the order in which they were given.
	IDs      []string
	Warnings []string

	costs [][]float64
}

// Matrix finds the costs between the stops of a request.
func (m *Map) Matrix(ctx context.Context, req Request) (*Matrix, error) {
	n, err := m.network(ctx, req.Travel)
	if err != nil {
		return nil, err
	}
	placed, warnings, err := n.place(ctx, req)
	if err != nil {
		return nil, err
	}
	var skipped []query.Unreachable
	if req.SkipUnreachable {
		skipped, _, err = query.Lost(ctx, n.Metric, placed)
		if err != nil {
			return nil, stopped(err)
		}
	}
	placed.Stops = distinctStops(placed.Stops, skipped)
	x := &Matrix{IDs: stopIDs(placed.Stops), Warnings: append(warnings, skipWarnings(skipped)...)}
	if len(n.Rules) > 0 || n.UTurns == UTurnsAtDeadEnds {
		x.Warnings = append(x.Warnings, "a matrix cannot hold turn rules at the stops themselves, so a tour of it may cost less than a legal one")
	}
	found, err := n.matrix(ctx, placed, nil, nil)
	if err != nil {
		return nil, err
	}
	x.costs = found.Costs
	return x, nil
}

// Cost returns the cost between two stops, by their places in IDs. It is +Inf if there is no way.
func (x *Matrix) Cost(from, to int) float64 { return x.costs[from][to] }

// CSV renders the matrix with a row for each start, and an empty cell where there is no way.
func (x *Matrix) CSV() *File { return &File{Data: matrixfile.CSV(x.IDs, x.costs)} }

// TSPLIB renders the matrix in whole numbers, small enough that any tour fits
// 32 bits as other solvers need. Its comment states their unit.
func (x *Matrix) TSPLIB() (*File, error) {
	data, warnings, err := matrixfile.TSPLIB(x.IDs, x.costs)
	if err != nil {
		return nil, err
	}
	return &File{Data: data, Warnings: warnings}, nil
}

// Table holds the best way from each of some stops to each of others. It has a row for each source.
type Table struct {
	// Stops are all those of the request, with where they lie.
	Stops    []graph.Stop
	Warnings []string
	// Costs are +Inf where there is no way.
	Costs [][]float64
	// Distances has the metres of those ways if the cost is a time, and Times their seconds if it is not.
	// Each is nil otherwise, or if the map does not tell.
	Distances, Times [][]float64
}

// Table is as [Map.Matrix] for some of the stops, which are given by their places in the request; nil means all.
// It keeps repeated stops, and the request has no start and no end.
func (m *Map) Table(ctx context.Context, req Request, sources, targets []int) (*Table, error) {
	n, err := m.network(ctx, req.Travel)
	if err != nil {
		return nil, err
	}
	placed, warnings, err := n.place(ctx, Request{Stops: req.Stops, Search: req.Search})
	if err != nil {
		return nil, err
	}
	placed.Measure = n.second.Measure
	found, err := n.matrix(ctx, placed, sources, targets)
	if err != nil {
		return nil, err
	}
	t := &Table{Stops: placed.Stops, Warnings: warnings, Costs: found.Costs}
	if n.second.IsDistance {
		t.Distances = n.second.Values(found.Measures)
	} else {
		t.Times = n.second.Values(found.Measures)
	}
	return t, nil
}

func (n *network) matrix(ctx context.Context, placed query.Request, sources, targets []int) (*query.Matrix, error) {
	if count := len(placed.Stops); count > limits.MatrixDimension {
		return nil, fault.New(ErrInput, "%d stops are more than the limit of %d for a matrix; choose fewer", count, limits.MatrixDimension)
	}
	found, err := query.NewMatrix(ctx, n.Metric, placed, sources, targets)
	return found, stopped(err)
}

// Nearest returns up to so many points where one may stop near a position, each on another street and the nearest first.
// An approach with no radius allows any distance.
func (m *Map) Nearest(ctx context.Context, travel Travel, position graph.Point, count int, approach Approach) ([]graph.Stop, error) {
	n, err := m.network(ctx, travel)
	if err != nil {
		return nil, err
	}
	return snap.Nearest(n.Metric, position, count, approach)
}

// distinctStops lists the stops that are not skipped, once each, in the order given.
func distinctStops(stops []graph.Stop, skipped []query.Unreachable) []graph.Stop {
	type identity struct {
		id   string
		node graph.Node
		edge graph.Edge
	}
	seen := map[identity]bool{}
	repeated := func(s graph.Stop) bool {
		key := identity{s.ID, s.Node, s.Edge}
		was := seen[key]
		seen[key] = true
		return was
	}
	for _, s := range skipped {
		repeated(s.Stop)
	}
	return slices.DeleteFunc(slices.Clone(stops), repeated)
}
