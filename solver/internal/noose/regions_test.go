package noose

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// drawnGrid has a stop at each node of a grid, with legs along its edges.
func drawnGrid(rng *rand.Rand, width, height int32) (*instance.Instance, *instance.Drawing) {
	n := width * height
	d, darts := &instance.Drawing{Graph: &graph.Graph{}}, map[[2]int32]graph.Dart{}
	costs := slices.Repeat([]graph.Cost{graph.NoCost}, int(n*n))
	var group []int32
	street := func(u, v int32) {
		dart := d.Graph.AddEdge(graph.Node(u), graph.Node(v), graph.Both).Dart()
		darts[[2]int32{u, v}], darts[[2]int32{v, u}] = dart, dart.Rev()
		costs[u*n+v], costs[v*n+u] = graph.Cost(rng.IntN(4)), graph.Cost(rng.IntN(4))
	}
	for v := range n {
		node, _ := d.Graph.AddNode(strconv.Itoa(int(v)))
		group, d.At = append(group, v), append(d.At, node)
		if v%width > 0 {
			street(v-1, v)
		}
		if v >= width {
			street(v-width, v)
		}
	}
	d.Paths = func(from instance.Visit, to []instance.Visit) (paths [][]graph.Dart) {
		for _, v := range to {
			paths = append(paths, []graph.Dart{darts[[2]int32{from, v}]})
		}
		return paths
	}
	return instance.New(group, costs), d
}

func TestTheProgramOverNoosesFindsTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	for trial := range 40 {
		in, d := drawnGrid(rng, 2+rng.Int32N(3), 2+rng.Int32N(3))
		if trial%4 == 0 {
			d.At[rng.IntN(len(d.At))] = graph.NoNode
		}
		got := NewDrawnFinisher(in, d)(t.Context(), unbounded(in), plenty)
		if cost, want := priceOf(t, in, got.Order), optimum(t, in); !got.Closed || !got.Nooses || cost != want {
			t.Fatalf("trial %d: got %+v at cost %d, want %d", trial, got, cost, want)
		}
	}
}

func TestNoosesOfAGridAreAboutAsLongAsItsSide(t *testing.T) {
	const side = 6
	in, d := drawnGrid(rand.New(rand.NewPCG(8, 1)), side, 3*side)
	n := allLegs(in)
	n.seal()
	borders := newAtlas(in.Group, d).borders(t.Context(), n)
	pl := newGauge(n).bestPlan(t.Context(), 8, plenty, func(rng *rand.Rand) []int32 { return nooseOrder(n.neighbours(), borders, rng) })
	if pl == nil || len(pl.steps) != in.Groups() || pl.width > 2*side {
		t.Fatalf("got %+v", pl)
	}
}

func TestLeastCoverIsLeast(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 1))
	for range 200 {
		cut := make([][2]int32, rng.IntN(10))
		for i := range cut {
			cut[i] = [2]int32{rng.Int32N(5), 5 + rng.Int32N(5)}
		}
		covers := func(groups []int32) bool {
			return !slices.ContainsFunc(cut, func(p [2]int32) bool { return !slices.Contains(groups, p[0]) && !slices.Contains(groups, p[1]) })
		}
		got := leastCover(cut)
		for set := range 1 << 10 {
			rival := slices.DeleteFunc([]int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, func(g int32) bool { return set>>g&1 == 0 })
			if !covers(got) || len(rival) < len(got) && covers(rival) {
				t.Fatalf("cut %v: got %v, against %v", cut, got, rival)
			}
		}
	}
}

func TestThePlanByNoosesFollowsTheMap(t *testing.T) {
	in, d := drawnGrid(rand.New(rand.NewPCG(10, 1)), 4, 4)
	n := allLegs(in)
	n.seal()
	order := func(d *instance.Drawing) (groups []int32) {
		pl := choosePlan(t.Context(), n, newAtlas(in.Group, d), plenty)
		for i := 0; pl.nooses && i < len(pl.steps); i++ {
			groups = append(groups, pl.steps[i].group)
		}
		return groups
	}
	// The legs stay the same, but no street now leads from one stop to another.
	blank := *d
	blank.Paths = func(_ instance.Visit, to []instance.Visit) [][]graph.Dart { return make([][]graph.Dart, len(to)) }
	if drawn := order(d); drawn == nil || slices.Equal(drawn, order(&blank)) {
		t.Errorf("the order %v does not depend on the streets", drawn)
	}
}
