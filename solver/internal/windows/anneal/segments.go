package anneal

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// segmentTries is how many places are tried for a segment move after each reinsertion.
const segmentTries = 8

// moveSegments makes moves that add at most so much cost, with or without the penalty for lateness.
func (s *Search) moveSegments(dearer graph.Cost) {
	n := len(s.now.Order)
	for range segmentTries {
		a := s.rng.IntN(n)
		near := s.near[s.Group[s.now.Order[a]]]
		b := int(s.place[near[s.rng.IntN(min(neighbours, len(near)))]])
		if !s.reverse(min(a, b)+1, max(a, b)+1, dearer) && !s.reverse(min(a, b), max(a, b), dearer) {
			s.swap(a+1, (b+n-1)%n+1, dearer)
		}
	}
}

// reverse tries to travel the indices from i up to j backwards.
func (s *Search) reverse(i, j int, dearer graph.Cost) bool {
	order := s.now.Order
	if i == 0 || j-i < 2 {
		return false
	}
	added := s.from[order[i-1]][s.mirror[order[j-1]]] + s.astern[j-1] - s.astern[i] + s.from[s.mirror[order[i]]][after(order, j-1)]
	if added-(s.ahead[j]-s.ahead[i-1]) >= dearer {
		return false
	}
	s.trial = append(s.trial[:0], order...)
	slices.Reverse(s.trial[i:j])
	for k := i; k < j; k++ {
		s.trial[k] = s.mirror[s.trial[k]]
	}
	return s.consider(float64(dearer))
}

// swap cuts the tour before the indices a and b and at a third place, and tries to exchange the two inner segments.
func (s *Search) swap(a, b int, dearer graph.Cost) {
	order, n := s.now.Order, len(s.now.Order)
	near := s.near[s.Group[order[b-1]]]
	for _, g := range near[:min(neighbours, len(near))] {
		c := (int(s.place[g])+n-1)%n + 1
		if (b-a+n)%n >= (c-a+n)%n || a == b {
			continue
		}
		i, k := min(a, b, c), max(a, b, c)
		j := a + b + c - i - k
		added := s.from[order[i-1]][order[j]] + s.from[order[k-1]][order[i]] + s.from[order[j-1]][after(order, k-1)]
		dropped := s.ahead[i] - s.ahead[i-1] + s.ahead[j] - s.ahead[j-1] + s.ahead[k] - s.ahead[k-1]
		if added-dropped >= dearer {
			continue
		}
		s.trial = append(append(append(append(s.trial[:0], order[:i]...), order[j:k]...), order[i:j]...), order[k:]...)
		if s.consider(float64(dearer)) {
			return
		}
	}
}
