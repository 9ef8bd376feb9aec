package osm

import (
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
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

func setTags(table *graph.Table, row int, t tags) {
	for _, tag := range t {
		table.Add(attrName(tag.Key), graph.String).Set(row, tag.Value)
	}
}

// edgeAttrs fills in the edges of one stretch after another. The names follow OSMnx.
type edgeAttrs struct {
	table                               *graph.Table
	way, oneway, reversed, length, time *graph.Column

	road              *road
	tagColumns        []*graph.Column
	metres            float64
	wayID, lengthText string
}

func newEdgeAttrs(table *graph.Table) *edgeAttrs {
	return &edgeAttrs{
		table:    table,
		way:      table.Add("osmid", graph.Int),
		oneway:   table.Add("oneway", graph.Bool),
		reversed: table.Add("reversed", graph.Bool),
		length:   table.Add(lengthAttr, graph.Float),
		time:     table.Add("time", graph.Float),
	}
}

// describe prepares for the edges of one stretch.
func (a *edgeAttrs) describe(r *road, metres float64) {
	a.metres, a.lengthText = metres, thousandths(metres)
	if r == a.road {
		return
	}
	a.road, a.wayID, a.tagColumns = r, strconv.FormatInt(r.id, 10), a.tagColumns[:0]
	for _, t := range r.tags {
		a.tagColumns = append(a.tagColumns, a.table.Add(attrName(t.Key), graph.String))
	}
}

func (a *edgeAttrs) set(e graph.Edge, reversed bool) {
	row, speed := int(e), a.road.Speeds[0]
	if reversed {
		speed = a.road.Speeds[1]
	}
	a.way.Set(row, a.wayID)
	a.oneway.Set(row, strconv.FormatBool(a.road.Open != graph.Both))
	a.reversed.Set(row, strconv.FormatBool(reversed))
	a.length.Set(row, a.lengthText)
	a.time.Set(row, thousandths(a.metres/speed*kmh))
	for i, column := range a.tagColumns {
		column.Set(row, a.road.tags[i].Value)
	}
}

// thousandths rounds to millimetres or milliseconds, which is finer than the
// map's coordinates and lets a tour across a continent be priced exactly.
func thousandths(x float64) string { return numeral.Plain(numeral.Thousandths(x)) }
