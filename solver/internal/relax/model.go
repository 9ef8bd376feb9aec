// Package relax is the linear relaxation of the tour problem: one unit through
// each group, and cuts. Only a few legs a stop are columns of the LP, and the
// others are priced. Every bound is recomputed from the duals in integers.
package relax

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Model is what all relaxations of one problem share. It has two groups or more.
type Model struct {
	Group   []int32
	Members [][]int32
	// Symmetric means that the columns are edges, each listed from its lower end.
	Symmetric bool

	// One of these two gives the legs.
	matrix *instance.Instance
	near   *instance.Near
	// threads is the number of goroutines that search for legs when there is no matrix.
	threads int
}

// NewModel returns the model of an instance, over edges if costs are symmetric.
func NewModel(in *instance.Instance) *Model {
	return &Model{Group: in.Group, Members: in.Members, Symmetric: in.Groups() > 2 && in.Symmetric(), matrix: in}
}

// NewSparseModel returns the model of a problem that has no matrix. No leg of it is ever ruled out.
func NewSparseModel(near *instance.Near, threads int) *Model {
	return &Model{Group: near.Group, Members: instance.MembersOf(near.Group), near: near, threads: threads}
}

// Arc is a leg, or an edge from its lower end.
type Arc struct {
	From, To instance.Visit
	Cost     graph.Cost
}

// open lists, by tail, the legs that no bound or branch has ruled out. It never changes.
type open struct {
	first []int32
	heads []int32
}

func (o *open) from(v int32) []int32 { return o.heads[o.first[v]:o.first[v+1]] }

// allBelow opens every leg that costs less than a limit.
func (m *Model) allBelow(limit graph.Cost) *open {
	n := len(m.Group)
	o := &open{first: make([]int32, 1, n+1), heads: make([]int32, 0, n*n)}
	for u := range int32(n) {
		for v, cost := range m.matrix.Row(u) {
			if cost < limit && (!m.Symmetric || int32(v) > u) {
				o.heads = append(o.heads, int32(v))
			}
		}
		o.first = append(o.first, int32(len(o.heads)))
	}
	return o
}

func (o *open) filter(keep func(from, to int32) bool) *open {
	kept := &open{first: make([]int32, 1, len(o.first)), heads: make([]int32, 0, len(o.heads))}
	for u := range int32(len(o.first) - 1) {
		for _, v := range o.from(u) {
			if keep(u, v) {
				kept.heads = append(kept.heads, v)
			}
		}
		kept.first = append(kept.first, int32(len(kept.heads)))
	}
	return kept
}
