package serving

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// mostTurns limits how often a walk is balanced again, with other directions for the streets that it takes both ways.
const mostTurns = 4

// oriented returns a walk that takes each street in the direction that a point, by arc, favours. It may be nil.
func (p *Planner) oriented(ctx context.Context, point []float64, rng *rand.Rand) (best walk.Passes) {
	point = slices.Clone(point)
	for turn := 0; turn < mostTurns && ctx.Err() == nil; turn++ {
		passes := p.balanced(p.entriesOf(point, rng))
		if passes == nil {
			break
		}
		for a, count := range passes {
			point[a] = float64(min(count, 1))
		}
		passes = p.connected(passes)
		if passes == nil || best != nil && passes.Price(p.costs) >= best.Price(p.costs) {
			break
		}
		best = passes
	}
	return best
}

// entriesOf meets each requirement, that no earlier choice meets anyway, at the node where most of the point does.
func (p *Planner) entriesOf(point []float64, rng *rand.Rand) (entries []entry) {
	const noise = 0.01
	g := p.graph
	met := make([]bool, len(g.Required))
	for _, onArcs := range []bool{true, false} {
		for i, r := range g.Required {
			if met[i] && !r.Once || onArcs != (len(r.Nodes) == 0) {
				continue
			}
			arcs := slices.Clone(r.Arcs)
			for _, v := range r.Nodes {
				arcs = append(arcs, g.In[v]...)
			}
			best, most := entry{}, -1.0
			for len(arcs) > 0 {
				e, share := entry{head: g.Arcs[arcs[0]].Head}, noise*rng.Float64()
				arcs = slices.DeleteFunc(arcs, func(a int32) bool {
					if g.Arcs[a].Head == e.head {
						e.arcs, share = append(e.arcs, a), share+point[a]
					}
					return g.Arcs[a].Head == e.head
				})
				if share > most {
					best, most = e, share
				}
			}
			if best.arcs != nil {
				best.arcs = p.asGood(best.arcs, slices.MaxFunc(best.arcs, func(a, b int32) int { return cmp.Compare(point[a], point[b]) }))
				entries = append(entries, best)
				p.markMet(met, best)
			}
		}
	}
	return entries
}

// asGood keeps the arcs that meet all the requirements which one of them does, or these would be met twice.
func (p *Planner) asGood(arcs []int32, favourite int32) []int32 {
	metBy := p.graph.MetBy
	return slices.DeleteFunc(arcs, func(a int32) bool {
		return slices.ContainsFunc(metBy[favourite], func(r int32) bool { return !slices.Contains(metBy[a], r) })
	})
}

func (p *Planner) markMet(met []bool, e entry) {
	g := p.graph
	for _, r := range g.MetAt[e.head] {
		met[r] = true
	}
	first := e.arcs[0]
	for _, r := range slices.Concat(g.MetBy[first], g.MetAt[g.Arcs[first].Tail]) {
		met[r] = met[r] || !slices.ContainsFunc(e.arcs, func(a int32) bool {
			return !slices.Contains(g.MetBy[a], r) && !slices.Contains(g.MetAt[g.Arcs[a].Tail], r)
		})
	}
}

// rounds are the closed walks that some balanced passes fall into.
type rounds struct {
	*Planner
	passes walk.Passes
	of     disjoint.Sets
	used   []bool // by node
}

// connected joins balanced passes into one walk. It returns nil if that fails.
func (p *Planner) connected(passes walk.Passes) walk.Passes {
	g := p.graph
	r := &rounds{Planner: p, passes: passes, of: disjoint.New(g.Nodes), used: make([]bool, g.Nodes)}
	for a, count := range passes {
		if count > 0 {
			r.note(int32(a))
		}
	}
	for _, free := range []bool{true, false} {
		for a := range int32(len(passes)) {
			if passes[a] > 0 {
				r.exchange(a, free)
			}
		}
	}
	paths := g.NewPaths(p.costs)
	for nodes := r.smallest(); nodes != nil; nodes = r.smallest() {
		if !r.detour(paths, nodes) {
			return nil
		}
	}
	return g.Count(g.Trails(passes, false, nil))
}

func (r *rounds) note(a int32) {
	arc := r.graph.Arcs[a]
	r.of.Union(arc.Tail, arc.Head)
	r.used[arc.Tail], r.used[arc.Head] = true, true
}

// exchange joins a pass's round to another by swapping the tails of two passes, as two rounds can be joined at a junction with turn states.
func (r *rounds) exchange(a int32, onlyFree bool) {
	g := r.graph
	from := g.Arcs[a]
	standsFor := func(old, other int32) bool { return slices.Equal(g.MetBy[old], g.MetBy[other]) }
	for _, instead := range g.In[from.Head] {
		tail := g.Arcs[instead].Tail
		if !r.used[tail] || r.of.Find(tail) == r.of.Find(from.Tail) || !standsFor(a, instead) {
			continue
		}
		for _, b := range g.Out[tail] {
			i := slices.IndexFunc(g.Out[from.Tail], func(c int32) bool { return g.Arcs[c].Head == g.Arcs[b].Head && standsFor(b, c) })
			if r.passes[b] == 0 || i < 0 {
				continue
			}
			other := g.Out[from.Tail][i]
			extra := r.costs[instead] + r.costs[other] - r.costs[a] - r.costs[b]
			if extra > 0 && (onlyFree || extra > r.costs[a]+r.costs[b]) {
				continue
			}
			r.passes[a], r.passes[b] = r.passes[a]-1, r.passes[b]-1
			r.passes[instead], r.passes[other] = r.passes[instead]+1, r.passes[other]+1
			r.note(instead)
			return
		}
	}
}

// smallest returns the nodes of the smallest round, or nil if there is only one.
func (r *rounds) smallest() (nodes []int32) {
	least, several := int32(-1), false
	for v := range int32(len(r.used)) {
		if !r.used[v] || r.of[v] >= 0 {
			continue
		}
		several = several || least >= 0
		if least < 0 || r.of.Size(v) < r.of.Size(least) {
			least = v
		}
	}
	for v := int32(0); several && int(v) < len(r.used); v++ {
		if r.of.Find(v) == least && !r.graph.Once[v] {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// detour adds the cheapest way that it finds from one of a round's nodes to another round and back.
func (r *rounds) detour(paths *walk.Paths, nodes []int32) bool {
	var best []int32
	least := graph.NoCost
	for _, from := range nodes {
		var arcs []int32
		turn, there := int32(-1), graph.Cost(0)
		for v, distance := range paths.From(from) {
			if r.used[v] && !r.graph.Once[v] && r.of.Find(v) != r.of.Find(from) {
				turn, there, arcs = v, distance, paths.AppendPath(nil, v)
			}
			if turn >= 0 || distance >= least {
				break
			}
		}
		if turn < 0 {
			continue
		}
		for v, distance := range paths.From(turn) {
			if v == from && there+distance < least {
				best, least = paths.AppendPath(arcs, v), there+distance
			}
			if there+distance >= least {
				break
			}
		}
	}
	for _, a := range best {
		r.passes[a]++
		r.note(a)
	}
	return best != nil
}
