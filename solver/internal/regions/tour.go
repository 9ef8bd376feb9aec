package regions

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// tour has for each group its visit, and the leg that leaves it.
type tour struct {
	near    *instance.Near
	members [][]instance.Visit
	search  instance.Search
	visit   []instance.Visit
	next    []instance.Leg
	cost    graph.Cost
}

func newTour(near *instance.Near, order []instance.Visit) *tour {
	t := &tour{near: near, members: instance.MembersOf(near.Group), search: near.NewSearch()}
	t.visit, t.next = make([]instance.Visit, len(order)), make([]instance.Leg, len(order))
	for i, from := range order {
		leg := instance.Leg{To: order[(i+1)%len(order)]}
		leg.Cost = near.Cost(t.search, from, leg.To)
		t.visit[near.Group[from]], t.next[near.Group[from]] = from, leg
		t.cost += leg.Cost
	}
	return t
}

func (t *tour) after(g int32) int32 { return t.near.Group[t.next[g].To] }

func (t *tour) order() []instance.Visit {
	order := make([]instance.Visit, len(t.visit))
	for i, g := 0, int32(0); i < len(order); i, g = i+1, t.after(g) {
		order[i] = t.visit[g]
	}
	return order
}

// around lists a group and those nearest to it, with so many visits in all.
func (t *tour) around(centre int32, size int) []int32 {
	groups, visits := []int32{centre}, len(t.members[centre])
	t.search(t.visit[centre], func(to instance.Visit, _ graph.Cost) bool {
		// The dummy stop of an open tour is next to everything, and would make all regions touch.
		if g := t.near.Group[to]; t.near.Radius[to] > 0 && !slices.Contains(groups, g) {
			groups, visits = append(groups, g), visits+len(t.members[g])
		}
		return visits < size
	})
	return groups
}

// cut makes the region of some groups.
func (t *tour) cut(groups []int32) *region {
	r := &region{groups: groups, done: make(chan struct{})}
	inside := make([]bool, len(t.visit))
	for _, g := range groups {
		inside[g] = true
	}
	for g := groups[0]; len(r.first) == 0 || g != groups[0]; g = t.after(g) {
		r.first = append(r.first, instance.Visit(len(r.nodes)))
		number, entry := int32(len(r.first)-1), t.visit[g]
		for !inside[g] && !inside[t.after(g)] {
			g = t.after(g)
		}
		r.nodes = append(r.nodes, node{number, entry, t.visit[g], t.next[g]})
		for _, other := range t.members[g] {
			if inside[g] && other != entry {
				r.nodes = append(r.nodes, node{number, other, other, instance.Leg{To: -1}})
			}
		}
	}
	return r
}

// adopt takes a region's new legs, unless others have since changed so that these no longer make one cheaper tour.
func (t *tour) adopt(r *region) bool {
	if r.legs == nil {
		return false
	}
	changed := *t
	changed.visit, changed.next = slices.Clone(t.visit), slices.Clone(t.next)
	for from, leg := range r.legs {
		changed.visit[t.near.Group[from]], changed.next[t.near.Group[from]] = from, leg
	}
	changed.cost = 0
	for steps, g := 1, int32(0); steps <= len(t.visit); steps, g = steps+1, changed.after(g) {
		leg := changed.next[g]
		changed.cost += leg.Cost
		if leg.To != changed.visit[changed.after(g)] || (changed.after(g) == 0) != (steps == len(t.visit)) {
			return false
		}
	}
	if changed.cost > t.cost {
		return false
	}
	better := changed.cost < t.cost
	*t = changed
	return better
}
