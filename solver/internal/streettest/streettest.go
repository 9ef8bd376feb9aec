// Package streettest makes random street maps with stops, and solves small ones by exhaustive search.
package streettest

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/minheap"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Kind describes a family of maps. Each is a part of a grid with diagonals, and planar unless it has Bridges.
type Kind struct {
	Name string
	// OneWay and Uphill are the shares of streets that are one-way, or dearer in one direction.
	OneWay, Uphill float64
	// Least and Most bound a street's cost.
	Least, Most int64
	Bridges     int
	// Loops is the number of one-way loops, each with a stop, that all begin with the same edge.
	Loops int
	// Groups gives some stops a choice of vertices.
	Groups bool
	// Open tours have a fixed start or end half of the time.
	Open bool
}

// Kinds covers what the engines on streets tell apart.
var Kinds = []Kind{
	{Name: "two-way", Most: 30},
	{Name: "uphill", Uphill: 0.7, Least: 1, Most: 30},
	{Name: "mixed", OneWay: 0.3, Uphill: 0.1, Least: 1, Most: 30},
	{Name: "one-way", OneWay: 0.9, Least: 1, Most: 30},
	{Name: "ties", OneWay: 0.3, Least: 1, Most: 2},
	{Name: "loops", OneWay: 0.4, Least: 1, Most: 30, Loops: 5},
	{Name: "bridges", OneWay: 0.3, Least: 1, Most: 30, Bridges: 3},
	{Name: "groups", OneWay: 0.4, Least: 1, Most: 30, Groups: true},
	{Name: "open", OneWay: 0.3, Least: 1, Most: 30, Open: true},
	{Name: "open two-way groups", Most: 30, Open: true, Groups: true},
}

// Map is a problem on streets.
type Map struct {
	instance.Streets
	Group []int32
	// Starts and Ends are the visits that an open tour may start and end at.
	Starts, Ends []instance.Visit
}

// New returns a map with about so many stops, which all lie in one strong component.
func (k Kind) New(rng *rand.Rand, rows, columns, stops int) *Map {
	for {
		m := k.grid(rng, rows, columns)
		places := m.strongComponent(rng.Int32N(int32(m.Vertices)))
		if 2*len(places) < m.Vertices || len(places) < 2 {
			continue
		}
		rng.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
		m.addLoops(rng, k, places[0])
		groups := int32(len(m.Group))
		for i, v := range places {
			if i < 2 || !k.Groups || rng.IntN(3) > 0 {
				groups++
			}
			if int(groups) > max(stops, k.Loops+2) {
				break
			}
			m.Group, m.At = append(m.Group, groups-1), append(m.At, v)
		}
		if k.Open {
			m.open(rng)
		}
		return m
	}
}

func (k Kind) cost(rng *rand.Rand) graph.Cost {
	return graph.Cost(k.Least + rng.Int64N(k.Most-k.Least+1))
}

func (k Kind) grid(rng *rand.Rand, rows, columns int) *Map {
	m := &Map{Streets: instance.Streets{Vertices: rows * columns}}
	street := func(u, v int, share float64) {
		if rng.Float64() >= share {
			return
		}
		if rng.IntN(2) == 0 {
			u, v = v, u
		}
		cost := k.cost(rng)
		m.addArc(int32(u), int32(v), cost)
		if rng.Float64() < k.Uphill {
			cost += k.cost(rng) / 4
		}
		if rng.Float64() >= k.OneWay {
			m.addArc(int32(v), int32(u), cost)
		}
	}
	for v := range m.Vertices {
		right, below := (v+1)%columns > 0, v+columns < m.Vertices
		if right {
			street(v, v+1, 0.85)
		}
		if below {
			street(v, v+columns, 0.85)
		}
		if right && below {
			street(v, v+columns+1, 0.15)
		}
	}
	for range k.Bridges {
		street(rng.IntN(m.Vertices), rng.IntN(m.Vertices), 1)
	}
	return m
}

func (m *Map) addArc(tail, head int32, cost graph.Cost) {
	m.Arcs = append(m.Arcs, instance.StreetArc{Tail: tail, Head: head, Cost: cost})
}

func (m *Map) addLoops(rng *rand.Rand, k Kind, at int32) {
	if k.Loops == 0 {
		return
	}
	fork := int32(m.Vertices)
	m.Vertices++
	m.addArc(at, fork, k.cost(rng))
	for loop := range int32(k.Loops) {
		m.addArc(fork, int32(m.Vertices), k.cost(rng))
		m.addArc(int32(m.Vertices), at, k.cost(rng))
		m.Group, m.At = append(m.Group, loop), append(m.At, int32(m.Vertices))
		m.Vertices++
	}
}

