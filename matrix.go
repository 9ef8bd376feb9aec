package graphtsp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// Matrix holds the cost of the shortest way from each stop to each.
type Matrix struct {
	// IDs name the stops, in the order in which they were given.
	IDs      []string
	Warnings []string

	costs [][]graph.Cost
	scale exact.Scale
}

// Matrix finds the costs between the stops of a request.
func (m *Map) Matrix(ctx context.Context, req Request) (*Matrix, error) {
	n, err := m.network(req.Travel)
	if err != nil {
		return nil, err
	}
	placed, warnings, err := n.place(req)
	if err != nil {
		return nil, err
	}
	var skipped []route.Unreachable
	if req.SkipUnreachable {
		plan, err := n.Plan(ctx, placed)
		if err != nil {
			return nil, stopped(err)
		}
		skipped, warnings = plan.Skipped, append(warnings, skipWarnings(plan)...)
	}
	stops := distinctStops(placed.Stops, skipped)
	if len(stops) > limits.MatrixDimension {
		return nil, fault.New(ErrInput, "%d stops are more than the limit of %d for a matrix; choose fewer", len(stops), limits.MatrixDimension)
	}
	if len(m.doc.Graph.Turns) > 0 || n.travel.UTurns == route.AtDeadEnds {
		warnings = append(warnings, "a matrix cannot hold turn rules at the stops themselves, so a tour of it may cost less than a legal one")
	}
	x := &Matrix{IDs: stopIDs(stops), Warnings: warnings}
	if x.costs, x.scale, err = n.Matrix(ctx, stops, req.Search.Threads); err != nil {
		return nil, stopped(err)
	}
	return x, nil
}

// Cost returns the cost between two stops, by their places in IDs. It is +Inf if there is no way.
func (x *Matrix) Cost(from, to int) float64 { return valueOf(x.costs[from][to], x.scale) }

// CSV renders the matrix with a row for each start, and an empty cell where there is no way.
func (x *Matrix) CSV() *File {
	data := sheet.AppendRow(nil, append([]string{"from"}, x.IDs...)...)
	for from, id := range x.IDs {
		row := []string{id}
		for to := range x.IDs {
			cell := ""
			if cost := x.Cost(from, to); !math.IsInf(cost, 1) {
				cell = record.Number(cost)
			}
			row = append(row, cell)
		}
		data = sheet.AppendRow(data, row...)
	}
	return &File{Data: data}
}

// TSPLIB renders the matrix in whole numbers, small enough that any tour fits
// 32 bits as other solvers need. Its comment states their unit.
func (x *Matrix) TSPLIB() (*File, error) {
	var dearest graph.Cost
	for from, row := range x.costs {
		if to := slices.Index(row, graph.NoCost); to >= 0 {
			return nil, fault.New(ErrNoTour, "there is no way from %q to %q, which TSPLIB cannot say; use Request.SkipUnreachable or Matrix.CSV", x.IDs[from], x.IDs[to])
		}
		dearest = max(dearest, slices.Max(row))
	}
	divisor, scale := graph.Cost(1), x.scale
	for dearest/divisor >= math.MaxInt32/graph.Cost(len(x.IDs)) || scale < 0 && x.multiplesOf(10*divisor) {
		divisor, scale = 10*divisor, scale+1
	}
	file, unit := &File{}, record.Number(scale.Value(1))
	if !x.multiplesOf(divisor) {
		file.Warnings = []string{"costs are rounded to multiples of " + unit + " to fit TSPLIB's 32 bits; Matrix.CSV keeps more digits"}
	}
	file.Data = fmt.Appendf(nil, "NAME: stops\nTYPE: %s\nCOMMENT: the stops in the order given; a weight of 1 is a cost of %s\nDIMENSION: %d\n"+
		"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n", x.problemType(), unit, len(x.IDs))
	for _, row := range x.costs {
		for _, cost := range row {
			file.Data = append(strconv.AppendInt(file.Data, int64((cost+divisor/2)/divisor), 10), ' ')
		}
		file.Data[len(file.Data)-1] = '\n'
	}
	file.Data = append(file.Data, "EOF\n"...)
	return file, nil
}

func (x *Matrix) multiplesOf(unit graph.Cost) bool {
	return unit < 1e18 && !slices.ContainsFunc(x.costs, func(row []graph.Cost) bool {
		return slices.ContainsFunc(row, func(cost graph.Cost) bool { return cost%unit != 0 })
	})
}

func (x *Matrix) problemType() string {
	for from, row := range x.costs {
		for to := range from {
			if row[to] != x.costs[to][from] {
				return "ATSP"
			}
		}
	}
	return "TSP"
}
