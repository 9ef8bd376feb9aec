// Package outline draws one smooth closed curve that has some points inside and others outside.
package outline

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/minheap"
)

// Side is what belongs on one side of the curve, in pixels. The points must, and the lines do where they can.
type Side struct {
	Points []graph.Point
	Lines  [][]graph.Point
}

// Sizes, in pixels.
const (
	cellSize = 3.0
	// pointRadius is the room round a point, and neckRadius half the width of a neck between two parts of the inside.
	pointRadius, neckRadius = 16.0, 10.0
	// bayRadius is that of the widest bay that the curve cuts across, if nothing of the outside is in it.
	bayRadius = 150.0
)

const (
	// trespass is how many times as dear it is for a neck to run where the outside is nearer.
	trespass = 6
	// smoothings round off the corners of the cells.
	smoothings = 16
)

// raster divides the page into square cells, numbered row by row.
type raster struct {
	origin        graph.Point
	columns, rows int
}

// Between returns the curve, which stays within reach of the inside. That must have a point.
// Points that lie within a few pixels of each other cannot be told apart.
func Between(outside, inside Side, reach float64) []graph.Point {
	r := newRaster(slices.Concat(slices.Concat(outside.Lines...), slices.Concat(inside.Lines...), outside.Points, inside.Points), reach+bayRadius+3*cellSize)
	in, out := r.distances(r.cellsOf(inside)), r.distances(r.cellsOf(outside))
	inPoint, outPoint := r.distances(r.cellsOf(Side{Points: inside.Points})), r.distances(r.cellsOf(Side{Points: outside.Points}))
	open := func(c int) bool { return r.isInner(c) && (outPoint[c] >= min(pointRadius, inPoint[c])) }

	// A tree through the points is a disc, and stays one as it takes in cells that make no hole.
	region := make([]bool, r.columns*r.rows)
	cells := []int{r.cellAt(inside.Points[0])}
	for _, p := range inside.Points[1:] {
		cells = append(cells, r.path(cells, r.cellAt(p), func(c int) float64 {
			switch {
			case !open(c):
				return math.Inf(1)
			case out[c] < in[c]:
				return trespass * (1 + neckRadius/(1+out[c]))
			}
			return 1 + neckRadius/(1+out[c])
		})...)
	}
	tree := r.distances(cells)
	var far []int
	for c := range region {
		if r.isInner(c) && min(in[c], tree[c]) > reach+bayRadius {
			far = append(far, c)
		}
	}
	depth := r.distances(far)
	for _, c := range cells {
		region[c] = true
	}
	for i := 0; i < len(cells); i++ {
		for _, step := range r.steps() {
			c := cells[i] + step
			wanted := depth[c] > bayRadius && min(in[c], tree[c], reach) < out[c] || inPoint[c] < pointRadius || tree[c] < neckRadius
			if !region[c] && wanted && open(c) && r.isSimple(region, c) {
				region[c], cells = true, append(cells, c)
			}
		}
	}
	return smoothed(r.trace(region))
}

func newRaster(points []graph.Point, margin float64) raster {
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = graph.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, graph.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return raster{graph.Point{X: low.X - margin, Y: low.Y - margin}, int((high.X-low.X+2*margin)/cellSize) + 1, int((high.Y-low.Y+2*margin)/cellSize) + 1}
}

func (r raster) cellAt(p graph.Point) int {
	return int((p.Y-r.origin.Y)/cellSize)*r.columns + int((p.X-r.origin.X)/cellSize)
}

// steps lead to a cell's four neighbours, counter-clockwise from the right.
func (r raster) steps() [4]int { return [4]int{1, r.columns, -1, -r.columns} }

func (r raster) isInner(c int) bool {
	return c%r.columns > 0 && c%r.columns < r.columns-1 && c > r.columns && c < r.columns*(r.rows-1)
}

func (r raster) cellsOf(s Side) (cells []int) {
	for _, p := range s.Points {
		cells = append(cells, r.cellAt(p))
	}
	for _, line := range s.Lines {
		for i := 1; i < len(line); i++ {
			a, b := line[i-1], line[i]
			for share, step := 0.0, cellSize/graph.Plane.Distance(a, b); share < 1; share += step {
				cells = append(cells, r.cellAt(graph.Point{X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y)}))
			}
		}
	}
	return cells
}

// distances gives each cell's distance from the nearest of some, which it hands on from cell to cell.
func (r raster) distances(from []int) []float64 {
	distance, nearest := slices.Repeat([]float64{math.Inf(1)}, r.columns*r.rows), make([]int, r.columns*r.rows)
	for _, c := range from {
		distance[c], nearest[c] = 0, c
	}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		source := nearest[queue[0]]
		for _, step := range r.steps() {
			c := queue[0] + step
			d := cellSize * math.Hypot(float64(c%r.columns-source%r.columns), float64(c/r.columns-source/r.columns))
			if r.isInner(c) && d < distance[c] {
				distance[c], nearest[c], queue = d, source, append(queue, c)
			}
		}
	}
	return distance
}

// path returns the cells of a cheapest way from any of some cells to a goal, or none if there is no way.
func (r raster) path(from []int, goal int, cost func(c int) float64) (cells []int) {
	before := make([]int, r.columns*r.rows) // 0 where not reached
	var queue minheap.Heap[float64, int]
	for _, c := range from {
		before[c] = c
		queue.Push(0, c)
	}
	for len(queue) > 0 && before[goal] == 0 {
		spent, at := queue.Pop()
		for _, step := range r.steps() {
			if c := at + step; before[c] == 0 && !math.IsInf(cost(c), 1) {
				before[c] = at
				queue.Push(spent+cost(c), c)
			}
		}
	}
	for c := goal; before[c] != 0 && before[c] != c; c = before[c] {
		cells = append(cells, c)
	}
	return cells
}

// isSimple reports whether a cell touches the region along one stretch of the eight round it.
func (r raster) isSimple(region []bool, c int) bool {
	stretches, steps := 0, r.steps()
	for i, step := range steps {
		next := steps[(i+1)%4]
		if region[c+step] && (!region[c+step+next] || !region[c+next]) {
			stretches++
		}
	}
	return stretches == 1
}

// trace follows a region's border, with the region on its left.
func (r raster) trace(region []bool) (line []graph.Point) {
	steps := r.steps()
	start := slices.Index(region, true)
	for c, heading := start, 0; len(line) == 0 || c != start || heading != 0; {
		// The point is the middle of the cell's side to the right of the heading.
		sin, cos := math.Sincos(float64(heading-1) * math.Pi / 2)
		line = append(line, graph.Point{
			X: r.origin.X + cellSize*(float64(c%r.columns)+0.5+cos/2), Y: r.origin.Y + cellSize*(float64(c/r.columns)+0.5+sin/2),
		})
		ahead, right := c+steps[heading], (heading+3)%4
		switch {
		case !region[ahead]:
			heading = (heading + 1) % 4
		case region[ahead+steps[right]]:
			c, heading = ahead+steps[right], right
		default:
			c = ahead
		}
	}
	return line
}

// smoothed returns a ring with its corners rounded, and closed.
func smoothed(ring []graph.Point) []graph.Point {
	for range smoothings {
		old := slices.Clone(ring)
		for i, p := range old {
			before, after := old[(i+len(old)-1)%len(old)], old[(i+1)%len(old)]
			ring[i] = graph.Point{X: (before.X + p.X + after.X) / 3, Y: (before.Y + p.Y + after.Y) / 3}
		}
	}
	return append(ring, ring[0])
}
