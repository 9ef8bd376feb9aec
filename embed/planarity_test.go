package embed

import (
	"bytes"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

// certified runs the test and checks its answer by the certificate.
func certified(t testing.TB, g Graph) bool {
	t.Helper()
	r, o := Planar(g)
	if o != nil {
		if err := o.Verify(g); err != nil {
			t.Fatalf("%v: obstruction %v: %v", g, o, err)
		}
		return false
	}
	checkPlanar(t, g, r)
	return true
}

func checkPlanar(t testing.TB, g Graph, r *Rotation) {
	t.Helper()
	again, err := NewRotation(g, func(v graph.Node) []graph.Dart { return slices.Collect(r.Around(v)) })
	if err != nil {
		t.Fatal(err)
	}
	if genus := again.Genus(); genus != 0 {
		t.Fatalf("the rotation has genus %d", genus)
	}
}

func fromGraph6(code string) *EdgeList {
	g, bit := &EdgeList{Nodes: int(code[0] - 63)}, 0
	for v := range graph.Node(g.Nodes) {
		for u := range v {
			if (code[1+bit/6]-63)>>(5-bit%6)&1 == 1 {
				g.AddEdge(u, v)
			}
			bit++
		}
	}
	return g
}

func shuffled(rng *rand.Rand, g *EdgeList) *EdgeList {
	name, out := rng.Perm(g.Nodes), &EdgeList{Nodes: g.Nodes}
	for _, e := range rng.Perm(g.NumEdges()) {
		d := graph.Dart(2*e + rng.IntN(2))
		out.AddEdge(graph.Node(name[g.Tail(d)]), graph.Node(name[g.Head(d)]))
	}
	return out
}

func TestAgreesWithNautyOnAllSmallGraphs(t *testing.T) {
	geng, planarg := testenv.Program(t, "nauty-geng"), testenv.Program(t, "nauty-planarg")
	rng, total := rand.New(rand.NewPCG(1, 1)), 0
	for n := 1; n <= 8; n++ {
		all, err := exec.Command(geng, "-q", strconv.Itoa(n)).Output()
		if err != nil {
			t.Fatal(err)
		}
		filter := exec.Command(planarg, "-q")
		filter.Stdin = bytes.NewReader(all)
		passed, err := filter.Output()
		if err != nil {
			t.Fatal(err)
		}
		planar := map[string]bool{}
		for _, code := range strings.Fields(string(passed)) {
			planar[code] = true
		}
		for _, code := range strings.Fields(string(all)) {
			total++
			if g := fromGraph6(code); certified(t, g) != planar[code] || certified(t, shuffled(rng, g)) != planar[code] {
				t.Fatalf("%s: nauty says planar is %v", code, planar[code])
			}
		}
	}
	if total != 13598 {
		t.Errorf("saw %d graphs of up to 8 nodes, want 13598", total)
	}
}

// lattice is a triangulated square grid, of which it keeps each edge with this chance.
func lattice(rng *rand.Rand, side graph.Node, chance float64) *EdgeList {
	g := &EdgeList{Nodes: int(side * side)}
	for v := range side * side {
		for _, step := range []graph.Node{1, side, side + 1} {
			if v+step < side*side && (step == side || v%side < side-1) && rng.Float64() < chance {
				g.AddEdge(v, v+step)
			}
		}
	}
	return g
}

func TestRandomMultigraphsCarryTheirCertificate(t *testing.T) {
	rng, answers := rand.New(rand.NewPCG(2, 2)), map[bool]int{}
	for range 4000 {
		g := lattice(rng, graph.Node(2+rng.IntN(7)), 0.4+0.6*rng.Float64())
		for range rng.IntN(4) * min(1, g.NumEdges()) {
			d := graph.Dart(rng.IntN(len(g.Tails)))
			g.AddEdge(g.Head(d), g.Tail(d))
			g.AddEdge(g.Head(d), g.Head(d))
		}
		if !certified(t, shuffled(rng, g)) {
			t.Fatalf("%v is planar", g)
		}
		for range 1 + rng.IntN(3) {
			g.AddEdge(graph.Node(rng.IntN(g.Nodes)), graph.Node(rng.IntN(g.Nodes)))
		}
		answers[certified(t, shuffled(rng, g))]++
	}
	if answers[true] < 500 || answers[false] < 500 {
		t.Errorf("the sample is lopsided: %v", answers)
	}
}

// moebiusLadder has an obstruction that runs through all of its nodes.
func moebiusLadder(n graph.Node) *EdgeList {
	g := &EdgeList{Nodes: int(n)}
	for v := range n {
		g.AddEdge(v, (v+1)%n)
		if v < n/2 {
			g.AddEdge(v, v+n/2)
		}
	}
	return g
}

func TestDeepGraphs(t *testing.T) {
	path := &EdgeList{Nodes: 1_000_000}
	for v := range graph.Node(path.Nodes - 1) {
		path.AddEdge(v, v+1)
	}
	if r, _ := Planar(path); r == nil || len(r.Faces().Start) != 1 {
		t.Error("a path has one face")
	}
	if certified(t, moebiusLadder(100_000)) {
		t.Error("a Möbius ladder is not planar")
	}
}

func TestVerifyRejectsFalseObstructions(t *testing.T) {
	prism := &EdgeList{Nodes: 6, Tails: []graph.Node{0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 0, 3, 1, 4, 2, 5}}
	k33 := moebiusLadder(6)
	k33.AddEdge(k33.AddNode(), k33.AddNode())
	nodes, edges := []graph.Node{0, 1, 2, 3, 4, 5}, []graph.Edge{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	if err := (&Obstruction{K33, nodes, edges[:9]}).Verify(k33); err != nil {
		t.Fatal(err)
	}
	for name, err := range map[string]error{
		"prism":        (&Obstruction{K33, nodes, edges[:9]}).Verify(prism),
		"missing edge": (&Obstruction{K33, nodes, edges[:8]}).Verify(k33),
		"spare edge":   (&Obstruction{K33, nodes, edges}).Verify(k33),
		"unknown edge": (&Obstruction{K33, nodes, edges}).Verify(prism),
		"wrong kind":   (&Obstruction{K5, nodes[:5], edges[:9]}).Verify(k33),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func FuzzPlanar(f *testing.F) {
	f.Add([]byte{0x01, 0x02, 0x03, 0x04, 0x12, 0x13, 0x14, 0x23, 0x24, 0x34, 0x44, 0x10})
	f.Fuzz(func(t *testing.T, data []byte) {
		g := &EdgeList{Nodes: 16}
		for _, b := range data {
			g.AddEdge(graph.Node(b>>4), graph.Node(b&15))
		}
		certified(t, g)
	})
}

func BenchmarkPlanarMillionNodes(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 3))
	for name, g := range map[string]*EdgeList{
		"triangulated": lattice(rng, 1000, 1),
		"shuffled":     shuffled(rng, lattice(rng, 1000, 1)),
		"sparse":       lattice(rng, 1000, 0.5),
		"obstruction":  moebiusLadder(1_000_000),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Planar(g)
			}
		})
	}
}
