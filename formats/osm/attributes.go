package osm

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

const (
	lengthAttr = "length"
	// barrierAttr is the file's id of a node that stands for a further side of a barrier.
	barrierAttr = "barrier_osmid"
)

// attrName returns the attribute for a tag. A key that would be taken for
// something else, here or by OSMnx, gets a prefix.
func attrName(key string) string {
	switch key {
	case "osmid", "oneway", "reversed", lengthAttr, "time", barrierAttr, "cost", "distance", "weight", "stop", "",
		"x", "y", "lat", "lon", "geometry", "key", "id", "elevation", "street_count", "bearing", "grade", "speed_kph", "travel_time":
		return "osm:" + key
	}
	if strings.HasPrefix(key, formats.Prefix) {
		return "osm:" + key
	}
	return key
}

// tagColumns makes a table's columns of tags. They look a row's value up in its list when it is asked for.
type tagColumns struct {
	table   *graph.Table
	columns map[string]*tagColumn
}

type tagColumn struct {
	count int
	// bit is shared by every 64th column.
	bit uint64
}

// attrList is a list of tags under their attributes' names. Its bits spare most of the columns that it lacks a search.
type attrList struct {
	tags tags
	bits uint64
}

func newTagColumns(table *graph.Table) tagColumns { return tagColumns{table, map[string]*tagColumn{}} }

// add notes that so many rows have these tags.
func (c tagColumns) add(t tags, rows int) attrList {
	list := attrList{tags: asAttributes(t)}
	for _, tag := range list.tags {
		column := c.columns[tag.Key]
		if column == nil {
			column = &tagColumn{bit: 1 << (len(c.columns) % 64)}
			c.columns[tag.Key] = column
			c.table.Add(tag.Key, graph.String)
		}
		column.count += rows
		list.bits |= column.bit
	}
	return list
}

// compute fills the columns from the lists that add returned.
func (c tagColumns) compute(rows int, listOf func(row int) *attrList) {
	for name, column := range c.columns {
		bit := column.bit
		c.table.Column(name).Compute(graph.Computed{Rows: rows, Count: column.count, Get: func(row int) (string, bool) {
			list := listOf(row)
			if list.bits&bit == 0 {
				return "", false
			}
			for _, tag := range list.tags {
				if tag.Key == name {
					return tag.Value, true
				}
			}
			return "", false
		}})
	}
}

// asAttributes renames the keys. Of tags that then have the same name, it keeps the first place and the last value.
func asAttributes(t tags) tags {
	const few = 32 // for which comparing each pair is quicker than a map
	plain := len(t) <= few
	for i := 0; plain && i < len(t); i++ {
		plain = attrName(t[i].Key) == t[i].Key && !slices.ContainsFunc(t[:i], func(other tag) bool { return other.Key == t[i].Key })
	}
	if plain {
		return t
	}
	var renamed tags
	places := map[string]int{}
	for _, original := range t {
		name := attrName(original.Key)
		if _, seen := places[name]; !seen {
			places[name], renamed = len(renamed), append(renamed, tag{Key: name})
		}
		renamed[places[name]].Value = original.Value
	}
	return renamed
}

// addEdgeAttrs gives the edges their attributes, whose names follow OSMnx.
func (m *roadMap) addEdgeAttrs() {
	table, rows, longest := &m.graph.EdgeAttrs, len(m.edges), m.longestCourse()
	flag := func(test func(kind *roadKind, against bool) bool) graph.Computed {
		return graph.Computed{Rows: rows, Count: rows, Get: func(e int) (string, bool) {
			c, against := m.stored(e)
			return strconv.FormatBool(test(m.kinds[c.kind], against)), true
		}}
	}
	table.Add("osmid", graph.Int).Compute(graph.Numbers(rows, 0, func(e int) int64 {
		c, _ := m.stored(e)
		return c.way
	}))
	table.Add("oneway", graph.Bool).Compute(flag(func(kind *roadKind, _ bool) bool { return kind.Open != graph.Both }))
	table.Add("reversed", graph.Bool).Compute(flag(func(_ *roadKind, against bool) bool { return against }))
	table.Add(lengthAttr, graph.Float).Compute(thousandths(rows, longest, func(e int) float64 {
		c, _ := m.stored(e)
		return c.metres
	}))
	table.Add("time", graph.Float).Compute(thousandths(rows, longest/m.lowestSpeed()*kmh, func(e int) float64 {
		c, against := m.stored(e)
		if against {
			return c.metres / m.kinds[c.kind].Speeds[1] * kmh
		}
		return c.metres / m.kinds[c.kind].Speeds[0] * kmh
	}))

	attrs, lists := newTagColumns(table), make([]attrList, len(m.kinds))
	for i, kind := range m.kinds {
		lists[i] = attrs.add(kind.tags, kind.edges)
	}
	attrs.compute(rows, func(e int) *attrList {
		c, _ := m.stored(e)
		return &lists[c.kind]
	})
}

func (m *roadMap) longestCourse() (metres float64) {
	for i := range m.courses {
		metres = max(metres, m.courses[i].metres)
	}
	return metres
}

func (m *roadMap) lowestSpeed() float64 {
	lowest := math.Inf(1)
	for _, kind := range m.kinds {
		for i, direction := range []graph.Direction{graph.Forward, graph.Backward} {
			if kind.Open&direction != 0 {
				lowest = min(lowest, kind.Speeds[i])
			}
		}
	}
	return lowest
}
