// Package instance is the problem as the engines see it: groups of visits, and
// a cost from visit to visit. A tour takes one visit of each group, in a cycle.
package instance

import (
	"github.com/graphtsp/graphtsp/graph"
)

// Visit is one way to be at a stop.
type Visit = int32

// Instance is a problem with its whole cost matrix. It is only read once built.
// The triangle inequality need not hold.
type Instance struct {
	// Group gives each visit's group, and Members each group's visits.
	Group   []int32
	Members [][]Visit
	// Costs has a row for each visit. A missing leg, and every leg inside a group, is graph.NoCost.
	Costs []graph.Cost
	// Drawing builds the drawing of the legs, at most once. It is nil when the input has none.
	Drawing func() (*Drawing, error)
}

// New returns an instance over costs, which it keeps and in which it removes the legs inside each group.
func New(group []int32, costs []graph.Cost) *Instance {
	in := &Instance{Group: group, Members: MembersOf(group), Costs: costs}
	for _, members := range in.Members {
		for _, u := range members {
			for _, v := range members {
				in.Row(u)[v] = graph.NoCost
			}
		}
	}
	return in
}

// MembersOf lists the visits of each group.
func MembersOf(group []int32) [][]Visit {
	var members [][]Visit
	for v, g := range group {
		for int(g) >= len(members) {
			members = append(members, nil)
		}
		members[g] = append(members[g], Visit(v))
	}
	return members
}

// Visits returns the number of visits.
func (in *Instance) Visits() int { return len(in.Group) }

// Groups returns the number of groups.
func (in *Instance) Groups() int { return len(in.Members) }

// Plain reports whether every group has one visit.
func (in *Instance) Plain() bool { return len(in.Group) == len(in.Members) }

// Cost returns the cost of the leg from u to v.
func (in *Instance) Cost(u, v Visit) graph.Cost { return in.Costs[int(u)*len(in.Group)+int(v)] }

// Row returns the costs of the legs that leave u.
func (in *Instance) Row(u Visit) []graph.Cost {
	n := len(in.Group)
	return in.Costs[int(u)*n : (int(u)+1)*n]
}

// Price returns the cost of a cyclic order of two or more visits, or graph.NoCost if a leg is missing.
func (in *Instance) Price(order []Visit) graph.Cost {
	var total graph.Cost
	for i, u := range order {
		total += in.Cost(u, order[(i+1)%len(order)])
		if total >= graph.NoCost {
			return graph.NoCost
		}
	}
	return total
}

// Outcome is what an engine found.
type Outcome struct {
	// Order is nil, and Cost graph.NoCost, when no tour was found.
	Order []Visit
	Cost  graph.Cost
	// Lower is proved to be at most the optimum. It is graph.NoCost when no tour exists.
	Lower graph.Cost
	// ClosedBy says what brought Lower up to Cost, if anything did.
	ClosedBy string
	// Width and States describe the noose program, when it ran.
	Width  int
	States int64
}

// What may close a proof.
const (
	ByBound          = "bound"
	ByBranching      = "branching"
	ByDynamicProgram = "dynamic-program"
)
