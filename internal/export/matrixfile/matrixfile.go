// Package matrixfile writes the costs between stops for other solvers. A cost of +Inf means that there is no way.
package matrixfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// CSV has a row for each start, and an empty cell where there is no way.
func CSV(ids []string, costs [][]float64) []byte {
	data := sheet.AppendRow(nil, append([]string{"from"}, ids...)...)
	for from, id := range ids {
		row := []string{id}
		for _, cost := range costs[from] {
			cell := ""
			if !math.IsInf(cost, 1) {
				cell = record.Number(cost)
			}
			row = append(row, cell)
		}
		data = sheet.AppendRow(data, row...)
	}
	return data
}

// TSPLIB has whole numbers, small enough that any tour fits 32 bits. Its comment states their unit.
func TSPLIB(ids []string, costs [][]float64) (data []byte, warnings []string, err error) {
	dearest := 0.0
	for from, row := range costs {
		if to := slices.Index(row, math.Inf(1)); to >= 0 {
			return nil, nil, fault.New(fault.ErrNoTour, "there is no way from %q to %q, which TSPLIB cannot say; use Request.SkipUnreachable or Matrix.CSV", ids[from], ids[to])
		}
		dearest = max(dearest, slices.Max(row))
	}
	fits := func(exponent int) bool { return dearest/math.Pow10(exponent) < float64(math.MaxInt32/len(ids)) }
	exponent := 0
	for !fits(exponent) {
		exponent++
	}
	for fits(exponent-1) && !multiplesOf(costs, math.Pow10(exponent)) {
		exponent--
	}
	unit := math.Pow10(exponent)
	if !multiplesOf(costs, unit) {
		warnings = []string{"costs are rounded to multiples of " + record.Number(unit) + " to fit TSPLIB's 32 bits; Matrix.CSV keeps more digits"}
	}
	data = fmt.Appendf(nil, "NAME: stops\nTYPE: %s\nCOMMENT: the stops in the order given; a weight of 1 is a cost of %s\nDIMENSION: %d\n"+
		"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n", problemType(costs), record.Number(unit), len(ids))
	for _, row := range costs {
		for _, cost := range row {
			data = append(strconv.AppendInt(data, int64(math.Round(cost/unit)), 10), ' ')
		}
		data[len(data)-1] = '\n'
	}
	return append(data, "EOF\n"...), warnings, nil
}

func multiplesOf(costs [][]float64, unit float64) bool {
	const roundoff = 1e-15
	return !slices.ContainsFunc(costs, func(row []float64) bool {
		return slices.ContainsFunc(row, func(cost float64) bool { return math.Abs(cost/unit-math.Round(cost/unit)) > roundoff*cost/unit })
	})
}

func problemType(costs [][]float64) string {
	for from, row := range costs {
		for to := range from {
			if row[to] != costs[to][from] {
				return "ATSP"
			}
		}
	}
	return "TSP"
}
