package embed

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

func drawn(points []graph.Point, tails []graph.Node, bends map[graph.Edge][]graph.Point) *graph.Graph {
	g := &graph.Graph{}
	for i, p := range points {
		v, _ := g.AddNode(strconv.Itoa(i))
		g.SetPoint(v, p)
	}
	for i := 0; i < len(tails); i += 2 {
		g.AddEdge(tails[i], tails[i+1], graph.Both)
	}
	g.Bends = func(e graph.Edge) []graph.Point { return bends[e] }
	return g
}

func points(xy ...float64) []graph.Point {
	var line []graph.Point
	for i := 0; i < len(xy); i += 2 {
		line = append(line, graph.Point{X: xy[i], Y: xy[i+1]})
	}
	return line
}

func allCrossings(t *testing.T, g *graph.Graph) []Crossing {
	t.Helper()
	all, err := Crossings(g)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(all)
}

func TestOrientationIsExact(t *testing.T) {
	diff := func(x, y float64) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y))
	}
	for _, scale := range []float64{1, 0x1p-1000, 0x1p1000} {
		for i := range 32 * 32 {
			p := points(scale*(0.5+float64(i%32)*0x1p-53), scale*(0.5+float64(i/32)*0x1p-53), scale*12, scale*12, scale*24, scale*24)
			left := new(big.Rat).Mul(diff(p[1].X, p[0].X), diff(p[2].Y, p[0].Y))
			right := new(big.Rat).Mul(diff(p[1].Y, p[0].Y), diff(p[2].X, p[0].X))
			if got := orientation(p[0], p[1], p[2]); got != left.Cmp(right) {
				t.Fatalf("%v: got %d", p, got)
			}
		}
	}
}

func TestDrawingsOfStreets(t *testing.T) {
	type bends = map[graph.Edge][]graph.Point
	square := points(0, 0, 4, 0, 4, 4, 0, 4)
	for name, c := range map[string]struct {
		tails     []graph.Node
		bends     bends
		crossings []Crossing
	}{
		"two-way streets": {tails: []graph.Node{0, 1, 1, 0, 0, 1, 1, 2, 2, 1, 2, 0, 0, 2}},
		"loops":           {[]graph.Node{0, 0, 0, 0, 0, 0, 0, 0, 0, 1}, bends{0: points(1, 1, 1, 2), 1: points(1, 2, 1, 1)}, nil},
		"bridge":          {[]graph.Node{0, 2, 1, 3}, nil, []Crossing{{0, 1, graph.Point{X: 2, Y: 2}}}},
		"bridge at bends": {[]graph.Node{0, 2, 1, 3}, bends{0: points(2, 1), 1: points(2, 1)}, []Crossing{{0, 1, graph.Point{X: 2, Y: 1}}}},
		"way round":       {[]graph.Node{0, 2, 1, 3, 0, 1, 1, 2, 2, 3, 3, 0}, bends{1: points(9, 9)}, nil},
		"over itself":     {[]graph.Node{0, 1}, bends{0: points(4, 4, 0, 4)}, []Crossing{{0, 0, graph.Point{X: 2, Y: 2}}}},
		"through a node":  {[]graph.Node{0, 2, 1, 2}, bends{0: points(8, 0)}, []Crossing{{0, 1, graph.Point{X: 4}}}},
		"shared start": {
			[]graph.Node{0, 2, 0, 1, 1, 2, 0, 3, 3, 2, 3, 1}, bends{0: points(1, 1), 1: points(2, 2), 5: points(9, 9)},
			[]Crossing{{0, 1, graph.Point{}}, {0, 1, graph.Point{X: 1, Y: 1}}, {0, 1, graph.Point{X: 2, Y: 2}}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			g := drawn(square, c.tails, c.bends)
			got := allCrossings(t, g)
			slices.SortFunc(got, func(a, b Crossing) int { return comparePoints(a.At, b.At) })
			if !slices.Equal(got, c.crossings) {
				t.Errorf("crossings %v, want %v", got, c.crossings)
			}
			r, err := FromDrawing(g)
			if err != nil {
				t.Fatal(err)
			}
			checkPlanar(t, g, r)
		})
	}
}

