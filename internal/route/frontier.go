package route

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// frontier is the reusable state of Dijkstra's algorithm: tentative distances
// and a 4-ary heap. Ties fall the same way in every run.
type frontier struct {
	distance []graph.Cost // NoCost where not reached
	reached  []vertex

	// The heap is the first size keys and items. The keys after it are vacant,
	// so that a parent always has four children to compare.
	keys  []graph.Cost
	items []vertex
	slot  []int32 // by vertex
	size  int
}

const vacant graph.Cost = math.MaxInt64

type entry struct {
	distance graph.Cost
	vertex   vertex
}

func newFrontier(vertices int) *frontier {
	return &frontier{distance: slices.Repeat([]graph.Cost{graph.NoCost}, vertices), slot: make([]int32, vertices)}
}

// restart forgets the last search, in time proportional to its size.
func (f *frontier) restart(source vertex) {
	for _, v := range f.reached {
		f.distance[v] = graph.NoCost
	}
	for i := range f.size {
		f.keys[i] = vacant
	}
	f.reached, f.size = f.reached[:0], 0
	f.improve(source, 0)
}

// offer lowers v's distance if the new one is strictly less.
func (f *frontier) offer(v vertex, distance graph.Cost) bool {
	if distance >= f.distance[v] {
		return false
	}
	f.improve(v, distance)
	return true
}

func (f *frontier) improve(v vertex, distance graph.Cost) {
	i := int(f.slot[v])
	if f.distance[v] == graph.NoCost {
		f.reached = append(f.reached, v)
		i = f.size
		f.size++
		for len(f.keys) < f.size+4 {
			f.keys, f.items = append(f.keys, vacant), append(f.items, noVertex)
		}
	}
	f.distance[v] = distance
	f.rise(i, entry{distance, v})
}

// rise puts an entry into the hole at i, or above it.
func (f *frontier) rise(i int, e entry) {
	keys, items, slot := f.keys, f.items, f.slot
	for i > 0 {
		parent := (i - 1) >> 2
		if keys[parent] <= e.distance {
			break
		}
		v := items[parent]
		keys[i], items[i], slot[v] = keys[parent], v, int32(i)
		i = parent
	}
	keys[i], items[i], slot[e.vertex] = e.distance, e.vertex, int32(i)
}

// settle returns the nearest vertex that is not yet settled, if it is nearer than limit.
func (f *frontier) settle(limit graph.Cost) (entry, bool) {
	keys, items, slot := f.keys, f.items, f.slot
	if keys[0] >= limit {
		return entry{}, false
	}
	f.size--
	size := f.size
	top, last := entry{keys[0], items[0]}, entry{keys[size], items[size]}
	if keys[size] = vacant; size == 0 {
		return top, true
	}
	// The hole sinks to the bottom with no branch on the keys, which no processor could predict.
	i := 0
	for child := 1; child < size; child = 4*i + 1 {
		four := keys[child : child+4 : child+4]
		left, right := below(four[1], four[0]), 2+below(four[3], four[2])
		child += left + (right-left)*below(min(four[2], four[3]), min(four[0], four[1]))
		v := items[child]
		keys[i], items[i], slot[v] = keys[child], v, int32(i)
		i = child
	}
	f.rise(i, last)
	return top, true
}

// below is 1 if a < b, else 0. Neither may be negative.
func below(a, b graph.Cost) int { return int(uint64(a-b) >> 63) }
