// Package cactus uncrosses a canonical tour until it is cactuslike (Definition 5.1,
// Section 5.2): wherever it meets itself, the two loops meet nowhere else.
package cactus

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// Walk is a canonical tour.
type Walk struct {
	// Order is the witnessing permutation.
	Order []int
	// Points are its terminals and crossings as it passes them, each crossing
	// twice. A terminal appears as the first point of the path that leaves it.
	Points []canonical.Point
	// Twin gives the position of a crossing's other visit, and -1 for a terminal.
	Twin []int
}

// Legs returns the pairs of consecutive terminals in a cyclic order.
func Legs(order []int) []normal.Pair {
	legs := make([]normal.Pair, len(order))
	for i, t := range order {
		legs[i] = normal.Pair{From: t, To: order[(i+1)%len(order)]}
	}
	return legs
}

// Lift returns the canonical tour of an order, all of whose legs must exist.
func Lift(c *canonical.Instance, order []int) *Walk {
	legs := Legs(order)
	leaving := make([][]canonical.Point, len(order))
	for _, x := range c.Crossings(legs...) {
		for _, p := range x.Points() {
			leaving[p.Path.From] = append(leaving[p.Path.From], p)
		}
	}
	w, position := &Walk{Order: order}, map[canonical.Point]int{}
	for _, leg := range legs {
		first, _ := c.Ends(leg)
		slices.SortFunc(leaving[leg.From], c.ComparePoints)
		w.Points = append(append(w.Points, first), leaving[leg.From]...)
	}
	for i, p := range w.Points {
		position[p] = i
	}
	for _, p := range w.Points {
		twin, crossing := position[p.Across()]
		if !crossing {
			twin = -1
		}
		w.Twin = append(w.Twin, twin)
	}
	return w
}

// Crossings returns how many vertices the walk visits twice.
func (w *Walk) Crossings() int { return (len(w.Points) - len(w.Order)) / 2 }

// Uncross returns a cactuslike tour that costs no more than w, and how many steps that took.
// A step lowers either the tie-broken weight or, by Corollary 5.7, the number of crossings.
func Uncross(ctx context.Context, c *canonical.Instance, w *Walk) (*Walk, int, error) {
	for steps := 0; ctx.Err() == nil; steps++ {
		x, y, found := w.interlaced()
		if !found {
			return w, steps, nil
		}
		var order []int
		for _, p := range slices.Concat(
			w.Points[:x], w.Points[w.Twin[x]:w.Twin[y]], w.Points[y:w.Twin[x]], w.Points[x:y], w.Points[w.Twin[y]:],
		) {
			if t, ok := p.Terminal(); ok {
				order = append(order, t)
			}
		}
		w = Lift(c, order)
	}
	return nil, 0, ctx.Err()
}

// interlaced finds the first visits of two crossings that are passed in the order x, y, x, y.
func (w *Walk) interlaced() (x, y int, found bool) {
	var open []int
	for i, twin := range w.Twin {
		switch {
		case twin > i:
			open = append(open, i)
		case twin >= 0 && twin != open[len(open)-1]:
			return twin, open[len(open)-1], true
		case twin >= 0:
			open = open[:len(open)-1]
		}
	}
	return 0, 0, false
}
