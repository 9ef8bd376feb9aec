package layered

import (
	"math"
	"slices"
)

// flows finds minimum cuts between vertex 0 and one set of sinks after another, by
// augmenting paths. What flowed to the last sinks stays there as a supply for the next.
// Flow is conserved at each vertex, so a set is entered half as much as it is crossed,
// and the arcs between two vertices make one undirected edge.
type flows struct {
	first    []int32
	ends     []edgeEnd
	vertices []flowVertex
	search   int32
	queue    []int32
	work     int64
}

// edgeEnd is an edge as seen from one vertex, with what more can flow from the other.
type edgeEnd struct{ other, twin, residual int32 }

type flowVertex struct {
	// supply is negative at a sink that lacks some.
	supply int32
	// reached is the number of the last search that came here. onward is the way from here to the sink that it began at.
	reached, onward, sink int32
}

// sink is a vertex with the grains that must reach it.
type sink struct{ vertex, demand int32 }

// newFlows takes the flow between vertices, and counts it in so many grains to the unit.
func newFlows(vertices int, support []flow, grains int32) *flows {
	f := &flows{first: make([]int32, vertices+1), vertices: make([]flowVertex, vertices)}
	f.vertices[0].supply = math.MaxInt32 / 2
	// The arcs are chained by their lower end.
	first, next := make([]int32, vertices), make([]int32, len(support)+1)
	for i, a := range support {
		u := min(a.Tail, a.Head)
		next[i+1], first[u] = first[u], int32(i+1)
	}
	var edges [][3]int32
	var heads []int32
	sum := make([]float64, vertices)
	var carried float64
	for u, at := range first {
		for heads = heads[:0]; at != 0; at = next[at] {
			a := support[at-1]
			v := max(a.Tail, a.Head)
			if sum[v] == 0 {
				heads = append(heads, v)
			}
			sum[v] += a.value * float64(grains) / 2
		}
		for _, v := range heads {
			// What rounding takes from one edge goes to the next, so that many thin ones still count.
			capacity := math.Round(sum[v] + carried)
			carried, sum[v] = carried+sum[v]-capacity, 0
			if capacity > 0 && int(v) != u {
				edges = append(edges, [3]int32{int32(u), v, int32(capacity)})
				f.first[u]++
				f.first[v]++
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

// cut returns the smallest set of vertices in which the sinks lack more than is allowed, or nil. It lasts until the next call.
func (f *flows) cut(sinks []sink, allowed int32) (inside []int32) {
	var lack int32
	for _, s := range sinks {
		f.vertices[s.vertex].supply -= s.demand
		lack += max(0, -f.vertices[s.vertex].supply)
	}
	for lack > allowed && inside == nil {
		f.search++
		f.queue = f.queue[:0]
		for _, s := range sinks {
			if v := &f.vertices[s.vertex]; v.supply < 0 {
				v.reached, v.onward, v.sink, f.queue = f.search, -1, s.vertex, append(f.queue, s.vertex)
			}
		}
		sent := f.gather(lack - allowed)
		if sent == 0 {
			inside = f.queue
		}
		lack -= sent
	}
	for _, s := range sinks {
		f.vertices[s.vertex].supply += s.demand
	}
	return inside
}

// gather searches outwards from the queue's sinks for supplies, and returns how much it sent. It goes on for a while after the first path.
func (f *flows) gather(enough int32) (sent int32) {
	vertices, stop := f.vertices, len(f.vertices)
	for next := 0; next < min(len(f.queue), stop) && sent < enough; next++ {
		v := f.queue[next]
		sink := vertices[v].sink
		if vertices[sink].supply >= 0 {
			continue
		}
		f.work += int64(f.first[v+1] - f.first[v])
		for at := f.first[v]; at < f.first[v+1]; at++ {
			end := f.ends[at]
			switch other := &vertices[end.other]; {
			case end.residual == 0 || other.reached == f.search:
			case other.supply > 0:
				sent, stop = sent+f.augment(at, sink), min(stop, 4*next+16)
			default:
				other.reached, other.onward, other.sink, f.queue = f.search, at, sink, append(f.queue, end.other)
			}
		}
	}
	return sent
}

// augment sends what it can along the path that begins with an edge, and returns how much went.
func (f *flows) augment(first, sink int32) int32 {
	onward := func(at int32) int32 { return f.vertices[f.ends[f.ends[at].twin].other].onward }
	source := &f.vertices[f.ends[first].other]
	amount := min(source.supply, -f.vertices[sink].supply)
	for at := first; at >= 0 && amount > 0; at = onward(at) {
		amount = min(amount, f.ends[at].residual)
	}
	if amount <= 0 {
		return 0
	}
	for at := first; at >= 0; at = onward(at) {
		f.ends[at].residual -= amount
		f.ends[f.ends[at].twin].residual += amount
	}
	source.supply -= amount
	f.vertices[sink].supply += amount
	return amount
}
