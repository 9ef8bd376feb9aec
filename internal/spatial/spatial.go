// Package spatial finds items by their bounding boxes, in an R-tree that is
// packed along a Z-order curve (Kamel and Faloutsos, 1993).
package spatial

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// Tree holds numbered items. Goroutines may share it.
type Tree struct {
	items []int32
	// levels[0] has a box for each item, and each further level one for every fanOut boxes below.
	levels [][]box
}

const fanOut = 8

// box takes half the room of a geo.Box, and may be a little larger.
type box struct{ west, south, east, north float32 }

func boxAround(b geo.Box) box {
	return box{roundDown(b.Low.X), roundDown(b.Low.Y), -roundDown(-b.High.X), -roundDown(-b.High.Y)}
}

func roundDown(x float64) float32 {
	rounded := float32(x)
	if float64(rounded) > x {
		return math.Nextafter32(rounded, float32(math.Inf(-1)))
	}
	return rounded
}

func (b box) exact() geo.Box {
	return geo.Box{Low: graph.Point{X: float64(b.west), Y: float64(b.south)}, High: graph.Point{X: float64(b.east), Y: float64(b.north)}}
}

func unionOf(boxes []box) box {
	all := boxes[0]
	for _, b := range boxes[1:] {
		all = box{min(all.west, b.west), min(all.south, b.south), max(all.east, b.east), max(all.north, b.north)}
	}
	return all
}

// New indexes those of the items 0 to count−1 that have a box.
func New(count int, boxOf func(item int32) (geo.Box, bool)) *Tree {
	t, boxes := &Tree{items: make([]int32, 0, count)}, make([]box, 0, count)
	for item := range int32(count) {
		b, ok := boxOf(item)
		if ok && !math.IsNaN(b.Width()+b.Height()) {
			t.items, boxes = append(t.items, item), append(boxes, boxAround(b))
		}
	}
	if len(boxes) == 0 {
		return t
	}
	level := t.sortAlongCurve(boxes)
	t.levels = append(t.levels, level)
	for len(level) > fanOut {
		above := make([]box, 0, len(level)/fanOut+1)
		for children := range slices.Chunk(level, fanOut) {
			above = append(above, unionOf(children))
		}
		level, t.levels = above, append(t.levels, above)
	}
	return t
}

// sortAlongCurve orders the items, and returns their boxes in that order.
func (t *Tree) sortAlongCurve(boxes []box) []box {
	all, keys := unionOf(boxes), make([]uint64, len(boxes))
	for i, b := range boxes {
		x, y := spread((b.west+b.east)/2, all.west, all.east), spread((b.south+b.north)/2, all.south, all.north)
		keys[i] = uint64(x<<1|y)<<32 | uint64(i)
	}
	sortByHighHalf(keys)
	items, sorted := make([]int32, len(keys)), make([]box, len(keys))
	for i, key := range keys {
		items[i], sorted[i] = t.items[uint32(key)], boxes[uint32(key)]
	}
	t.items = items
	return sorted
}

// sortByHighHalf is a radix sort, which is stable and several times faster than comparing.
func sortByHighHalf(keys []uint64) {
	from, to := keys, make([]uint64, len(keys))
	for shift := 32; shift < 64; shift += 8 {
		var first [257]int32
		for _, key := range from {
			first[int(uint8(key>>shift))+1]++
		}
		for digit := range 256 {
			first[digit+1] += first[digit]
		}
		for _, key := range from {
			to[first[uint8(key>>shift)]] = key
			first[uint8(key>>shift)]++
		}
		from, to = to, from
	}
}

// spread puts 16 bits of a coordinate into every other bit.
func spread(x, low, high float32) uint32 {
	share := (x - low) / (high - low)
	if !(share > 0 && share <= 1) {
		return 0
	}
	v := uint32(share * math.MaxUint16)
	v = (v | v<<8) & 0x00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}

// Len counts the items.
func (t *Tree) Len() int { return len(t.items) }

func (t *Tree) children(level, first int) []box {
	return t.levels[level][first:min(first+fanOut, len(t.levels[level]))]
}

// Within visits the items whose boxes meet b, and perhaps some that barely miss it, until visit returns false.
func (t *Tree) Within(b geo.Box, visit func(item int32) bool) {
	if len(t.levels) > 0 {
		t.within(len(t.levels)-1, 0, b, visit)
	}
}

func (t *Tree) within(level, first int, b geo.Box, visit func(item int32) bool) bool {
	for i, child := range t.children(level, first) {
		if !child.exact().Meets(b) {
			continue
		}
		if level == 0 && !visit(t.items[first+i]) || level > 0 && !t.within(level-1, (first+i)*fanOut, b, visit) {
			return false
		}
	}
	return true
}

// Search looks for what is nearest to a point.
type Search struct {
	From graph.Point
	// Squash is the length of a unit of X, in units of Y.
	Squash float64
	// Reach is the squared distance beyond which nothing is visited. Visit may lower it.
	Reach float64
	Visit func(item int32)
}

// SquaredDistance measures from the search's point, in units of Y.
func (s *Search) SquaredDistance(p graph.Point) float64 {
	dx, dy := (p.X-s.From.X)*s.Squash, p.Y-s.From.Y
	return dx*dx + dy*dy
}

// Near visits the items whose boxes are within the search's reach, near ones early.
func (t *Tree) Near(s *Search) {
	if len(t.levels) > 0 {
		t.near(len(t.levels)-1, 0, s)
	}
}

func (t *Tree) near(level, first int, s *Search) {
	children := t.children(level, first)
	var buffer [fanOut]float64
	gaps := buffer[:len(children)]
	for i, child := range children {
		b := child.exact()
		gaps[i] = s.SquaredDistance(graph.Point{X: min(max(s.From.X, b.Low.X), b.High.X), Y: min(max(s.From.Y, b.Low.Y), b.High.Y)})
	}
	for gap := slices.Min(gaps); gap <= s.Reach && !math.IsInf(gap, 1); gap = slices.Min(gaps) {
		i := slices.Index(gaps, gap)
		gaps[i] = math.Inf(1)
		if level > 0 {
			t.near(level-1, (first+i)*fanOut, s)
		} else {
			s.Visit(t.items[first+i])
		}
	}
}
