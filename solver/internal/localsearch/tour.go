package localsearch

import "slices"

// tour is a cyclic order of all nodes.
type tour struct {
	order, place []int32
	cost         int64
}

func (s *Space) newTour(order []int32) *tour {
	t := &tour{order: order, place: make([]int32, len(order))}
	for i, v := range order {
		t.place[v] = int32(i)
		t.cost += s.cost(v, order[(i+1)%len(order)])
	}
	return t
}

func (t *tour) clone() *tour {
	return &tour{slices.Clone(t.order), slices.Clone(t.place), t.cost}
}

func (t *tour) succ(v int32) int32 { return t.at(t.place[v] + 1) }

func (t *tour) pred(v int32) int32 { return t.at(t.place[v] + int32(len(t.order)) - 1) }

// at takes a place that may have gone round once.
func (t *tour) at(place int32) int32 {
	if int(place) >= len(t.order) {
		place -= int32(len(t.order))
	}
	return t.order[place]
}

// ahead counts the steps from u forward to v.
func (t *tour) ahead(u, v int32) int32 {
	d := t.place[v] - t.place[u]
	if d < 0 {
		d += int32(len(t.order))
	}
	return d
}

// span is a run of places, which may wrap round the end.
type span struct{ from, length int32 }

func (t *tour) reverse(r span) {
	n := int32(len(t.order))
	i, j := r.from%n, (r.from+r.length-1)%n
	for range r.length / 2 {
		u, v := t.order[i], t.order[j]
		t.order[i], t.order[j] = v, u
		t.place[v], t.place[u] = i, j
		i++
		if i == n {
			i = 0
		}
		j--
		if j < 0 {
			j = n - 1
		}
	}
}
