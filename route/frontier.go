package route

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// frontier is the reusable state of Dijkstra's algorithm: tentative distances
// and a heap. Ties fall the same way in every run.
type frontier struct {
	distance []graph.Cost // NoCost where not reached
	reached  []vertex
	heap     []entry // 4-ary; an improved vertex is pushed again
}

type entry struct {
	distance graph.Cost
	vertex   vertex
}

func newFrontier(vertices int) *frontier {
	return &frontier{distance: slices.Repeat([]graph.Cost{graph.NoCost}, vertices)}
}

// restart forgets the last search, in time proportional to its size.
func (f *frontier) restart(source vertex) {
	for _, v := range f.reached {
		f.distance[v] = graph.NoCost
	}
	f.reached, f.heap = f.reached[:0], f.heap[:0]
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
	if f.distance[v] == graph.NoCost {
		f.reached = append(f.reached, v)
	}
	f.distance[v] = distance
	f.push(entry{distance, v})
}

func (f *frontier) push(e entry) {
	f.heap = append(f.heap, e)
	heap, i := f.heap, len(f.heap)-1
	for i > 0 {
		parent := (i - 1) / 4
		if heap[parent].distance <= e.distance {
			break
		}
		heap[i], i = heap[parent], parent
	}
	heap[i] = e
}

// settle returns the nearest vertex that is not yet settled, if it is nearer than limit.
func (f *frontier) settle(limit graph.Cost) (entry, bool) {
	for len(f.heap) > 0 && f.heap[0].distance < limit {
		if top := f.pop(); top.distance == f.distance[top.vertex] {
			return top, true
		}
	}
	return entry{}, false
}

func (f *frontier) pop() entry {
	top, size := f.heap[0], len(f.heap)-1
	last, heap := f.heap[size], f.heap
	f.heap = heap[:size]
	i := 0
	for child := 1; child < size; child = 4*i + 1 {
		least := child
		for c := child + 1; c < min(child+4, size); c++ {
			if heap[c].distance < heap[least].distance {
				least = c
			}
		}
		if heap[least].distance >= last.distance {
			break
		}
		heap[i], i = heap[least], least
	}
	heap[i] = last
	return top
}
