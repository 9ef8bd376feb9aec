package graph

import (
	"iter"
	"maps"
	"slices"
)

// All yields the rows that have a value, in order. The caller may change their values meanwhile.
func (c *Column) All() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		if c == nil {
			return
		}
		rows := slices.AppendSeq(make([]int, 0, c.count), maps.Keys(c.sparse))
		for row, present := range c.present {
			if present {
				rows = append(rows, row)
			}
		}
		slices.Sort(rows)
		for _, row := range rows {
			if value, _ := c.Get(row); !yield(row, value) {
				return
			}
		}
	}
}
