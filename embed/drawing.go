package embed

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// ErrNoDrawing means that a graph's coordinates are missing or not finite.
var ErrNoDrawing = errors.New("the graph has no drawing: some node has no coordinates")

// lines holds each edge's points from source to target, without immediate repeats.
type lines struct {
	start  []int
	points []graph.Point
}

func linesOf(g *graph.Graph) (*lines, error) {
	if !g.Placed() {
		return nil, ErrNoDrawing
	}
	l := &lines{start: make([]int, 1, g.NumEdges()+1), points: make([]graph.Point, 0, 2*g.NumEdges())}
	for e := range graph.Edge(g.NumEdges()) {
		start := len(l.points)
		l.points = g.AppendLine(l.points, e.Dart())
		l.points = l.points[:start+len(slices.Compact(l.points[start:]))]
		l.start = append(l.start, len(l.points))
	}
	for _, p := range l.points {
		if math.IsNaN((p.X - p.X) + (p.Y - p.Y)) {
			return nil, ErrNoDrawing
		}
	}
	return l, nil
}

func (l *lines) of(e graph.Edge) []graph.Point { return l.points[l.start[e]:l.start[e+1]] }

// at returns d's point number i, if it has so many.
func (l *lines) at(d graph.Dart, i int) (graph.Point, bool) {
	line := l.of(d.Edge())
	switch {
	case i >= len(line):
		return graph.Point{}, false
	case d.Reversed():
		return line[len(line)-1-i], true
	}
	return line[i], true
}

// FromDrawing returns the rotation that g's coordinates and bends show. Edges
// that run along each other are laid side by side, each keeping to its right.
// The rotation is planar when the drawing has no Crossings.
func FromDrawing(g *graph.Graph) (*Rotation, error) {
	l, err := linesOf(g)
	if err != nil {
		return nil, err
	}
	r := emptyRotation(edgeListOf(g))
	out := incidenceOf(&r.edges)
	for v := range graph.Node(r.NumNodes()) {
		slices.SortFunc(out.at(v), func(a, b graph.Dart) int {
			if order := l.compareCourses(a, b); order != 0 {
				return order
			}
			return cmp.Or(cmp.Compare(g.Head(a), g.Head(b)), cmp.Compare(a&1, b&1), cmp.Compare(l.lane(g, a), l.lane(g, b)))
		})
		for _, d := range out.at(v) {
			r.push(d)
		}
	}
	return r, nil
}

// compareCourses orders two darts of one node by where they first part. One that ends before then comes first.
func (l *lines) compareCourses(a, b graph.Dart) int {
	here, _ := l.at(a, 0)
	var back graph.Point
	for i, j := 1, 1; ; {
		p, moreA := l.at(a, i)
		q, moreB := l.at(b, j)
		switch {
		case !moreA && !moreB:
			return 0
		case !moreA:
			return -1
		case !moreB:
			return 1
		}
		order := compareAngles(here, p, q)
		if i+j > 2 {
			order = compareTurns(here, back, p, q)
		}
		if order != 0 {
			return order
		}
		nearer := comparePoints(p, q) * comparePoints(p, here)
		back = here
		if nearer <= 0 {
			here, i = p, i+1
		}
		if nearer >= 0 {
			here, j = q, j+1
		}
	}
}

// lane orders darts of one course and direction, so that the order at one end mirrors that at the other.
func (l *lines) lane(g *graph.Graph, d graph.Dart) int {
	way := cmp.Compare(g.Tail(d), g.Head(d))
	if way == 0 {
		way = l.compareCourses(d, d.Rev())
	}
	return cmp.Or(way, 1-2*int(d&1)) * int(d)
}
