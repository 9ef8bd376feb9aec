package graph

import (
	"math"
	"strconv"
)

// Computed is the source of a column whose values are worked out when they are asked for.
// Its functions must be safe for concurrent use.
type Computed struct {
	// Rows is the number of rows, and Count how many of them have a value.
	Rows, Count int
	// Get returns the value of a row below Rows.
	Get func(row int) (string, bool)

	units    func(row int) int64
	decimals int
}

// Numbers returns the source of a column that has a number in each row: units(row),
// divided by ten to the power of decimals. Units have at most 15 digits unless decimals is 0.
func Numbers(rows, decimals int, units func(row int) int64) Computed {
	scale := math.Pow10(decimals)
	get := func(row int) (string, bool) {
		if decimals == 0 {
			return strconv.FormatInt(units(row), 10), true
		}
		return strconv.FormatFloat(float64(units(row))/scale, 'f', -1, 64), true
	}
	return Computed{Rows: rows, Count: rows, Get: get, units: units, decimals: decimals}
}

// Compute makes a source give the column's values, in place of any that it has.
func (c *Column) Compute(source Computed) {
	*c = Column{Name: c.Name, Type: c.Type, count: source.Count, computed: &source}
}

// Scaled gives the values of a column of [Numbers] without going through text: each is exactly
// units(row) divided by ten to the power of decimals. For any other column, units is nil.
func (c *Column) Scaled() (units func(row int) int64, decimals int) {
	if c == nil || c.computed == nil {
		return nil, 0
	}
	return c.computed.units, c.computed.decimals
}

// store turns a computed column into one that holds its values.
func (c *Column) store() {
	stored := Column{Name: c.Name, Type: c.Type}
	for row, value := range c.All() {
		stored.Set(row, value)
	}
	*c = stored
}
