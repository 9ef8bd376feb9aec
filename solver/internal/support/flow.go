package support

import "github.com/graphtsp/graphtsp/solver/internal/scratch"

// leastCapacity is the residual capacity below which an edge counts as full.
const leastCapacity = 1e-7

// flows finds cuts in the point. Flow is conserved there, so a set is left half
// as often as it is crossed, and the two arcs of a pair make one undirected edge.
type flows struct {
	firstEnd []int32 // by visit
	ends     []edgeEnd
	used     []int32

	sink    []bool
	through []int32 // the end by which a visit was reached
	reached []int32
	stamps  []int32
	stamp   int32
}

// edgeEnd is an edge as seen from one visit.
type edgeEnd struct {
	to, opposite       int32
	capacity, residual float64
}

// BuildFlows prepares the point for CutBelow, with an empty sink.
func (s *Graph) BuildFlows() {
	n := len(s.Group)
	s.sink, s.through, s.stamps, s.stamp = scratch.Zeroed(s.sink, n), scratch.Zeroed(s.through, n), scratch.Zeroed(s.stamps, n), 0
	s.firstEnd, s.ends = append(s.firstEnd[:0], 0), s.ends[:0]
	for u := range int32(n) {
		for _, i := range s.Incident[u] {
			a := s.Arcs[i]
			v := a.From + a.To - u
			at := s.endTo(v, s.firstEnd[u], int32(len(s.ends)))
			if at < 0 {
				at, s.ends = int32(len(s.ends)), append(s.ends, edgeEnd{to: v})
				if v < u {
					back := s.endTo(u, s.firstEnd[v], s.firstEnd[v+1])
					s.ends[at].opposite, s.ends[back].opposite = back, at
				}
			}
			s.ends[at].capacity += a.Value / 2
			s.ends[at].residual += a.Value / 2
		}
		s.firstEnd = append(s.firstEnd, int32(len(s.ends)))
	}
}

func (f *flows) endTo(v, first, last int32) int32 {
	for at := first; at < last; at++ {
		if f.ends[at].to == v {
			return at
		}
	}
	return -1
}

// CutBelow returns the least set round the sources that lets less than so much flow to the sink, or nil.
func (f *flows) CutBelow(sources []int32, amount float64) (set []int32) {
	for amount > 0 && set == nil {
		pushed := f.push(sources, amount)
		amount -= pushed
		if pushed == 0 {
			set = f.reached
		}
	}
	for _, at := range f.used {
		end := &f.ends[at]
		end.residual, f.ends[end.opposite].residual = end.capacity, end.capacity
	}
	f.used = f.used[:0]
	return set
}

// push sends flow along one breadth-first tree. It searches on for a while after
// the first path, since flows here are made of many thin ones.
func (f *flows) push(sources []int32, wanted float64) (pushed float64) {
	f.stamp++
	reached, stamp, stamps, ends := append(f.reached[:0], sources...), f.stamp, f.stamps, f.ends
	for _, v := range sources {
		stamps[v], f.through[v] = stamp, -1
	}
	for next, stop := 0, len(stamps); next < len(reached) && next < stop && pushed < wanted; next++ {
		u := reached[next]
		for at := f.firstEnd[u]; at < f.firstEnd[u+1]; at++ {
			v := ends[at].to
			switch {
			case stamps[v] == stamp || ends[at].residual < leastCapacity:
			case f.sink[v]:
				pushed += f.augment(at)
				stop = min(stop, 2*next+4)
			default:
				stamps[v], f.through[v], reached = stamp, at, append(reached, v)
			}
		}
	}
	f.reached = reached
	return pushed
}

func (f *flows) augment(last int32) float64 {
	before := func(at int32) int32 { return f.through[f.ends[f.ends[at].opposite].to] }
	amount := 1.0
	for at := last; at >= 0; at = before(at) {
		if residual := f.ends[at].residual; residual < leastCapacity {
			return 0
		} else if residual < amount {
			amount = residual
		}
	}
	for at := last; at >= 0; at = before(at) {
		f.ends[at].residual -= amount
		f.ends[f.ends[at].opposite].residual += amount
		f.used = append(f.used, at)
	}
	return amount
}

// MarkSink adds visits to the sink, or takes them out.
func (s *Graph) MarkSink(visits []int32, sink bool) {
	for _, v := range visits {
		s.sink[v] = sink
	}
}

// InSink reports whether a visit is part of the sink.
func (s *Graph) InSink(v int32) bool { return s.sink[v] }

// WholePath lists a group's visits and those tied to them by a whole unit. If any set
// is violated, so is one that parts no such pair (Padberg and Rinaldi, 1990).
func (s *Graph) WholePath(path []int32, g int) []int32 {
	s.stamp++
	add := func(g int32) {
		for _, v := range s.Members[g] {
			s.stamps[v], path = s.stamp, append(path, v)
		}
	}
	add(int32(g))
	for next := 0; next < len(path); next++ {
		u := path[next]
		for _, end := range s.ends[s.firstEnd[u]:s.firstEnd[u+1]] {
			if end.capacity > 0.5-leastCapacity && !s.sink[end.to] && s.stamps[end.to] != s.stamp {
				add(s.Group[end.to])
			}
		}
	}
	return path
}
