package instance

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
)

// Residual is what bounds leave open at one node of the search tree. Each tour
// of that node that costs less than Upper uses only these arcs, and for it
//
//	sum of Reduced over its arcs + sum over Rows of Dual × (left side − Least) ≤ Room
//
// with every term an exact integer that is not negative. Reduced, Dual and Room
// share one unit, finer than that of costs, and Room is below 2^60.
type Residual struct {
	Arcs  []ResidualArc
	Rows  []ResidualRow
	Room  int64
	Upper graph.Cost
}

// ResidualArc is a leg that no bound has ruled out.
type ResidualArc struct {
	From, To Visit
	Cost     graph.Cost
	Reduced  int64
	// Value is the arc's share in the relaxation's solution: a guide only.
	Value float64
}

// ResidualRow says that the Coefs of a tour's arcs add up to at least Least.
type ResidualRow struct {
	Arcs  []int32 // positions in Residual.Arcs
	Coefs []int32 // all positive
	Least int32
	Dual  int64
}

// Finished is a Finisher's answer.
type Finished struct {
	// Closed means that the residual holds no tour cheaper than Order, or than Upper if Order is nil.
	// Where a row holds for this node only, it means that the node does not hold the first optimal
	// tour, in an order that is the same for all nodes, unless that costs Upper or is Order.
	Closed bool
	// Order, if not nil, is a tour that costs less than Upper.
	Order  []Visit
	Width  int
	States int64
	// Nooses means that the decomposition came from the drawing.
	Nooses bool
	// Sets counts those of a family for which states were made, but for single groups and the whole.
	Sets int64
}

// Finisher tries to close a node without branching. It gives up past maxStates,
// and quickly when that is plain from the start. Goroutines may share it.
type Finisher func(ctx context.Context, r *Residual, maxStates int64) Finished
