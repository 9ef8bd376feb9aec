package embed

import (
	"iter"
	"math/big"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/spatial"
)

// Crossing is a point that two edges share, other than a node of both. Edges
// that touch or overlap count too. It is never a junction.
type Crossing struct {
	// A is at most B. They are equal where an edge crosses itself.
	A, B graph.Edge
	// At is rounded. For an overlap it is one of the shared points.
	At graph.Point
}

// Crossings finds where the edges of g's drawing meet, by a spatial index and
// exact tests. Edges with the same ends and shape, such as the two directions of
// a street, lie side by side and do not cross each other.
func Crossings(g *graph.Graph) (iter.Seq[Crossing], error) {
	l, err := linesOf(g)
	if err != nil {
		return nil, err
	}
	segments := l.segments()
	tree := spatial.New(len(segments), func(i int32) (geo.Box, bool) { return segments[i].box(), true })
	return func(yield func(Crossing) bool) {
		touched := map[Crossing]bool{} // a bend belongs to two segments
		nearPairs(segments, tree, func(a, b segment) bool {
			at, how := meeting(a, b)
			if how == apart || l.mayMeet(g, a, b, at, how) {
				return true
			}
			c := Crossing{min(a.edge, b.edge), max(a.edge, b.edge), at}
			if how != crossing {
				if touched[c] {
					return true
				}
				touched[c] = true
			}
			return yield(c)
		})
	}, nil
}

// segment is the straight piece of an edge that starts at its point number index.
type segment struct {
	from, to graph.Point
	edge     graph.Edge
	index    int32
}

func (s segment) box() geo.Box { return geo.Between(s.from, s.to) }

// nearPairs visits once each pair of segments whose boxes meet, until visit returns false.
func nearPairs(segments []segment, tree *spatial.Tree, visit func(a, b segment) bool) {
	goOn := true
	for i := 0; goOn && i < len(segments); i++ {
		a, box := segments[i], segments[i].box()
		tree.Within(box, func(j int32) bool {
			if int(j) > i && segments[j].box().Meets(box) {
				goOn = visit(a, segments[j])
			}
			return goOn
		})
	}
}

// segments has one of no length for an edge whose points coincide.
func (l *lines) segments() []segment {
	var segments []segment
	for e := range graph.Edge(len(l.start) - 1) {
		line := l.of(e)
		for i := range max(1, len(line)-1) {
			segments = append(segments, segment{line[i], line[min(i+1, len(line)-1)], e, int32(i)})
		}
	}
	return segments
}

type contact int

const (
	apart contact = iota
	crossing
	touching // at one point, an end of either segment
	overlapping
)

// meeting says how two segments whose boxes meet lie to each other.
func meeting(a, b segment) (graph.Point, contact) {
	bFrom, bTo := orientation(a.from, a.to, b.from), orientation(a.from, a.to, b.to)
	if bFrom*bTo > 0 {
		return graph.Point{}, apart
	}
	aFrom, aTo := orientation(b.from, b.to, a.from), orientation(b.from, b.to, a.to)
	switch {
	case aFrom*aTo > 0:
		return graph.Point{}, apart
	case bFrom == 0 && bTo == 0:
		return collinearMeeting(a, b)
	case bFrom == 0:
		return b.from, touching
	case bTo == 0:
		return b.to, touching
	case aFrom == 0:
		return a.from, touching
	case aTo == 0:
		return a.to, touching
	}
	return intersection(a, b), crossing
}

func collinearMeeting(a, b segment) (graph.Point, contact) {
	sorted := func(p, q graph.Point) (graph.Point, graph.Point) {
		if comparePoints(p, q) > 0 {
			return q, p
		}
		return p, q
	}
	aLow, aHigh := sorted(a.from, a.to)
	bLow, bHigh := sorted(b.from, b.to)
	_, low := sorted(aLow, bLow)
	if high, _ := sorted(aHigh, bHigh); low != high {
		return low, overlapping
	}
	return low, touching
}

// intersection divides exact products, as floats fail on segments that are nearly parallel.
func intersection(a, b segment) graph.Point {
	share, _ := new(big.Float).SetPrec(53).Quo(exactCross(a.from, b.from, b.from, b.to), exactCross(a.from, a.to, b.from, b.to)).Float64()
	return graph.Point{X: a.from.X*(1-share) + a.to.X*share, Y: a.from.Y*(1-share) + a.to.Y*share}
}

// mayMeet reports whether a contact is one that a plane drawing has too.
func (l *lines) mayMeet(g *graph.Graph, a, b segment, at graph.Point, how contact) bool {
	if how == touching {
		if a.edge == b.edge && (a.index == b.index+1 || b.index == a.index+1) {
			return true
		}
		if v := l.nodeAt(g, a, at); v != graph.NoNode && v == l.nodeAt(g, b, at) {
			return true
		}
	}
	twins := func(d, e graph.Dart) bool {
		return g.Tail(d) == g.Tail(e) && g.Head(d) == g.Head(e) && l.compareCourses(d, e) == 0
	}
	d, e := a.edge.Dart(), b.edge.Dart()
	return d != e && (twins(d, e) || twins(d, e.Rev()))
}

// nodeAt returns the node of s's edge that s has at p, if any.
func (l *lines) nodeAt(g *graph.Graph, s segment, p graph.Point) graph.Node {
	source, target := g.Ends(s.edge)
	switch {
	case s.index == 0 && p == s.from:
		return source
	case int(s.index)+2 == len(l.of(s.edge)) && p == s.to:
		return target
	}
	return graph.NoNode
}
