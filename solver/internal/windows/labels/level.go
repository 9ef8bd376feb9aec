package labels

import (
	"math/bits"
	"slices"
)

// dominated marks a label, in place of its parent, until the level is next narrowed.
const dominated = -1

// level gathers the labels of one length.
type level struct {
	children []label
	// table holds the first label of each slot, plus one.
	table []int32
	// limit is the greatest bound that is still let in.
	limit int64
}

func (s *search) begin(limit int64) {
	s.children, s.limit = s.children[:0], limit
	s.rehash()
}

func (s *search) rehash() {
	size := 1 << bits.Len(uint(2*max(len(s.children), len(s.parents), 16)))
	s.table = slices.Grow(s.table[:0], size)[:size]
	clear(s.table)
	for i := range s.children {
		slot := s.slot(&s.children[i])
		s.children[i].next, *slot = *slot, int32(i+1)
	}
}

func (s *search) slot(l *label) *int32 {
	const golden = 0x9e3779b97f4a7c15
	return &s.table[(l.hash^uint64(s.Nodes[l.node].Visit)*golden)>>20&uint64(len(s.table)-1)]
}

// standIn makes a label's bound hold for the completions of one that it dominates. It may
// have counted on a required set that the other's path has entered and its own has not.
func (l *label) standIn(other *label) { l.bound = min(l.bound, other.bound) }

// offer adds a label unless another dominates it.
func (s *search) offer(l label) {
	slot, visit := s.slot(&l), s.Nodes[l.node].Visit
	for link := slot; *link != 0; {
		other := &s.children[*link-1]
		same := other.hash == l.hash && other.origin == l.origin && s.Nodes[other.node].Visit == visit &&
			slices.Equal(s.visited[other.parent], s.visited[l.parent])
		switch {
		case same && other.cost <= l.cost && other.time <= l.time:
			other.standIn(&l)
			return
		case same && l.cost <= other.cost && l.time <= other.time:
			l.standIn(other)
			other.parent, *link = dominated, other.next
		default:
			link = &other.next
		}
	}
	l.next = *slot
	s.children = append(s.children, l)
	*slot = int32(len(s.children))
	switch {
	case len(s.children) >= 3*s.width:
		s.narrow()
	case len(s.children) >= len(s.table):
		s.sweep()
	default:
		return
	}
	s.rehash()
}

func (s *search) sweep() {
	s.children = slices.DeleteFunc(s.children, func(l label) bool { return l.parent == dominated })
}

// narrow sorts the labels and keeps the most promising.
func (s *search) narrow() {
	s.sweep()
	slices.SortFunc(s.children, byPromise)
	s.Work += 32 * int64(len(s.children))
	if len(s.children) > s.width {
		s.width = s.beam
		s.limit = s.children[s.width].bound
		s.drop(s.limit)
		s.children = s.children[:s.width]
	}
}
