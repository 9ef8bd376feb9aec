package layered

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Flows are counted in grains, so many to the unit. Fewer would give fewer and thicker paths, and rougher cuts.
// A cut must be violated by margin of them.
const grains, margin = 64, 5

// flows finds minimum cuts between vertex 0 and one set of sinks after another, by
// augmenting paths. What flowed to the last sinks stays there as a supply for the next.
// Flow is conserved at each vertex, so a set is entered half as much as it is crossed,
// and the arcs between two vertices make one undirected edge.
type flows struct {
	first  []int32
	ends   []edgeEnd
	supply []int32
	// reached holds the number of the last search that came to a vertex, and onward its way from there.
	reached, onward []int32
	search          int32
	queue           []int32
	work            int64
}

// edgeEnd is an edge as seen from one vertex, with what more can flow from the other.
type edgeEnd struct{ other, twin, residual int32 }

// newFlows takes the flow between vertices.
func newFlows(vertices int, support []flow, vertex func(node int32) int32) *flows {
	f := &flows{first: make([]int32, vertices+1), supply: make([]int32, vertices), reached: make([]int32, vertices), onward: make([]int32, vertices)}
	f.supply[0] = math.MaxInt32
	type half struct {
		to    int32
		value float64
	}
	upward := make([][]half, vertices)
	for _, a := range support {
		if u, v := vertex(a.Tail), vertex(a.Head); u != v {
			upward[min(u, v)] = append(upward[min(u, v)], half{max(u, v), a.value * float64(grains) / 2})
		}
	}
	var edges [][3]int32
	sum := make([]float64, vertices)
	var carried float64
	for u, halves := range upward {
		for _, h := range halves {
			sum[h.to] += h.value
		}
		for _, h := range halves {
			if sum[h.to] == 0 {
				continue
			}
			// What rounding takes from one edge goes to the next, so that many thin ones still count.
			capacity := math.Round(sum[h.to] + carried)
			carried, sum[h.to] = carried+sum[h.to]-capacity, 0
			if capacity > 0 {
				edges = append(edges, [3]int32{int32(u), h.to, int32(capacity)})
				f.first[u]++
				f.first[h.to]++
			}
		}
	}
	for v := range vertices {
		f.first[v+1] += f.first[v]
	}
	f.ends = make([]edgeEnd, 2*len(edges))
	// The thickest edges come first at each vertex, and so into the paths.
	slices.SortFunc(edges, func(a, b [3]int32) int { return int(a[2] - b[2]) })
	for _, e := range edges {
		f.first[e[0]]--
		f.first[e[1]]--
		here, there := f.first[e[0]], f.first[e[1]]
		f.ends[here], f.ends[there] = edgeEnd{e[1], there, e[2]}, edgeEnd{e[0], here, e[2]}
	}
	return f
}

func (f *flows) hasEdges(v int32) bool { return f.first[v] < f.first[v+1] }

// cut returns the smallest set round the sinks that fewer than enough grains enter, and how many do; or nil.
func (f *flows) cut(sinks []int32, enough int32) (set day.Set, entered int32) {
	wanted := enough
	for _, v := range sinks {
		wanted -= f.supply[v]
	}
	for wanted > 0 {
		f.search++
		f.queue = append(f.queue[:0], sinks...)
		for _, v := range sinks {
			f.reached[v], f.onward[v] = f.search, -1
		}
		// The search goes on for a while after the first path.
		found, stop := false, len(f.supply)
		for next := 0; next < min(len(f.queue), stop) && wanted > 0; next++ {
			v := f.queue[next]
			f.work += int64(f.first[v+1] - f.first[v])
			for at := f.first[v]; at < f.first[v+1]; at++ {
				switch end := &f.ends[at]; {
				case end.residual == 0 || f.reached[end.other] == f.search:
				case f.supply[end.other] > 0:
					wanted -= f.augment(at, wanted)
					found, stop = true, min(stop, 4*next+16)
				default:
					f.reached[end.other] = f.search
					f.onward[end.other], f.queue = at, append(f.queue, end.other)
				}
			}
		}
		if !found {
			set = day.NewSet(len(f.supply))
			for _, v := range f.queue {
				set.Add(v)
			}
			return set, enough - wanted
		}
	}
	return nil, 0
}

// augment sends up to so much along the path that begins with an edge, and returns how much went.
func (f *flows) augment(first, amount int32) int32 {
	head := func(at int32) int32 { return f.ends[f.ends[at].twin].other }
	amount = min(amount, f.supply[f.ends[first].other])
	for at := first; at >= 0 && amount > 0; at = f.onward[head(at)] {
		amount = min(amount, f.ends[at].residual)
	}
	if amount == 0 {
		return 0
	}
	last := first
	for at := first; at >= 0; last, at = at, f.onward[head(at)] {
		f.ends[at].residual -= amount
		f.ends[f.ends[at].twin].residual += amount
	}
	f.supply[f.ends[first].other] -= amount
	f.supply[head(last)] += amount
	return amount
}
