package layered

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// nearlyFull is the share of a span that the arcs wholly inside must take for it to get a row.
const nearlyFull = 0.9

// fullSpans returns, for each moment, the fullest span up to it if that is nearly full.
func (r *Relaxation) fullSpans() (rows []row) {
	layers := len(r.moments) - 1
	// work[first] is that of the arcs which leave the layer first and arrive before the moment at hand.
	work, byHead := make([]float64, layers), make([][]flow, layers)
	for _, f := range r.support {
		layer := r.nodes[f.Head].layer
		if r.nodes[f.Head].Group == 0 {
			layer = int32(layers - 1)
		}
		byHead[layer] = append(byHead[layer], f)
	}
	for end := 1; end <= layers && r.moments[end] < day.Never; end++ {
		for _, f := range byHead[end-1] {
			from, to := &r.nodes[f.Tail], &r.nodes[f.Head]
			work[from.layer] += f.value * float64(max(r.Duration(from.Visit, to.Visit), to.First-from.Last))
		}
		fullest, most, total := span{}, nearlyFull, 0.0
		for first := end - 1; first >= 0; first-- {
			total += work[first]
			if share := total / float64(r.moments[end]-r.moments[first]); share > most {
				fullest, most = span{int32(first), int32(end)}, share
			}
		}
		if most > nearlyFull {
			rows = append(rows, row{span: fullest})
		}
	}
	return rows
}

// subtours returns sets of nodes that hold a whole group, and that less than one unit enters.
// It first looks for sets of whole groups, which no change of layer can escape.
// Neighbours give much the same sets, so each round looks round only some groups.
func (r *Relaxation) subtours(round int) (rows []row) {
	// A group inside a set that has been found is only worth another that is entered less.
	wanted := slices.Repeat([]int32{grains - margin}, r.Groups())
	found := func(set, groups day.Set, entered int32) {
		rows = append(rows, row{set: set})
		for g := range groups.All() {
			wanted[g] = min(wanted[g], entered-margin)
		}
	}
	byGroup := newFlows(r.Groups(), r.support, func(v int32) int32 { return r.nodes[v].Group })
	for i, g := range r.round {
		if (i+round)%5 != 0 {
			continue
		}
		if groups, entered := byGroup.cut([]int32{g}, wanted[g]); groups != nil {
			found(r.nodesOfAll(groups), groups, entered)
		}
	}
	r.Work += byGroup.work
	if len(r.nodes) == r.Groups() {
		return rows
	}
	// The depot's nodes are merged into one vertex, 0, and any other node v is the vertex v+1.
	byNode := newFlows(len(r.nodes)+1, r.support, func(v int32) int32 {
		if r.nodes[v].Group == 0 {
			return 0
		}
		return v + 1
	})
	var sinks []int32
	for i, g := range r.round {
		if (i+round)%3 != 0 {
			continue
		}
		sinks = sinks[:0]
		for _, v := range r.nodesOf[g] {
			sinks = append(sinks, v+1)
		}
		if inside, entered := byNode.cut(sinks, wanted[g]); inside != nil {
			set, groups := r.complete(inside, byNode)
			found(set, groups, entered)
		}
	}
	r.Work += byNode.work
	return rows
}

// complete turns vertices into nodes, and finds the groups whose flow is all inside. It adds
// their other nodes, so that the cut also holds against the same subtour in another layer.
func (r *Relaxation) complete(vertices day.Set, f *flows) (set, groups day.Set) {
	set, groups = day.NewSet(len(r.nodes)), day.NewSet(r.Groups())
	for v := range vertices.All() {
		set.Add(v - 1)
		groups.Add(r.nodes[v-1].Group)
	}
	for v, n := range r.nodes {
		if !set.Has(int32(v)) && f.hasEdges(int32(v+1)) {
			groups.Remove(n.Group)
		}
	}
	set.Join(r.nodesOfAll(groups))
	return set, groups
}

func (n *timeGraph) nodesOfAll(groups day.Set) day.Set {
	set := day.NewSet(len(n.nodes))
	for g := range groups.All() {
		for _, v := range n.nodesOf[g] {
			set.Add(v)
		}
	}
	return set
}

// nearestOrder lists the groups but the depot, each the nearest to the one before.
func nearestOrder(least [][]day.Time) []int32 {
	order := make([]int32, len(least))
	for g := range order {
		order[g] = int32(g)
	}
	for i := 1; i < len(order); i++ {
		g := order[i-1]
		for j := i + 1; j < len(order); j++ {
			if least[g][order[j]]+least[order[j]][g] < least[g][order[i]]+least[order[i]][g] {
				order[i], order[j] = order[j], order[i]
			}
		}
	}
	return order[1:]
}
