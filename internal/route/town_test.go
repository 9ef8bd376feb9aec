package route_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route/check"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/snap"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// town is a made-up map that knows for itself which edges are one street.
type town struct {
	*graph.Graph
	side  []int // by dart: twice its street's number, plus 1 against the street
	cost  []float64
	bends [][]graph.Point
}

func newTown(nodes int) *town {
	t := &town{Graph: &graph.Graph{}}
	t.Space = graph.Plane
	t.Bends = func(e graph.Edge) []graph.Point { return t.bends[e] }
	for i := range nodes {
		v, _ := t.AddNode(strconv.Itoa(i))
		t.SetPoint(v, graph.Point{X: float64(i)})
	}
	return t
}

func (t *town) addEdge(a, b int, dir graph.Direction, cost float64, side int, bends ...graph.Point) graph.Edge {
	e := t.AddEdge(graph.Node(a), graph.Node(b), dir)
	t.EdgeAttrs.Add("cost", graph.Float).Set(int(e), strconv.FormatFloat(cost, 'g', -1, 64))
	t.side, t.cost, t.bends = append(t.side, side, side^1), append(t.cost, cost), append(t.bends, bends)
	return e
}

// addStreet adds a street of a shape of its own: one-way, two-way, or two-way as two edges.
func (t *town) addStreet(r *rand.Rand, a, b, oneWayPercent int, cost func() float64) {
	side := 2 * t.NumEdges()
	p, q := graph.Point{X: 1, Y: float64(side + 1)}, graph.Point{X: 2, Y: float64(side + 1)}
	switch {
	case r.IntN(100) < oneWayPercent:
		t.addEdge(a, b, []graph.Direction{graph.Forward, graph.Backward}[r.IntN(2)], cost(), side, p, q)
	case r.IntN(3) == 0:
		t.addEdge(a, b, graph.Forward, cost(), side, p, q)
		t.addEdge(b, a, graph.Forward, cost(), side^1, q, p)
	default:
		t.addEdge(a, b, graph.Both, cost(), side, p, q)
	}
}

func smallCosts(r *rand.Rand) func() float64 {
	limit := []int{2, 4, 30}[r.IntN(3)]
	return func() float64 { return float64(r.IntN(limit)) }
}

// tangle has loops, parallel streets, ties and zero costs.
func tangle(r *rand.Rand) *town {
	nodes, cost, oneWay := 2+r.IntN(6), smallCosts(r), r.IntN(70)
	t := newTown(nodes)
	for range nodes + r.IntN(5) {
		t.addStreet(r, r.IntN(nodes), r.IntN(nodes), oneWay, cost)
	}
	return t
}

// grid is a square of blocks with some streets missing.
func grid(r *rand.Rand, width, oneWayPercent int, cost func() float64) *town {
	t := newTown(width * width)
	for v := range width * width {
		if (v+1)%width != 0 && r.IntN(5) > 0 {
			t.addStreet(r, v, v+1, oneWayPercent, cost)
		}
		if v+width < width*width && r.IntN(5) > 0 {
			t.addStreet(r, v, v+width, oneWayPercent, cost)
		}
	}
	return t
}

func (t *town) exits() [][]graph.Dart {
	exits := make([][]graph.Dart, t.NumNodes())
	for d := range graph.Dart(2 * t.NumEdges()) {
		if t.Open(d) {
			exits[t.Tail(d)] = append(exits[t.Tail(d)], d)
		}
	}
	return exits
}

// addRules adds rules along random walks of at most so many darts. Some overlap.
func (t *town) addRules(r *rand.Rand, count, longest int) {
	exits := t.exits()
	for i := 0; i < count && t.NumEdges() > 0; i++ {
		darts := []graph.Dart{graph.Dart(r.IntN(2 * t.NumEdges()))}
		if len(t.Turns) > 0 && r.IntN(3) == 0 {
			darts[0] = t.Turns[len(t.Turns)-1].Darts[r.IntN(2)]
		}
		for length := 2 + r.IntN(longest-1); len(darts) < length; {
			next := exits[t.Head(darts[len(darts)-1])]
			if len(next) == 0 {
				break
			}
			darts = append(darts, next[r.IntN(len(next))])
		}
		if len(darts) > 1 {
			t.Turns = append(t.Turns, graph.TurnRule{ID: fmt.Sprint("rule ", i), Darts: darts, Only: r.IntN(4) == 0})
		}
	}
}

// randomStops lie on nodes and at quarters of edges. Some may share a place.
func (t *town) randomStops(r *rand.Rand, count int) []graph.Stop {
	stops := make([]graph.Stop, count)
	for i := range stops {
		stops[i] = graph.Stop{ID: fmt.Sprint("s", i), Node: graph.Node(r.IntN(t.NumNodes())), Edge: graph.NoEdge}
		if r.IntN(3) == 0 && t.NumEdges() > 0 {
			stops[i].Node, stops[i].Edge = graph.NoNode, graph.Edge(r.IntN(t.NumEdges()))
			stops[i].Fraction = float64(1+r.IntN(3)) / 4
		}
	}
	return stops
}

// network gives the layers' entry points short names.
type network struct{ *metric.Metric }

