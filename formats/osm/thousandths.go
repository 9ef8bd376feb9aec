package osm

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// thousandths gives metres or seconds, none above most, to three decimals. That is finer
// than the map's coordinates, and lets a tour across a continent be priced exactly.
func thousandths(rows int, most float64, value func(row int) float64) graph.Computed {
	const fifteenDigits = 1e15
	if most*1000 < fifteenDigits {
		return graph.Numbers(rows, 3, func(row int) int64 { return int64(math.Round(value(row) * 1000)) })
	}
	return graph.Computed{Rows: rows, Count: rows, Get: func(row int) (string, bool) {
		return numeral.Plain(math.Round(value(row)*1000) / 1000), true
	}}
}
