package embed

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// segment is the straight piece of an edge that starts at its point number index.
type segment struct {
	from, to graph.Point
	edge     graph.Edge
	index    int32
}

// boxTree is a binary tree of bounding boxes, split at the median along the longer side.
type boxTree struct {
	geo.Box
	segments    []segment // of a leaf
	left, right *boxTree
}

const leafSegments = 8

// newBoxTree reorders the segments, of which there must be some.
func newBoxTree(segments []segment) *boxTree {
	t := &boxTree{Box: geo.Between(segments[0].from, segments[0].to)}
	for _, s := range segments {
		t.Box = t.Union(geo.Between(s.from, s.to))
	}
	if len(segments) <= leafSegments {
		t.segments = segments
		return t
	}
	if t.Width() > t.Height() {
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
	case !t.Meets(u.Box):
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
			if geo.Between(a.from, a.to).Meets(geo.Between(b.from, b.to)) && !visit(a, b) {
				return false
			}
		}
	}
	return true
}