func (m *Map) open(rng *rand.Rand) {
	dummy := int32(len(m.Group))
	first, last := m.Group[0], m.Group[dummy-1]
	fixedStart, fixedEnd := rng.IntN(2) == 0, rng.IntN(2) == 0
	for visit, g := range m.Group {
		if g == first || !fixedStart && (!fixedEnd || g != last) {
			m.Starts = append(m.Starts, int32(visit))
		}
		if g == last || !fixedEnd && (!fixedStart || g != first) {
			m.Ends = append(m.Ends, int32(visit))
		}
	}
	m.Group, m.At = append(m.Group, last+1), append(m.At, -1)
}

func (m *Map) strongComponent(of int32) (vertices []int32) {
	there, back := m.distances(of, false), m.distances(of, true)
	for v := range int32(m.Vertices) {
		if there[v]+back[v] < graph.NoCost {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// distances follows Bellman and Ford.
func (m *Map) distances(from int32, backwards bool) []graph.Cost {
	distance := slices.Repeat([]graph.Cost{graph.NoCost}, m.Vertices)
	distance[from] = 0
	for changed := true; changed; {
		changed = false
		for _, a := range m.Arcs {
			if backwards {
				a.Tail, a.Head = a.Head, a.Tail
			}
			if distance[a.Tail]+a.Cost < distance[a.Head] {
				distance[a.Head], changed = distance[a.Tail]+a.Cost, true
			}
		}
	}
	return distance
}

// Instance has the map's legs.
func (m *Map) Instance() *instance.Instance {
	n := len(m.Group)
	in := instance.New(m.Group, slices.Repeat([]graph.Cost{graph.NoCost}, n*n))
	for from, u := range m.At {
		if u < 0 {
			continue
		}
		distance := m.distances(u, false)
		for to, v := range m.At {
			if v >= 0 && m.Group[from] != m.Group[to] {
				in.Row(int32(from))[to] = distance[v]
			}
		}
	}
	for _, start := range m.Starts {
		in.Row(int32(n - 1))[start] = 0
	}
	for _, end := range m.Ends {
		in.Row(end)[n-1] = 0
	}
	return in
}

// SearchOf yields the legs of an instance. Goroutines may share it.
func SearchOf(in *instance.Instance) instance.Search {
	legs := make([][]instance.Leg, in.Visits())
	for from := range legs {
		for to, cost := range in.Row(int32(from)) {
			if cost < graph.NoCost {
				legs[from] = append(legs[from], instance.Leg{To: int32(to), Cost: cost})
			}
		}
		slices.SortStableFunc(legs[from], func(a, b instance.Leg) int { return cmp.Compare(a.Cost, b.Cost) })
	}
	return func(from int32, yield func(int32, graph.Cost) bool) {
		for _, leg := range legs[from] {
			if !yield(leg.To, leg.Cost) {
				return
			}
		}
	}
}

// Optimum searches all walks, by where they are and which stops they have come to.
func (m *Map) Optimum() graph.Cost {
	serves, out := make([]int, m.Vertices), make([][]instance.StreetArc, m.Vertices)
	all := 0
	for visit, v := range m.At {
		if v >= 0 {
			serves[v] |= 1 << m.Group[visit]
			all |= serves[v]
		}
	}
	for _, a := range m.Arcs {
		out[a.Tail] = append(out[a.Tail], a)
	}
	walk := func(starts, ends []instance.Visit) graph.Cost {
		var queue minheap.Heap[graph.Cost, [2]int]
		for _, visit := range starts {
			queue.Push(0, [2]int{int(m.At[visit]), 0})
		}
		for seen := make([]bool, (all+1)*m.Vertices); len(queue) > 0; {
			cost, at := queue.Pop()
			v, served := at[0], at[1]|serves[at[0]]
			if seen[served*m.Vertices+v] {
				continue
			}
			seen[served*m.Vertices+v] = true
			if served == all && slices.ContainsFunc(ends, func(end int32) bool { return int(m.At[end]) == v }) {
				return cost
			}
			for _, a := range out[v] {
				queue.Push(cost+a.Cost, [2]int{int(a.Head), served})
			}
		}
		return graph.NoCost
	}
	if len(m.Starts) > 0 {
		return walk(m.Starts, m.Ends)
	}
	best := graph.NoCost
	for _, visit := range instance.MembersOf(m.Group)[0] {
		best = min(best, walk([]int32{visit}, []int32{visit}))
	}
	return best
}
