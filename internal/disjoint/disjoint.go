// Package disjoint keeps a partition of numbered items under merging (union-find).
package disjoint

// Sets holds each item's parent, or minus the size of its set when it is the root.
type Sets []int32

// New returns n sets of one item each.
func New(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = -1
	}
	return s
}

// Find returns the item that stands for v's set.
func (s Sets) Find(v int32) int32 {
	for s[v] >= 0 {
		v = s[v]
	}
	return v
}

// Size counts the items of v's set.
func (s Sets) Size(v int32) int { return int(-s[s.Find(v)]) }

// Union merges two sets. The smaller goes under the larger, which keeps Find logarithmic.
func (s Sets) Union(a, b int32) {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return
	}
	if s[b] < s[a] {
		a, b = b, a
	}
	s[a] += s[b]
	s[b] = a
}
