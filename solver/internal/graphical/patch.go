package graphical

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// A walk along thousands of streets is improved by patches: a neighbourhood is solved
// exactly, while the passes outside it, and those that enter and leave it, stay as they are.

const (
	// A patch has so many junctions in the first genetic search's stead, and in that of later ones.
	smallPatch, largePatch = 150, 400
	// A problem with room for fewer patches is left to branch and cut.
	fewestPatches = 3
)

// patcher holds the nodes of each junction.
type patcher struct {
	*search
	nodesAt map[int32][]int32
	size    int
}

// patched sweeps the map once with patches of a size, and returns a walk that is no worse than the given one.
func (s *search) patched(ctx context.Context, passes walk.Passes, size int, seed uint64) walk.Passes {
	p := patcher{s, map[int32][]int32{}, size}
	for v := range int32(s.Nodes) {
		if !s.Once[v] {
			p.nodesAt[s.JunctionOf(v)] = append(p.nodesAt[s.JunctionOf(v)], v)
		}
	}
	if passes == nil || len(p.nodesAt) < fewestPatches*size {
		return passes
	}
	swept := slices.Clone(s.Once)
	for _, centre := range rand.New(rand.NewPCG(seed, 5)).Perm(s.Nodes) {
		if swept[centre] || ctx.Err() != nil {
			continue
		}
		inside := p.around(int32(centre))
		for _, v := range inside {
			swept[v] = true
		}
		better := p.patch(ctx, passes, inside)
		if better != nil && better.Price(s.costs) <= passes.Price(s.costs) {
			passes = better
			s.standing.Lower(passes.Price(s.costs))
		}
	}
	return passes
}

// around lists the nodes of the junctions nearest to a node, breadth first.
func (p patcher) around(centre int32) (inside []int32) {
	taken := map[int32]bool{}
	take := func(v int32) {
		if j := p.JunctionOf(v); !taken[j] && len(taken) < p.size {
			taken[j], inside = true, append(inside, p.nodesAt[j]...)
		}
	}
	take(centre)
	for i := 0; i < len(inside); i++ {
		for _, a := range slices.Concat(p.Out[inside[i]], p.In[inside[i]]) {
			take(p.Arcs[a].Tail)
			take(p.Arcs[a].Head)
		}
	}
	return inside
}

// patch returns the best walk that it finds with the same passes outside some nodes, or nil.
func (p patcher) patch(ctx context.Context, passes walk.Passes, inside []int32) walk.Passes {
	part, whole := p.partOf(passes, inside)
	if len(part.Required) == 0 {
		return nil
	}
	res := Solve(ctx, part, Options{Settings: instance.Settings{Seed: p.Seed}, merging: true})
	passes = slices.Clone(passes)
	for _, a := range whole {
		passes[a] = 0
	}
	for _, a := range res.Arcs {
		if int(a) < len(whole) {
			passes[whole[a]]++
		}
	}
	return p.Count(p.Trails(passes, false, nil))
}

// partOf states the problem of a patch. Its first arcs are those that whole lists. Each connected piece of
// the walk outside is one more node, with a required arc for each pass across the rim, too dear to take twice.
func (p patcher) partOf(passes walk.Passes, inside []int32) (part covering.Problem, whole []int32) {
	nodeOf, arcOf := slices.Repeat([]int32{-1}, p.Nodes), slices.Repeat([]int32{-1}, len(p.Arcs))
	addNode := func(v int32) {
		nodeOf[v], part.Junction = int32(part.Nodes), append(part.Junction, int32(part.Nodes))
		part.Nodes++
	}
	for _, v := range inside {
		addNode(v)
		part.Junction[nodeOf[v]] = nodeOf[p.nodesAt[p.JunctionOf(v)][0]]
	}
	var rim []int32
	dear, pieces, met := graph.Cost(1), disjoint.New(p.Nodes), make([]bool, len(p.Required))
	for a, arc := range p.Arcs {
		tail, head := nodeOf[arc.Tail], nodeOf[arc.Head]
		switch {
		case tail >= 0 && head >= 0:
			arcOf[a], whole = int32(len(whole)), append(whole, int32(a))
			part.Arcs = append(part.Arcs, covering.Arc{Tail: tail, Head: head, Cost: p.costs[a]})
			dear += graph.Cost(passes[a]) * p.costs[a]
			continue
		case passes[a] == 0:
			continue
		case tail < 0 && head < 0:
			pieces.Union(arc.Tail, arc.Head)
		default:
			rim = append(rim, slices.Repeat([]int32{int32(a)}, int(passes[a]))...)
		}
		for _, r := range slices.Concat(p.MetBy[a], p.MetAt[arc.Tail], p.MetAt[arc.Head]) {
			met[r] = true
		}
	}
	end := func(v int32) int32 {
		v = pieces.Find(v)
		if nodeOf[v] < 0 {
			addNode(v)
		}
		return nodeOf[v]
	}
	gone := func(i int32) bool { return i < 0 }
	for i, r := range p.Required {
		if !met[i] {
			part.Required = append(part.Required, covering.Requirement{
				Nodes: slices.DeleteFunc(walk.Renumbered(r.Nodes, nodeOf), gone), Arcs: slices.DeleteFunc(walk.Renumbered(r.Arcs, arcOf), gone),
			})
		}
	}
	for _, a := range rim {
		part.Required = append(part.Required, covering.Requirement{Arcs: []int32{int32(len(part.Arcs))}})
		part.Arcs = append(part.Arcs, covering.Arc{Tail: end(p.Arcs[a].Tail), Head: end(p.Arcs[a].Head), Cost: dear})
	}
	return part, whole
}