func (n *network) Plan(ctx context.Context, request query.Request) (*query.Plan, error) {
	return query.NewPlan(ctx, n.Metric, request)
}

func (n *network) Check(tour *graph.Tour) (float64, error) {
	return check.Tour(n.Metric, tour, check.Options{})
}

func (n *network) Sample(count int, seed uint64) ([]graph.Stop, error) {
	return query.Sample(n.Metric, count, seed)
}

func (n *network) Matrix(ctx context.Context, stops []graph.Stop) ([][]float64, error) {
	x, err := query.NewMatrix(ctx, n.Metric, query.Request{Stops: stops}, nil, nil)
	if err != nil {
		return nil, err
	}
	return x.Costs, nil
}

func (n *network) Snap(stops []graph.Stop) ([]graph.Stop, string, error) {
	warning, err := snap.Snap(n.Metric, stops, snap.Options{})
	return stops, warning, err
}

// prepared has the same legs found in a hierarchy.
func (n *network) prepared(t testing.TB, measure *metric.Measure) *network {
	t.Helper()
	if err := n.Prepare(t.Context(), measure); err != nil {
		t.Fatal(err)
	}
	return n
}

func networkOf(t testing.TB, g *graph.Graph, opts metric.Options) *network {
	t.Helper()
	costs, err := exact.ReadCosts(g, "cost")
	if err != nil {
		t.Fatal(err)
	}
	n, err := metric.New(topology.New(g), costs, opts)
	if err != nil {
		t.Fatal(err)
	}
	return &network{n}
}

// sketch builds a graph without coordinates from edges such as "a > b 3" and "a - b 2.5".
func sketch(t testing.TB, edges ...string) *graph.Graph {
	t.Helper()
	g := &graph.Graph{}
	for _, text := range edges {
		var from, arrow, to, cost string
		if _, err := fmt.Sscan(text, &from, &arrow, &to, &cost); err != nil {
			t.Fatal(err)
		}
		a, _ := g.AddNode(from)
		b, _ := g.AddNode(to)
		e := g.AddEdge(a, b, map[string]graph.Direction{">": graph.Forward, "-": graph.Both}[arrow])
		g.EdgeAttrs.Add("cost", graph.Float).Set(int(e), cost)
	}
	return g
}

func stopsAt(t testing.TB, n *network, ids ...string) []graph.Stop {
	t.Helper()
	stops, unknown := n.Locate(ids)
	if len(unknown) > 0 {
		t.Fatalf("unknown stops %q", unknown)
	}
	return stops
}

// legCosts runs every search of a plan, and checks that each yields other groups' visits once, cheapest first.
func legCosts(t testing.TB, p *query.Plan) []map[int32]graph.Cost {
	t.Helper()
	search := p.NewSearch()
	costs := make([]map[int32]graph.Cost, len(p.Group))
	for from := range int32(len(costs)) {
		search(from, func(int32, graph.Cost) bool { return false })
		costs[from] = map[int32]graph.Cost{}
		var last graph.Cost
		search(from, func(to int32, cost graph.Cost) bool {
			if _, again := costs[from][to]; again || cost < last || p.Group[to] == p.Group[from] {
				t.Fatalf("visit %d yields %d at %d, after %v", from, to, cost, costs[from])
			}
			costs[from][to], last = cost, cost
			return true
		})
	}
	return costs
}

// bestOrder tries every order of a plan's visits. It returns nil if none is a tour.
func bestOrder(t testing.TB, p *query.Plan) (best []int32, least graph.Cost) {
	t.Helper()
	costs, groups := legCosts(t, p), int(p.Group[len(p.Group)-1])+1
	least = graph.NoCost
	var extend func(order []int32, met int, cost graph.Cost)
	extend = func(order []int32, met int, cost graph.Cost) {
		last := order[len(order)-1]
		if back, ok := costs[last][order[0]]; len(order) == groups && (ok || groups == 1) && cost+back < least {
			best, least = append([]int32(nil), order...), cost+back
		}
		for to := range int32(len(p.Group)) {
			if leg, ok := costs[last][to]; ok && met&(1<<p.Group[to]) == 0 {
				extend(append(order, to), met|1<<p.Group[to], cost+leg)
			}
		}
	}
	for visit := int32(0); int(visit) < len(p.Group) && p.Group[visit] == 0; visit++ {
		extend([]int32{visit}, 1, 0)
	}
	return best, least
}

// bestTour returns a plan's best tour, which the checker must accept at the searches' cost, or nil.
func bestTour(t testing.TB, n *network, p *query.Plan) (*graph.Tour, float64) {
	t.Helper()
	order, units := bestOrder(t, p)
	if order == nil {
		return nil, 0
	}
	tour, err := p.Tour(order)
	if err != nil {
		t.Fatal(err)
	}
	cost, err := check.Tour(n.Metric, tour, check.Options{Facing: p.Facing()})
	if err != nil || !p.Rounded && cost != p.Scale.Value(units) {
		t.Fatalf("the searches say %v and the checker %v, %v, of %+v", p.Scale.Value(units), cost, err, tour)
	}
	return tour, cost
}
