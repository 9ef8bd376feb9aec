package family

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// ErrTooLarge means that a family has more than MaxSets sets.
var ErrTooLarge = errors.New("the family is too large")

// branch is a subtree of a minimal connected subgraph with all terminal edges,
// together with the edge or path above it.
type branch struct {
	// terminal is the set of the terminal edge above, or 0 if a path is there.
	terminal Set
	// below is counter-clockwise from the edge above.
	below []*branch
}

// minimalTree picks a spanning tree that prefers low edges, and so has the k
// terminal edges, which must form a forest. The root is edge 0, and so may have branches at both ends.
func minimalTree(r *embed.Rotation, k int) [2]*branch {
	inTree, joined := make([]bool, r.NumEdges()), disjoint.New(r.NumNodes())
	for e := range graph.Edge(len(inTree)) {
		u, v := joined.Find(int32(r.Tail(e.Dart()))), joined.Find(int32(r.Head(e.Dart())))
		inTree[e] = u != v
		joined.Union(u, v)
	}
	var grow func(d graph.Dart) *branch
	grow = func(d graph.Dart) *branch {
		b := &branch{}
		for at := r.Next(d.Rev()); at != d.Rev(); at = r.Next(at) {
			if inTree[at.Edge()] {
				if child := grow(at); child != nil {
					b.below = append(b.below, child)
				}
			}
		}
		switch {
		case int(d.Edge()) < k:
			b.terminal = 1 << d.Edge()
		case len(b.below) == 0:
			return nil
		case len(b.below) == 1 && b.below[0].terminal == 0:
			return b.below[0]
		}
		return b
	}
	return [2]*branch{grow(0), grow(1)}
}

// side is a set of terminal edges, with the fewest vertices that a noose needs to cut it off.
type side struct {
	set    Set
	visits int
}

// enumerator lists the ways to colour a tree inside and outside. A noose visits
// the vertices that have both colours, and at each the inside edges are
// consecutive. A tree has one face, through which any such visits can be joined
// into one curve, so the colourings are exactly the nooses.
type enumerator struct {
	ctx    context.Context
	length int
	err    error
}

// Nooses is Lemma 4.1. The first k edges of r are its terminal edges, and
// lie in one component. The result, in ascending order, holds both sides of
// every noose that visits at most length vertices.
func Nooses(ctx context.Context, r *embed.Rotation, k, length int) ([]Set, error) {
	root, e := minimalTree(r, k), &enumerator{ctx: ctx, length: length}
	first, _ := e.sides(root[0])
	second, _ := e.sides(root[1])
	var sets []Set
	for _, s := range e.combine(nil, first, second, 0, 0) {
		sets = append(sets, s.set, All(k)&^s.set)
	}
	slices.Sort(sets)
	return slices.Compact(sets), e.err
}

// sides returns what can be inside when the top of the branch is outside, and all of its terminal edges.
func (e *enumerator) sides(b *branch) (result []side, all Set) {
	// The inside edges at the vertex have not begun, are running, or have ended.
	before := []side{{}}
	var running, ended []side
	for _, child := range b.below {
		sides, held := e.sides(child)
		ended = e.cheapest(e.combine(e.combine(nil, ended, sides, 0, 0), running, sides, 0, 0))
		running = e.cheapest(e.combine(e.combine(nil, running, sides, held, 0), before, sides, held, 1))
		before = e.cheapest(e.combine(nil, before, sides, 0, 0))
		all |= held
	}
	result = e.cheapest(slices.Concat(before, running, ended))
	if b.terminal == 0 { // the noose may also cross the path above
		result = e.cheapest(e.combine(result, []side{{}}, result, all, 1))
	}
	return result, all | b.terminal
}

// combine appends the short enough unions of one of a and one of b, the latter's colours swapped within flip.
func (e *enumerator) combine(out, a, b []side, flip Set, visits int) []side {
	e.err = cmp.Or(e.err, e.ctx.Err())
	if e.err != nil {
		return nil
	}
	for _, x := range a {
		for _, y := range b {
			total := x.visits + y.visits + visits
			if total > e.length {
				break
			}
			if len(out) >= MaxSets {
				e.err = ErrTooLarge
				return nil
			}
			out = append(out, side{x.set | (y.set ^ flip), total})
		}
	}
	return out
}

// cheapest keeps each set once, and sorts by visits.
func (e *enumerator) cheapest(sides []side) []side {
	kept, seen := make([]side, 0, len(sides)), make(map[Set]bool, len(sides))
	for visits := range e.length + 1 {
		for _, s := range sides {
			if s.visits == visits && !seen[s.set] {
				kept, seen[s.set] = append(kept, s), true
			}
		}
	}
	return kept
}
