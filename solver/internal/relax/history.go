package relax

import (
	"cmp"
	"slices"
)

// History holds what probes have found out, the most recent first. The gap is a
// sum of local gaps, so the same splits serve all over the tree. It never changes.
type History []Probed

// Probed is a leg or a set, and what moving its value down and up cost for each unit.
type Probed struct {
	split
	rates [2]float64
}

// split is a set, or if that is nil a leg.
type split struct {
	key      uint64
	set      []int32
	from, to int32
}

// With returns a history that has newer probes too, and at most so many entries.
func (h History) With(newer []Probed, limit int) History {
	known := make(map[uint64]bool, len(newer))
	all := make(History, 0, len(newer)+len(h))
	for _, p := range newer {
		known[p.key], all = true, append(all, p)
	}
	for _, p := range h {
		if !known[p.key] {
			all = append(all, p)
		}
	}
	return all[:min(limit, len(all))]
}

// candidate is a split whose value in the point is fractional.
type candidate struct {
	split
	value, rank float64
}

func best(all []candidate, count int) []candidate {
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.rank, a.rank) })
	return all[:min(count, len(all))]
}
