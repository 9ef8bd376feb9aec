package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
)

// matrix holds the costs between stops as whole numbers, which is what the peers take.
type matrix struct {
	costs [][]int64
	// scale is the power of ten that the costs were multiplied by. rounded means that digits were lost.
	scale   float64
	rounded bool
}

// parseMatrix reads the CSV that graphtsp matrix writes.
func parseMatrix(text []byte) (matrix, error) {
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 {
		return matrix{}, errors.Join(errors.New("the matrix is not a table"), err)
	}
	var values []float64
	for _, row := range rows[1:] {
		for _, cell := range row[1:] {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				return matrix{}, errors.New("the peers need a cost between every two stops")
			}
			values = append(values, value)
		}
	}
	const largestScale = 100 // more would overflow the peers' 32 bits
	m := matrix{scale: 1}
	fractional := func(v float64) bool { return math.Abs(v*m.scale-math.Round(v*m.scale)) > 1e-6 }
	for m.scale < largestScale && slices.ContainsFunc(values, fractional) {
		m.scale *= 10
	}
	m.rounded = slices.ContainsFunc(values, fractional)
	whole := make([]int64, len(values))
	for i, v := range values {
		whole[i] = int64(math.Round(v * m.scale))
	}
	m.costs = slices.Collect(slices.Chunk(whole, len(rows)-1))
	return m, nil
}

func (m matrix) symmetric() bool {
	for i, row := range m.costs {
		for j := range i {
			if row[j] != m.costs[j][i] {
				return false
			}
		}
	}
	return true
}

// price returns the cost of a closed tour, which must visit each stop once.
func (m matrix) price(tour []int) (float64, error) {
	sorted := slices.Compact(slices.Sorted(slices.Values(tour)))
	if n := len(m.costs); len(tour) != n || len(sorted) != n || sorted[0] != 0 || sorted[n-1] != n-1 {
		return 0, errors.New("the peer's tour does not visit each stop once")
	}
	var total int64
	for i, stop := range tour {
		total += m.costs[stop][tour[(i+1)%len(tour)]]
	}
	return float64(total) / m.scale, nil
}

// doubled makes the problem symmetric (Jonker and Volgenant, 1983). Stop i is
// entered at node i and left at node n+i, and a toll on every leg makes a tour
// use the free edge between the two.
func (m matrix) doubled() matrix {
	n := len(m.costs)
	var dearest int64
	for _, row := range m.costs {
		dearest = max(dearest, slices.Max(row))
	}
	// Any tour's cost is a safe toll, but the sum of tolls must fit 32 bits. undouble notices one too small.
	toll := min(int64(n)*dearest+1, 1e9/int64(n))
	out := matrix{scale: m.scale, costs: make([][]int64, 2*n)}
	for i := range out.costs {
		out.costs[i] = slices.Repeat([]int64{2*toll + dearest}, 2*n)
		out.costs[i][i] = 0
	}
	for i, row := range m.costs {
		for j, cost := range row {
			if i != j {
				cost += toll
			}
			out.costs[n+i][j], out.costs[j][n+i] = cost, cost
		}
	}
	return out
}

// undouble turns a tour of the doubled problem back into one of the stops.
func undouble(tour []int) ([]int, error) {
	n, first := len(tour)/2, slices.Index(tour, 0)
	if first < 0 || n == 0 {
		return nil, errors.New("the peer's tour misses a stop")
	}
	tour = slices.Concat(tour[first:], tour[:first])
	if tour[1] != n {
		slices.Reverse(tour[1:])
	}
	stops := make([]int, n)
	for i := range stops {
		stops[i] = tour[2*i]
		if tour[2*i+1] != stops[i]+n {
			return nil, errors.New("the peer's tour parts the two halves of a stop")
		}
	}
	return stops, nil
}

func (m matrix) writeTSPLIB(w io.Writer) {
	kind := "ATSP"
	if m.symmetric() {
		kind = "TSP"
	}
	m.writeAs(w, kind)
	printf(w, "EOF\n")
}

func (m matrix) writeAs(w io.Writer, kind string) {
	printf(w, "NAME: stops\nTYPE: %s\nDIMENSION: %d\n", kind, len(m.costs))
	printf(w, "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
	for _, row := range m.costs {
		for _, cost := range row {
			printf(w, " %d", cost)
		}
		printf(w, "\n")
	}
}
