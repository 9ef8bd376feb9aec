package proof_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
	"github.com/graphtsp/graphtsp/solver/proof"
)

// town is a grid of streets, some of them one-way, with runs of stops and dead ends along them.
func town(seed uint64, side int32, oneWay float64) solver.WalkProblem {
	rng := rand.New(rand.NewPCG(seed, 11))
	p := solver.WalkProblem{Nodes: int(side * side)}
	link := func(u, v int32, both bool) {
		a := solver.WalkArc{Tail: u, Head: v, Cost: graph.Cost(50 + rng.IntN(50))}
		p.Arcs = append(p.Arcs, a)
		if both {
			p.Arcs = append(p.Arcs, solver.WalkArc{Tail: v, Head: u, Cost: a.Cost})
		}
	}
	street := func(u, v int32) {
		if rng.IntN(2) == 0 {
			u, v = v, u
		}
		both := rng.Float64() >= oneWay || u < side || v < side || u%side == 0 || v%side == 0
		for rng.IntN(7) == 0 {
			link(u, int32(p.Nodes), both)
			u, p.Nodes = int32(p.Nodes), p.Nodes+1
		}
		link(u, v, both)
	}
	for v := range side * side {
		if v%side > 0 {
			street(v-1, v)
		}
		if v >= side {
			street(v-side, v)
		}
	}
	link(0, int32(p.Nodes), true)
	p.Nodes++
	for v := range int32(p.Nodes) {
		p.Required = append(p.Required, solver.Requirement{Nodes: []int32{v}})
	}
	return p
}

func decodeWalk(t *testing.T, data []byte) (f prooffile.Walk) {
	t.Helper()
	if err := json.Unmarshal(data, &f); err != nil {
		t.Fatal(err)
	}
	return f
}

