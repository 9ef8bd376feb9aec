package route

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// index finds the nearest line: an R-tree packed along a Z-order curve. Its
// items are the edges that a stop may lie on, or nodes where legs are direct.
type index struct {
	graph *graph.Graph
	items []int32
	// levels[0] has a box for each item, and each further level one for every fanOut boxes below.
	levels [][]geo.Box
	// wrapped counts longitude from 0 to 360, for a map that lies across the antimeridian.
	wrapped bool
}

const fanOut = 8

func unionOf(boxes []geo.Box) geo.Box {
	all := boxes[0]
	for _, b := range boxes[1:] {
		all = all.Union(b)
	}
	return all
}

func newIndex(g *graph.Graph) *index {
	x := &index{graph: g, wrapped: spansAntimeridian(g)}
	items, boxes := x.collect()
	if len(items) == 0 {
		return x
	}
	all := unionOf(boxes)
	keys := make([]uint64, len(items))
	for i, b := range boxes {
		keys[i] = uint64(zOrder(b, all))<<32 | uint64(i)
	}
	slices.Sort(keys)
	level := make([]geo.Box, len(keys))
	x.items = make([]int32, len(keys))
	for i, key := range keys {
		x.items[i], level[i] = items[uint32(key)], boxes[uint32(key)]
	}
	for x.levels = append(x.levels, level); len(level) > fanOut; x.levels = append(x.levels, level) {
		below := level
		level = nil
		for children := range slices.Chunk(below, fanOut) {
			level = append(level, unionOf(children))
		}
	}
	return x
}

func (x *index) collect() (items []int32, boxes []geo.Box) {
	g := x.graph
	count, route := g.NumEdges(), g.EdgeAttrs.Column("route")
	if g.Direct {
		count = g.NumNodes()
	}
	items, boxes = make([]int32, 0, count), make([]geo.Box, 0, count)
	var line []graph.Point
	for item := range int32(count) {
		if kind, _ := route.Get(int(item)); !g.Direct && (kind == "ferry" || g.Direction(graph.Edge(item)) == 0) {
			continue
		}
		if line = x.line(line, item); len(line) == 0 {
			continue
		}
		if b := geo.BoxOf(line); numeral.Finite(b.Width() + b.Height()) {
			items, boxes = append(items, item), append(boxes, b)
		}
	}
	return items, boxes
}

// spansAntimeridian reports whether nodes lie far east and far west, and none between.
func spansAntimeridian(g *graph.Graph) bool {
	east, west := false, false
	for v := graph.Node(0); g.Space == graph.Geographic && int(v) < g.NumNodes(); v++ {
		if p, ok := g.Point(v); ok {
			if math.Abs(p.X) < 90 {
				return false
			}
			east, west = east || p.X > 0, west || p.X < 0
		}
	}
	return east && west
}

func (x *index) unwrap(p graph.Point) graph.Point {
	if x.wrapped && p.X < 0 {
		p.X += 360
	}
	return p
}

// line returns an item's points, two or more, in the buffer. It is empty for an item that is not placed.
func (x *index) line(buffer []graph.Point, item int32) []graph.Point {
	line := buffer[:0]
	if !x.graph.Direct {
		line = x.graph.AppendLine(line, graph.Edge(item).Dart())
	} else if p, ok := x.graph.Point(graph.Node(item)); ok {
		line = append(line, p, p)
	}
	for i := 0; x.wrapped && i < len(line); i++ {
		line[i] = x.unwrap(line[i])
	}
	return line
}

// zOrder interleaves 16 bits of each coordinate of b's centre within all.
func zOrder(b, all geo.Box) uint32 {
	spread := func(centre, low, high float64) uint32 {
		if high == low {
			return 0
		}
		v := uint32((centre - low) / (high - low) * math.MaxUint16)
		v = (v | v<<8) & 0x00ff00ff
		v = (v | v<<4) & 0x0f0f0f0f
		v = (v | v<<2) & 0x33333333
		return (v | v<<1) & 0x55555555
	}
	return spread((b.Low.X+b.High.X)/2, all.Low.X, all.High.X)<<1 | spread((b.Low.Y+b.High.Y)/2, all.Low.Y, all.High.Y)
}

// hit is the nearest point of an item.
type hit struct {
	item               int32
	fraction, distance float64
}

// query is a search for the nearest item. It measures in a plane that is true to scale at its point.
type query struct {
	*index
	point  graph.Point
	squash float64 // the length of a unit of X, in units of Y
	accept func(item int32) bool
	buffer []graph.Point

	best    float64 // squared
	item    int32
	segment int
	foot    graph.Point
}

// nearest returns the nearest accepted item, and of equals the first.
func (x *index) nearest(p graph.Point, accept func(item int32) bool) (hit, bool) {
	q := query{index: x, point: x.unwrap(p), squash: 1, accept: accept, best: math.Inf(1), item: -1}
	if x.graph.Space == graph.Geographic {
		q.squash = math.Abs(math.Cos(p.Y * math.Pi / 180))
	}
	if len(x.levels) > 0 {
		q.descend(len(x.levels)-1, 0)
	}
	if q.item < 0 {
		return hit{}, false
	}
	space, line := x.graph.Space, x.line(q.buffer, q.item)
	h := hit{item: q.item, distance: space.Distance(q.point, q.foot)}
	if length := space.Length(line); length > 0 {
		h.fraction = min((space.Length(line[:q.segment+1])+space.Distance(line[q.segment], q.foot))/length, 1)
	}
	return h, true
}

// descend searches the boxes of one parent, nearest first.
func (q *query) descend(level, first int) {
	boxes := q.levels[level][first:min(first+fanOut, len(q.levels[level]))]
	var buffer [fanOut]float64
	gaps := buffer[:len(boxes)]
	for i, b := range boxes {
		gaps[i] = q.squaredDistance(graph.Point{X: min(max(q.point.X, b.Low.X), b.High.X), Y: min(max(q.point.Y, b.Low.Y), b.High.Y)})
	}
	for gap := slices.Min(gaps); gap <= q.best && !math.IsInf(gap, 1); gap = slices.Min(gaps) {
		i := slices.Index(gaps, gap)
		gaps[i] = math.Inf(1)
		if level > 0 {
			q.descend(level-1, (first+i)*fanOut)
		} else if item := q.items[first+i]; q.accept(item) {
			q.measure(item)
		}
	}
}

func (q *query) squaredDistance(p graph.Point) float64 {
	dx, dy := (p.X-q.point.X)*q.squash, p.Y-q.point.Y
	return dx*dx + dy*dy
}

func (q *query) measure(item int32) {
	q.buffer = q.line(q.buffer, item)
	for i, a := range q.buffer[:len(q.buffer)-1] {
		b := q.buffer[i+1]
		dx, dy := (b.X-a.X)*q.squash, b.Y-a.Y
		foot, ahead, length := a, (q.point.X-a.X)*q.squash*dx+(q.point.Y-a.Y)*dy, dx*dx+dy*dy
		if ahead >= length {
			foot = b
		} else if ahead > 0 {
			foot = graph.Point{X: a.X + (b.X-a.X)*ahead/length, Y: a.Y + dy*ahead/length}
		}
		if squared := q.squaredDistance(foot); squared < q.best || squared == q.best && item < q.item {
			q.best, q.item, q.segment, q.foot = squared, item, i, foot
		}
	}
}