func TestMissingCoordinates(t *testing.T) {
	for _, x := range []float64{math.NaN(), math.Inf(1)} {
		if _, err := FromDrawing(drawn(points(0, 0, x, 0), []graph.Node{0, 1}, nil)); !errors.Is(err, ErrNoDrawing) {
			t.Errorf("x = %v: %v", x, err)
		}
	}
}

func TestCrossingsMatchAllPairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	var at []graph.Point
	var tails []graph.Node
	for v := range graph.Node(300) {
		x, y := rng.Float64()*10, rng.Float64()*10
		at, tails = append(at, points(x, y, x+rng.NormFloat64(), y+rng.NormFloat64())...), append(tails, 2*v, 2*v+1)
	}
	want := map[[2]graph.Edge]graph.Point{}
	for b := range graph.Edge(300) {
		for a := range b {
			p, q := at[2*a], at[2*b]
			px, py, qx, qy := at[2*a+1].X-p.X, at[2*a+1].Y-p.Y, at[2*b+1].X-q.X, at[2*b+1].Y-q.Y
			s, u := ((q.X-p.X)*qy-(q.Y-p.Y)*qx)/(px*qy-py*qx), ((q.X-p.X)*py-(q.Y-p.Y)*px)/(px*qy-py*qx)
			if s > 0 && s < 1 && u > 0 && u < 1 {
				want[[2]graph.Edge{a, b}] = graph.Point{X: p.X + s*px, Y: p.Y + s*py}
			}
		}
	}
	got := allCrossings(t, drawn(at, tails, nil))
	if len(got) != len(want) || len(want) < 100 {
		t.Fatalf("%d crossings, want %d", len(got), len(want))
	}
	for _, c := range got {
		if p, ok := want[[2]graph.Edge{c.A, c.B}]; !ok || graph.Plane.Distance(p, c.At) > 1e-9 {
			t.Errorf("%v, want %v", c, p)
		}
	}
}

// Points on a tiny grid make every kind of degenerate contact common.
func TestDrawingsWithoutCrossingsGivePlanarRotations(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	spot := func() graph.Point { return graph.Point{X: float64(rng.IntN(5)), Y: float64(rng.IntN(5))} }
	for range 200 {
		at := []graph.Point{spot(), spot(), spot(), spot(), spot(), spot()}
		var tails []graph.Node
		bends := map[graph.Edge][]graph.Point{}
		for range 40 {
			more := append(tails, graph.Node(rng.IntN(6)), graph.Node(rng.IntN(6)))
			bends[graph.Edge(len(tails)/2)] = []graph.Point{spot(), spot()}[:rng.IntN(3)]
			if len(allCrossings(t, drawn(at, more, bends))) == 0 {
				tails = more
			}
		}
		g := drawn(at, tails, bends)
		r, err := FromDrawing(g)
		if err != nil {
			t.Fatal(err)
		}
		checkPlanar(t, g, r)
	}
}

func TestDrawShowsTheRotation(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 300 {
		g := shuffled(rng, lattice(rng, graph.Node(1+rng.IntN(6)), 1.2*rng.Float64()))
		r, _ := Planar(g)
		at, err := Draw(r)
		if err != nil {
			t.Fatal(err)
		}
		picture := drawn(at, g.Tails, nil)
		if crossings := allCrossings(t, picture); len(crossings) > 0 {
			t.Fatalf("%v: %v", g, crossings)
		}
		shown, err := FromDrawing(picture)
		if err != nil || !slices.Equal(shown.next, r.next) {
			t.Fatalf("%v: the drawing shows another rotation (%v)", g, err)
		}
	}
}

func TestDrawTakesLoopsAndParallelEdges(t *testing.T) {
	g := &EdgeList{Nodes: 4, Tails: []graph.Node{0, 0, 0, 1, 1, 0, 1, 2, 2, 0, 3, 3}}
	r, _ := Planar(g)
	at, err := Draw(r)
	if err != nil || len(allCrossings(t, drawn(at, g.Tails, nil))) > 0 {
		t.Errorf("%v, %v", at, err)
	}
}
