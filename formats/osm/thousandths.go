package osm

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// thousandths is a list of millimetres or milliseconds, which are finer than the
// map's coordinates and let a tour across a continent be priced exactly.
type thousandths struct {
	units []uint32
	// large has the rare values that do not fit, such as the time of a ferry that takes months.
	large map[int]float64
}

const tooLarge = math.MaxUint32

func newThousandths(room int) *thousandths { return &thousandths{units: make([]uint32, 0, room)} }

// add appends a number of metres or seconds.
func (t *thousandths) add(value float64) {
	units := math.Round(value * 1000)
	if units < tooLarge {
		t.units = append(t.units, uint32(units))
		return
	}
	if t.large == nil {
		t.large = map[int]float64{}
	}
	t.large[len(t.units)], t.units = units, append(t.units, tooLarge)
}

func (t *thousandths) column() graph.Computed {
	rows := len(t.units)
	if t.large == nil {
		return graph.Numbers(rows, 3, func(row int) int64 { return int64(t.units[row]) })
	}
	return graph.Computed{Rows: rows, Count: rows, Get: func(row int) (string, bool) {
		units, isLarge := t.large[row]
		if !isLarge {
			units = float64(t.units[row])
		}
		return numeral.Plain(units / 1000), true
	}}
}
