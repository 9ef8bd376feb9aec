package layered

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Refine returns a relaxation of the same tours whose layers are cut at some more moments, with the same duals.
func (r *Relaxation) Refine(moments []day.Time) *Relaxation {
	fine := &Relaxation{timeGraph: newTimeGraph(r.Tight, slices.Concat(r.moments, moments)), upper: r.upper, scale: r.scale, meanLeg: r.meanLeg, bound: -1}
	fine.round, fine.regions = r.round, r.regions
	coarse, parts := make([]int32, len(fine.nodes)), make([][]int32, len(r.nodes))
	fine.now.prize = slices.Clone(r.best.prize)
	for v, n := range fine.nodes {
		coarse[v] = r.firstNode[n.Visit]
		for r.nodes[coarse[v]].Last < n.First {
			coarse[v]++
		}
		parts[coarse[v]] = append(parts[coarse[v]], int32(v))
		fine.now.potential = append(fine.now.potential, r.best.potential[coarse[v]])
	}
	for _, a := range r.arcs {
		for _, tail := range parts[a.Tail] {
			fine.arcs = fine.appendArcs(fine.arcs, tail, parts[a.Head])
		}
	}
	fine.arcs = fine.byTail(fine.arcs)
	finerSet := func(set day.Set) day.Set { return fine.nodesWhere(func(v int32) bool { return set.Has(coarse[v]) }) }
	for _, set := range r.required {
		fine.required = append(fine.required, finerSet(set))
	}
	for _, c := range r.best.rows {
		var finer row
		if c.set == nil {
			finer.span = span{int32(slices.Index(fine.moments, r.moments[c.span.first])), int32(slices.Index(fine.moments, r.moments[c.span.end]))}
		} else {
			finer = entering(finerSet(c.set))
		}
		finer.dual = c.dual
		fine.now.rows = append(fine.now.rows, finer)
	}
	fine.best = fine.now.clone()
	fine.priceAll(nil)
	fine.Beat(fine.upper)
	return fine
}

// Nodes returns their number.
func (r *Relaxation) Nodes() int { return len(r.nodes) }
