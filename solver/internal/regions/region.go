package regions

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// A node is a visit of a region's own problem: one of a stop inside, or a stretch of the tour outside.
type node struct {
	group       int32
	entry, exit instance.Visit
	// taken is the tour's leg from exit. It leads to -1 if the tour takes another visit of the stop.
	taken instance.Leg
}

// region is the work on some groups. It shares nothing that changes.
type region struct {
	groups []int32
	nodes  []node
	// first is the tour as it was, in nodes.
	first  []instance.Visit
	search instance.Search
	done   chan struct{}
	// legs has the new leg from each visit. It is nil if nothing has changed.
	legs map[instance.Visit]instance.Leg
}

// farthest is how many visits, for each node, a search passes at most. Those of a region's far side are then missed.
const farthest = 3

func (r *region) instance() *instance.Instance {
	n := len(r.nodes)
	group, entered := make([]int32, n), make(map[instance.Visit]int, n)
	for i, node := range r.nodes {
		group[i], entered[node.entry] = node.group, i
	}
	costs := slices.Repeat([]graph.Cost{graph.NoCost}, n*n)
	for i, node := range r.nodes {
		row, missing, patience := costs[i*n:][:n], n-1, farthest*n
		if node.taken.To >= 0 {
			row[entered[node.taken.To]] = node.taken.Cost
		}
		r.search(node.exit, func(to instance.Visit, cost graph.Cost) bool {
			if j, known := entered[to]; known {
				row[j] = cost
				missing--
			}
			patience--
			return missing > 0 && patience > 0
		})
	}
	return instance.New(group, costs)
}

func (r *region) solve(ctx context.Context, opts Options) {
	if len(r.first) < 3 {
		return
	}
	in := r.instance()
	order := opts.Solve(ctx, in, r.first)
	if order == nil || in.Price(order) > in.Price(r.first) {
		return
	}
	r.legs = make(map[instance.Visit]instance.Leg, len(order))
	for i, from := range order {
		to := order[(i+1)%len(order)]
		r.legs[r.nodes[from].exit] = instance.Leg{To: r.nodes[to].entry, Cost: in.Cost(from, to)}
	}
}
