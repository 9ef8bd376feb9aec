package digraph

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
)

// Dijkstra is the reusable state of Dijkstra's algorithm: tentative distances
// and a 4-ary heap. Ties fall the same way in every run.
type Dijkstra struct {
	// closeness is NoCost less the distance, so that memory which is never reached is never written.
	closeness []graph.Cost
	// Reached lists the vertices that have a distance.
	Reached []Vertex

	// The heap is the first size keys and items. The keys after it are vacant,
	// so that a parent always has four children to compare.
	keys  []graph.Cost
	items []Vertex
	slot  []int32 // by vertex
	size  int
}

const (
	vacant  graph.Cost = math.MaxInt64
	settled int32      = -1
)

// NewDijkstra makes the state for searches among so many vertices.
func NewDijkstra(vertices int) *Dijkstra {
	return &Dijkstra{closeness: make([]graph.Cost, vertices), slot: make([]int32, vertices)}
}

// Size is the number of vertices that there is room for.
func (d *Dijkstra) Size() int { return len(d.slot) }

// Distance is NoCost for a vertex that is not reached.
func (d *Dijkstra) Distance(v Vertex) graph.Cost { return graph.NoCost - d.closeness[v] }

// Restart forgets the last search, in time proportional to its size.
func (d *Dijkstra) Restart(sources ...Vertex) {
	for _, v := range d.Reached {
		d.closeness[v] = 0
	}
	for i := range d.size {
		d.keys[i] = vacant
	}
	d.Reached, d.size = d.Reached[:0], 0
	for _, source := range sources {
		d.Offer(source, 0)
	}
}

// Offer lowers v's distance if the new one is strictly less.
func (d *Dijkstra) Offer(v Vertex, distance graph.Cost) bool {
	if distance+d.closeness[v] >= graph.NoCost {
		return false
	}
	d.improve(v, distance)
	return true
}

// Reopen has a settled vertex settled again, at the same distance.
func (d *Dijkstra) Reopen(v Vertex) {
	if d.slot[v] == settled {
		d.rise(d.grow(), v, d.Distance(v))
	}
}

func (d *Dijkstra) improve(v Vertex, distance graph.Cost) {
	i := int(d.slot[v])
	if d.closeness[v] == 0 {
		d.Reached = append(d.Reached, v)
		i = d.grow()
	}
	d.closeness[v] = graph.NoCost - distance
	d.rise(i, v, distance)
}

// grow adds a hole at the heap's end.
func (d *Dijkstra) grow() int {
	d.size++
	for len(d.keys) < d.size+4 {
		d.keys, d.items = append(d.keys, vacant), append(d.items, None)
	}
	return d.size - 1
}

// rise puts a vertex into the hole at i, or above it.
func (d *Dijkstra) rise(i int, v Vertex, distance graph.Cost) {
	keys, items, slot := d.keys, d.items, d.slot
	for i > 0 {
		parent := (i - 1) >> 2
		if keys[parent] <= distance {
			break
		}
		above := items[parent]
		keys[i], items[i], slot[above] = keys[parent], above, int32(i)
		i = parent
	}
	keys[i], items[i], slot[v] = distance, v, int32(i)
}

// Settle returns the nearest vertex that is not yet settled, if it is nearer than limit, or else None.
func (d *Dijkstra) Settle(limit graph.Cost) (Vertex, graph.Cost) {
	keys, items, slot := d.keys, d.items, d.slot
	if d.size == 0 || keys[0] >= limit {
		return None, graph.NoCost
	}
	d.size--
	size := d.size
	top, distance, last, lastKey := items[0], keys[0], items[size], keys[size]
	keys[size], slot[top] = vacant, settled
	if size == 0 {
		return top, distance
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
	d.rise(i, last, lastKey)
	return top, distance
}

// below is 1 if a < b, else 0. Neither may be negative.
func below(a, b graph.Cost) int { return int(uint64(a-b) >> 63) }