func encode(t *testing.T, f any) []byte {
	t.Helper()
	data, err := json.Marshal(f)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// fullProof has a branch, and each kind of reduction and row.
func fullProof(t *testing.T) (solver.WalkProblem, solver.WalkResult) {
	t.Helper()
	for seed := range uint64(100) {
		p := town(seed, 11, 0.3)
		res, err := solver.SolveWalk(t.Context(), p, solver.Options{Proof: true, Threads: 1})
		lacks := func(field string) bool { return !bytes.Contains(res.Proof, []byte(`"`+field+`"`)) }
		if err == nil && !slices.ContainsFunc([]string{"splits", "bypass", "loop", "chain", "classes", "halved"}, lacks) {
			return p, res
		}
	}
	t.Fatal("no instance needed a branch")
	return solver.WalkProblem{}, solver.WalkResult{}
}

func firstOf[T any](list []T, wanted func(T) bool) *T { return &list[slices.IndexFunc(list, wanted)] }

func TestDamagedWalkProofsAreRefused(t *testing.T) {
	p, res := fullProof(t)
	if bound, err := proof.CheckWalk(t.Context(), res.Proof, p); err != nil || bound.Lower != res.Cost {
		t.Fatalf("the sound proof shows %d of %d: %v", bound.Lower, res.Cost, err)
	}
	var f prooffile.Walk
	leaf := func() *prooffile.WalkDuals {
		duals := f.Nodes[len(f.Nodes)-1].Duals
		return &duals[len(duals)-1]
	}
	local := func() *prooffile.Row { return firstOf(f.Rows, func(r prooffile.Row) bool { return r.Classes != nil }) }
	halved := func() *prooffile.Row { return firstOf(f.Rows, func(r prooffile.Row) bool { return r.Halved }) }
	set := func() *prooffile.Row { return firstOf(f.Rows, func(r prooffile.Row) bool { return r.Sets != nil }) }
	chain := func() *prooffile.Reduction {
		return firstOf(f.Reductions, func(r prooffile.Reduction) bool { return r.Chain != nil })
	}
	step := func(r prooffile.Reduction) { f.Reductions = slices.Insert(f.Reductions, 0, r) }
	const junction = 12
	for _, c := range []struct {
		name, reason string
		damage       func()
	}{
		{"a higher bound", "do not reach", func() { f.Bound++ }},
		{"a coarser unit", "do not reach", func() { f.Unit *= 2 }},
		{"another graph", "another graph", func() { f.Size[1]++ }},
		{"a junction bypassed", "pass through", func() { step(prooffile.Reduction{Bypass: []int32{junction}}) }},
		{"a street settled", "no loop", func() { step(prooffile.Reduction{Loop: []int32{0}}) }},
		{"a chain through a junction", "without branches", func() { step(prooffile.Reduction{Chain: []int32{junction - 1, junction, junction + 1}}) }},
		{"a chain that ends elsewhere", "without branches", func() { chain().Chain[0] = 0 }},
		{"a reduction of nothing", "nothing that exists", func() { step(prooffile.Reduction{Bypass: []int32{-1}}) }},
		{"one-way streets as edges", "reverse of each walk", func() { f.Reverse = [][2]int32{{0, 1}} }},
		{"a local cut with a higher side", "shorter than its side", func() { local().Side++ }},
		{"a local cut with a negative cycle", "shorter than its side", func() { local().Table[1] = -1000 }},
		{"a local cut with an empty class", "need not come", func() { local().Classes[0] = nil }},
		{"a local cut with a short table", "table is out of range", func() { local().Table = local().Table[1:] }},
		{"a halved sum with a higher side", "add up", func() { halved().Side++ }},
		{"a sum that is not halved", "add up", func() { halved().Halved = false }},
		{"an empty set", "need not leave", func() { set().Sets[0] = nil }},
		{"an unknown node", "does not exist", func() { set().Sets[0][0] = int32(p.Nodes) }},
		{"an unknown requirement", "does not exist", func() { halved().Required = []int32{-1} }},
		{"a negative dual", "wrong sign", func() { leaf().Rows[0][1] *= -1 }},
		{"a huge dual", "too large", func() { leaf().Rows[0][1] = math.MaxInt64 }},
		{"a huge potential", "too large", func() { leaf().Potentials[0] = math.MinInt64 }},
		{"changed potentials", "do not reach", func() {
			for _, node := range f.Nodes {
				for _, duals := range node.Duals {
					duals.Potentials[3] += 1 << 59
				}
			}
		}},
		{"a dual of nothing", "no row", func() { leaf().Splits = [][2]int64{{99, 1}} }},
		{"a missing branch", "missing", func() { f.Nodes = f.Nodes[:len(f.Nodes)-1] }},
		{"no branches", "do not reach", func() { f.Nodes = []prooffile.WalkNode{{Duals: f.Nodes[0].Duals}} }},
		{"another split", "do not reach", func() { f.Nodes[0].Times += 5 }},
	} {
		f = decodeWalk(t, res.Proof)
		c.damage()
		if _, err := proof.CheckWalk(t.Context(), encode(t, f), p); !errors.Is(err, fault.ErrRejected) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestAWalkProofShowsNoMoreThanACheaperGraphAllows(t *testing.T) {
	for _, oneWay := range []float64{0, 0.3} {
		p := town(1, 5, oneWay)
		res, err := solver.SolveWalk(t.Context(), p, solver.Options{Proof: true})
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range res.Arcs {
			p.Arcs[a].Cost--
			if bound, err := proof.CheckWalk(t.Context(), res.Proof, p); err == nil && bound.Lower >= res.Cost {
				t.Errorf("arc %d made cheaper: it still shows %d", a, bound.Lower)
			}
			p.Arcs[a].Cost++
		}
	}
}

// legsOf gives the shortest paths between all nodes.
func legsOf(p solver.WalkProblem) matrix {
	m := make(matrix, p.Nodes)
	for u := range m {
		m[u] = slices.Repeat([]graph.Cost{graph.NoCost}, p.Nodes)
		m[u][u] = 0
	}
	for _, a := range p.Arcs {
		m[a.Tail][a.Head] = a.Cost
	}
	for via := range m {
		for u := range m {
			for v := range m {
				m[u][v] = min(m[u][v], m[u][via]+m[via][v])
			}
		}
	}
	return m
}

func TestTheDigraphOfATourMustCoverEachLeg(t *testing.T) {
	m := legsOf(town(2, 4, 0.3))
	res := m.solve(t)
	for name, damage := range map[string]func(l *prooffile.Legs){
		"a dearer arc":            func(l *prooffile.Legs) { l.Arcs[0][2]++ },
		"a missing arc":           func(l *prooffile.Legs) { l.Arcs[0] = l.Arcs[1] },
		"a negative arc":          func(l *prooffile.Legs) { l.Arcs[0][2] = -1 },
		"a junction passed once":  func(l *prooffile.Legs) { l.Once = []int32{0} },
		"an arc to no known stop": func(l *prooffile.Legs) { l.Arcs[0][1] = int64(len(m)) },
	} {
		f := decodeWalk(t, res.Proof)
		damage(f.Legs)
		if _, err := proof.Check(t.Context(), encode(t, f), m.groups(), m.search); !errors.Is(err, fault.ErrRejected) || !strings.Contains(err.Error(), " leg ") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// FuzzCheckWalk wants no panic, and no bound above the optimum.
func FuzzCheckWalk(f *testing.F) {
	p := town(3, 3, 0.3)
	res, err := solver.SolveWalk(f.Context(), p, solver.Options{Proof: true})
	if err != nil {
		f.Fatal(err)
	}
	f.Add(res.Proof)
	f.Add(fmt.Appendf(nil, `{"format":"graphtsp-proof","version":2,"size":[%d,%d,%d],"reductions":[],"unit":1,"bound":9,"resolution":1,`+
		`"rows":[{"sets":[[0,1],[2]],"required":[1],"halved":true,"odd":[3],"side":2},{"classes":[[0],[1]],"table":[0,1,1,1,0,1,1,1,0],"side":3}],`+
		`"nodes":[{"arcs":[0],"times":1},{"apart":[1,2]},{"duals":[{"shift":0,"rows":[[0,1],[1,9]],"splits":[[1,0]]}]},{},{},{}]}`, p.Nodes, len(p.Arcs), len(p.Required)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if bound, err := proof.CheckWalk(t.Context(), data, p); err == nil && bound.Lower > res.Cost {
			t.Fatalf("it shows %d, and a walk costs %d", bound.Lower, res.Cost)
		}
	})
}
