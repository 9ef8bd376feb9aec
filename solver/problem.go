// Package solver finds the cheapest order of a set of stops and proves it so.
// It knows no file format.
package solver

import (
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Problem asks for one visit of each group, in a cyclic order of least cost.
// The triangle inequality need not hold.
type Problem struct {
	// Group gives each visit's group. Groups are numbered from 0 without gaps.
	Group []int32
	// NewSearch returns a Search for use by one goroutine.
	NewSearch func() Search
	// Drawing builds the drawing of the legs on demand. It may be nil.
	Drawing func() (*Drawing, error)
	// Streets builds on demand the graph whose shortest paths are the legs. It may be nil, or return nil.
	Streets func() *Streets
}

// Search yields the legs that leave a visit, cheapest first, until yield returns
// false. It leaves out those that do not exist. The dearest legs of all groups
// must add up to less than graph.NoCost.
type Search = func(from int32, yield func(to int32, cost graph.Cost) bool)

// Drawing lays visits and legs on their graph, for the planar engine.
type Drawing = instance.Drawing

// Streets is the graph that the legs run on. No leg may cost less than the shortest path between its visits.
type Streets = instance.Streets

// StreetArc is an arc of Streets.
type StreetArc = instance.StreetArc

// Engine names an algorithm.
type Engine string

// The engines. The zero Engine is Auto.
const (
	Auto      Engine = "auto"
	HeldKarp  Engine = "held-karp"
	BranchCut Engine = "branch-cut"
	Planar    Engine = "planar"
	Heuristic Engine = "heuristic"
)

// Options tune Solve. The zero value works. The time limit is the context's.
type Options struct {
	Engine Engine
	// Gap ends the search once cost − bound is at most this share of the cost.
	Gap float64
	// Threads is 0 for all processors.
	Threads int
	// Seed varies the search. A run that ends by proof gives the same result for the same options.
	Seed uint64
	// MaxMemory, in bytes, ends the search with its best tour and bound. 0 is no limit.
	MaxMemory int64
	// Nooses chooses the mode of the Planar engine.
	Nooses Nooses
	// Proof asks for Result.Proof.
	Proof bool
	// Progress is told now and then of the best cost and bound, by one goroutine at a time.
	Progress func(cost, lower graph.Cost)
}

// Result is a tour with its bound: Lower ≤ optimum ≤ Cost.
type Result struct {
	// Order has one visit of each group, starting with that of group 0.
	Order       []int32
	Cost, Lower graph.Cost
	// Optimal means that no tour is cheaper once each leg is rounded down to a
	// multiple of Resolution, which is 1 unless costs have too many digits.
	Optimal    bool
	Resolution graph.Cost
	// Engine is the one asked for, or Auto's choice.
	Engine Engine
	// ClosedBy is "bound", "branching" or "dynamic-program" when Optimal.
	ClosedBy string
	// Width and States are those of the noose program; States is 0 if it did not run.
	Width  int
	States int64
	PlanarWork
	// Nodes and Pivots count the work of branch and cut.
	Nodes, Pivots int64
	// MatrixTime is the time spent on the legs between all visits.
	MatrixTime time.Duration
	// Proof is the file that the package proof checks, when Options asked for it.
	Proof []byte
}
