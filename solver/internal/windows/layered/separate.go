package layered

import (
	"context"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// nearlyFull is the share of a span that the arcs wholly inside must take for it to get a row.
const nearlyFull = 0.9

// Flows are counted in grains. Fewer give fewer and thicker paths, and rougher cuts, and each layer spreads the flows thinner.
const grainsPerLayer, fewestGrains, mostGrains = 12, 64, 256

// fullSpans returns, for each moment, the fullest span up to it if that is nearly full.
func (r *Relaxation) fullSpans() (rows []row) {
	layers := int(r.layers())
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

// subtours returns sets of nodes that hold a whole group or a required set, and that less than one unit enters.
func (r *Relaxation) subtours(ctx context.Context) (rows []row) {
	served := make([]float64, len(r.nodes))
	for _, f := range r.support {
		served[f.Head] += f.value
	}
	grains := min(max(grainsPerLayer*r.layers(), fewestGrains), mostGrains)
	net, margin := newFlows(r.places(), r.alongStreets(r.support), grains), 3+grains/32
	var sinks []sink
	for _, g := range r.round {
		if ctx.Err() != nil {
			break
		}
		sinks = sinks[:0]
		total, given := 0.0, int32(0)
		for _, v := range r.nodesOf[g] {
			total += served[v]
			upTo := int32(math.Round(total * float64(grains)))
			sinks, given = append(sinks, sink{r.placeOf(&r.nodes[v]), upTo - given}), upTo
		}
		if inside := net.cut(sinks, margin); inside != nil {
			rows = append(rows, entering(r.complete(r.nodesAt(inside), g, served)))
		}
	}
	for _, required := range r.required {
		rows, sinks = append(rows, entering(required)), sinks[:0]
		for v := range required.All() {
			sinks = append(sinks, sink{r.placeOf(&r.nodes[v]), grains})
		}
		// Each asks for the whole unit, which any of them may get.
		if inside := net.cut(sinks, int32(len(sinks)-1)*grains+margin); inside != nil {
			set := r.nodesAt(inside)
			set.Join(required)
			rows = append(rows, entering(set))
		}
	}
	r.Work += net.work
	return rows
}

// complete adds to a set the other nodes of g, and of each group that is hardly
// served outside, so that the cut also holds against the same subtour in another layer.
func (n *timeGraph) complete(set day.Set, g int32, served []float64) day.Set {
	const hardly = 0.01
	outside := func(v int32) bool { return served[v] > hardly && !set.Has(v) }
	for h, nodes := range n.nodesOf {
		if int32(h) == g || slices.ContainsFunc(nodes, set.Has) && !slices.ContainsFunc(nodes, outside) {
			for _, v := range nodes {
				set.Add(v)
			}
		}
	}
	return set
}

// nearestOrder lists the groups but the depot, each the nearest to the one before in place and in time.
func nearestOrder(t *day.Tight) []int32 {
	apart := func(a, b day.Time) day.Time { return max(a-b, b-a) }
	distance := func(g, h int32) day.Time {
		return t.Least[g][h] + t.Least[h][g] + apart(t.Earliest[g], t.Earliest[h]) + apart(t.Latest[g], t.Latest[h])
	}
	order := make([]int32, t.Groups())
	for g := range order {
		order[g] = int32(g)
	}
	for i := 1; i < len(order); i++ {
		g := order[i-1]
		for j := i + 1; j < len(order); j++ {
			if distance(g, order[j]) < distance(g, order[i]) {
				order[i], order[j] = order[j], order[i]
			}
		}
	}
	return order[1:]
}
