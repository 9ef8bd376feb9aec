package embed

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

type box struct{ low, high graph.Point }

func boxOf(a, b graph.Point) box {
	return box{graph.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, graph.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
}

func (b box) union(c box) box { return box{boxOf(b.low, c.low).low, boxOf(b.high, c.high).high} }

func (b box) meets(c box) bool {
	return b.low.X <= c.high.X && c.low.X <= b.high.X && b.low.Y <= c.high.Y && c.low.Y <= b.high.Y
}

// segment is the straight piece of an edge that starts at its point number index.
type segment struct {
	from, to graph.Point
	edge     graph.Edge
	index    int32
}

// boxTree is a binary tree of bounding boxes, split at the median along the longer side.
type boxTree struct {
	box
	segments    []segment // of a leaf
	left, right *boxTree
}

const leafSegments = 8

// newBoxTree reorders the segments, of which there must be some.
func newBoxTree(segments []segment) *boxTree {
	t := &boxTree{box: boxOf(segments[0].from, segments[0].to)}
	for _, s := range segments {
		t.box = t.union(boxOf(s.from, s.to))
	}
	if len(segments) <= leafSegments {
		t.segments = segments
		return t
	}
	if t.high.X-t.low.X > t.high.Y-t.low.Y {
		slices.SortFunc(segments, func(a, b segment) int { return cmp.Compare(a.from.X+a.to.X, b.from.X+b.to.X) })
	} else {
		slices.SortFunc(segments, func(a, b segment) int { return cmp.Compare(a.from.Y+a.to.Y, b.from.Y+b.to.Y) })
	}
	t.left, t.right = newBoxTree(segments[:len(segments)/2]), newBoxTree(segments[len(segments)/2:])
	return t
}

// pairs visits once each pair of a segment of t and one of u whose boxes meet, until visit returns false.
func (t *boxTree) pairs(u *boxTree, visit func(a, b segment) bool) bool {
	switch {
	case !t.meets(u.box):
		return true
	case t.left != nil && t == u:
		return t.left.pairs(t.left, visit) && t.left.pairs(t.right, visit) && t.right.pairs(t.right, visit)
	case t.left != nil:
		return u.pairs(t.left, visit) && u.pairs(t.right, visit)
	case u.left != nil:
		return u.pairs(t, visit)
	}
	for i, a := range t.segments {
		others := u.segments
		if t == u {
			others = others[:i]
		}
		for _, b := range others {
			if boxOf(a.from, a.to).meets(boxOf(b.from, b.to)) && !visit(a, b) {
				return false
			}
		}
	}
	return true
}
