// Package pieces is Lemma 5.8: a cactuslike tour splits into fewer
// than 27k subpaths that are disjoint or twisted in pairs, and all of those
// belong to a family of candidates that does not depend on the tour.
package pieces

import (
	"github.com/graphtsp/graphtsp/internal/planar/internal/cactus"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
)

// PerTerminal is the lemma's bound: a tour has fewer pieces than this for each terminal.
const PerTerminal = 27

// Piece is the part of a canonical path between two of its points.
type Piece struct{ From, To canonical.Point }

// Twisted reports whether a and b join the same two crossings in opposite directions.
func Twisted(a, b Piece) bool { return a.From.Across() == b.To && a.To.Across() == b.From }

// Holds reports whether a point lies on the piece, its ends included.
func (b Piece) Holds(c *canonical.Instance, p canonical.Point) bool {
	return p.Path == b.From.Path && c.ComparePoints(b.From, p) <= 0 && c.ComparePoints(p, b.To) <= 0
}

// Twists returns in order the inner points at which a piece twisted with b would cross it.
func (b Piece) Twists(c *canonical.Instance) []canonical.Point {
	if _, terminal := b.From.Terminal(); terminal || b.From.Other.Path != b.To.Other.Path {
		return nil
	}
	var inner []canonical.Point
	for _, x := range c.Crossings(b.From.Other.Path, b.From.Path) {
		for _, p := range x.Points() {
			if p != b.From && p != b.To && b.Holds(c, p) {
				inner = append(inner, p)
			}
		}
	}
	return inner
}

// Split returns the pieces of a cactuslike walk, in its order.
func Split(c *canonical.Instance, w *cactus.Walk) []Piece {
	divides := dividingPoints(w)
	var pieces []Piece
	from := w.Points[0]
	for i := 1; i <= len(w.Points); i++ {
		at := i % len(w.Points)
		// A block is split again at its first and last crossing.
		if !divides[at] && !divides[i-1] && !divides[(i+1)%len(w.Points)] {
			continue
		}
		to := w.Points[at]
		if w.Twin[at] < 0 {
			_, to = c.Ends(from.Path)
		}
		pieces, from = append(pieces, Piece{from, to}), w.Points[at]
	}
	return pieces
}

// dividingPoints marks the ends of the blocks. Draw the walk as a cycle with a
// chord for each crossing; the inner faces form the tree S. Blocks end at
// terminals and at special chords: those of a face with three or more, and the first after each terminal.
func dividingPoints(w *cactus.Walk) []bool {
	n := len(w.Points)
	nextChord := make([]int, n)
	for i, next := 2*n-1, -1; i >= 0; i-- {
		nextChord[i%n] = next
		if w.Twin[i%n] >= 0 {
			next = i % n
		}
	}
	divides := make([]bool, n)
	special := func(i int) { divides[i], divides[w.Twin[i]] = true, true }
	onFace := func(i int) int { return nextChord[w.Twin[i]] }
	for i, twin := range w.Twin {
		switch {
		case twin < 0:
			divides[i] = true
			if nextChord[i] >= 0 {
				special(nextChord[i])
			}
		case onFace(onFace(i)) != i:
			special(i)
		}
	}
	return divides
}

// Compatible reports whether two different pieces could come from one tour.
func Compatible(c *canonical.Instance, a, b Piece) bool {
	p, q := a.From.Path, b.From.Path
	switch {
	case p == q:
		return c.ComparePoints(a.To, b.From) <= 0 || c.ComparePoints(b.To, a.From) <= 0
	case p.From == q.From || p.To == q.To:
		return false
	case Twisted(a, b):
		return true
	}
	for _, x := range c.Crossings(p, q) {
		for _, onA := range x.Points() {
			onB := onA.Across()
			atEnds := (onA == a.From || onA == a.To) && (onB == b.From || onB == b.To)
			if !atEnds && a.Holds(c, onA) && b.Holds(c, onB) {
				return false
			}
		}
	}
	return true
}
