package canonical

import (
	"cmp"

	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// Crossing is the vertex of a grid at which two canonical paths meet. Its lanes
// are those on which they leave the grid. Row came in from the left and leaves to
// the right of Column, which came in from the right.
type Crossing struct{ Row, Column Lane }

// Crossings returns all crossings of these different paths with each other. Those
// of the last path come last, in order along it.
func (c *Instance) Crossings(paths ...normal.Pair) []Crossing {
	type arrival struct {
		Lane
		before int32
	}
	var (
		crossings []Crossing
		arrivals  = []arrival{{}}
		latest    = make([]int32, c.NumEdges()) // by the arc that was come by
	)
	for _, p := range paths {
		path := c.Path(p)
		for step := 1; step < len(path); step++ {
			lane, out, in := Lane{p, step}, path[step].Dart(), path[step-1].Dart().Rev()
			third := c.Next(out) ^ c.Prev(out) ^ in
			if !third.Reversed() {
				continue // in-1 out-2
			}
			for i := latest[third.Edge()]; i > 0; i = arrivals[i].before {
				x := Crossing{lane, arrivals[i].Lane}
				if !c.fromLeft(lane) {
					x.Row, x.Column = x.Column, x.Row
				}
				if c.Compare(x.Row, x.Column) < 0 {
					crossings = append(crossings, x)
				}
			}
			arrivals = append(arrivals, arrival{lane, latest[in.Edge()]})
			latest[in.Edge()] = int32(len(arrivals) - 1)
		}
	}
	return crossings
}

// Point is a terminal or a crossing, as a place on one canonical path.
type Point struct {
	// Lane follows the point. At the path's end its Step is one past the last.
	Lane
	// Other is the lane of the crossing path, and zero at a terminal.
	Other Lane
}

// Points returns the crossing as a place on each of its paths.
func (x Crossing) Points() [2]Point { return [2]Point{{x.Row, x.Column}, {x.Column, x.Row}} }

// Ends returns the first and the last point of a path.
func (c *Instance) Ends(p normal.Pair) (first, last Point) {
	return Point{Lane: Lane{p, 0}}, Point{Lane: Lane{p, len(c.Path(p))}}
}

// Terminal returns the terminal at p, if it is one.
func (p Point) Terminal() (int, bool) {
	if p.Step == 0 {
		return p.Path.From, true
	}
	return p.Path.To, p.Other == Lane{}
}

// Across returns a crossing as a place on the other path.
func (p Point) Across() Point { return Point{p.Other, p.Lane} }

// OnRow reports whether p's own path is the Row of its crossing.
func (c *Instance) OnRow(p Point) bool { return c.fromLeft(p.Lane) }

// ComparePoints orders two points along their path. In a grid, a row meets the
// columns from left to right, and a column the rows from right to left.
func (c *Instance) ComparePoints(a, b Point) int {
	switch {
	case a.Step != b.Step || a == b:
		return cmp.Compare(a.Step, b.Step)
	case c.OnRow(a):
		return c.Compare(b.Other, a.Other)
	}
	return c.Compare(a.Other, b.Other)
}
