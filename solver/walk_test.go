package solver

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/proof"
)

var walkTrials = flag.Int("walks", 1500, "how many random covering problems to compare with exhaustive search")

// randomWalkProblem has one-way and two-way streets, long runs, loops, parallel arcs, and requirements of all kinds.
func randomWalkProblem(rng *rand.Rand, nodes, requirements int) WalkProblem {
	p := WalkProblem{Nodes: nodes}
	top, symmetric, oneWay := []int64{3, 100, 1e6}[rng.IntN(3)], rng.IntN(3) == 0, rng.Float64()*0.5
	node := func() int32 { return rng.Int32N(int32(nodes)) }
	var streets [][]int32
	addStreet := func(u, v int32) {
		first, cost := int32(len(p.Arcs)), graph.Cost(rng.Int64N(top))
		p.Arcs, streets = append(p.Arcs, covering.Arc{Tail: u, Head: v, Cost: cost}), append(streets, []int32{first})
		if !symmetric && rng.Float64() < oneWay {
			return
		}
		if !symmetric && rng.IntN(2) == 0 {
			cost = graph.Cost(rng.Int64N(top))
		}
		p.Arcs, streets[len(streets)-1] = append(p.Arcs, covering.Arc{Tail: v, Head: u, Cost: cost}), []int32{first, first + 1}
	}
	for v := range int32(nodes) {
		if rng.IntN(8) == 0 {
			addStreet(node(), v)
		} else {
			addStreet(v, (v+1)%int32(nodes))
		}
	}
	for range rng.IntN(nodes) {
		addStreet(node(), node())
	}
	stops, kinds := rng.Perm(nodes), 1+rng.IntN(5)
	for i := range requirements {
		var r covering.Requirement
		switch kind := rng.IntN(kinds); {
		case kind == 0 && i < nodes:
			r.Nodes, r.Once = []int32{int32(stops[i])}, rng.IntN(15) == 0
		case kind <= 2:
			r.Arcs = streets[rng.IntN(len(streets))]
		case kind == 3:
			r.Nodes = slices.Compact([]int32{node(), node()})
		default:
			r.Nodes, r.Arcs = []int32{node()}, []int32{rng.Int32N(int32(len(p.Arcs)))}
		}
		p.Required = append(p.Required, r)
	}
	return p
}

// meets returns the requirements that a pass along an arc meets, and those among them that may be met only once.
func meets(p WalkProblem, arc int32) (met, once int) {
	for i, r := range p.Required {
		if slices.Contains(r.Arcs, arc) || slices.Contains(r.Nodes, p.Arcs[arc].Tail) {
			met |= 1 << i
			if r.Once {
				once |= 1 << i
			}
		}
	}
	return met, once
}

func meetsAllAt(p WalkProblem, v int32) bool {
	return !slices.ContainsFunc(p.Required, func(r covering.Requirement) bool { return !slices.Contains(r.Nodes, v) })
}

// bestWalk searches all pairs of a node and the set of requirements met so far.
func bestWalk(p WalkProblem) graph.Cost {
	best, sets := graph.NoCost, 1<<len(p.Required)
	met, once := make([]int, len(p.Arcs)), make([]int, len(p.Arcs))
	for a := range p.Arcs {
		met[a], once[a] = meets(p, int32(a))
	}
	for start := range p.Nodes {
		if meetsAllAt(p, int32(start)) {
			return 0
		}
		cost := slices.Repeat([]graph.Cost{graph.NoCost}, sets*p.Nodes)
		cost[start] = 0
		for set := range sets {
			for changed := true; changed; {
				changed = false
				for i, a := range p.Arcs {
					from, to := cost[set*p.Nodes+int(a.Tail)], &cost[(set|met[i])*p.Nodes+int(a.Head)]
					if from+a.Cost < *to && set&once[i] == 0 {
						*to, changed = from+a.Cost, true
					}
				}
			}
		}
		best = min(best, cost[(sets-1)*p.Nodes+start])
	}
	return best
}

// checkWalk confirms the walk, its price and the proof of its bound.
func checkWalk(t *testing.T, p WalkProblem, res WalkResult) {
	t.Helper()
	at, times := res.Start, make([]int, len(p.Required))
	var cost graph.Cost
	for _, a := range res.Arcs {
		if p.Arcs[a].Tail != at {
			t.Fatalf("%v is no walk", res.Arcs)
		}
		for i, r := range p.Required {
			if slices.Contains(r.Arcs, a) || slices.Contains(r.Nodes, at) {
				times[i]++
			}
		}
		at, cost = p.Arcs[a].Head, cost+p.Arcs[a].Cost
	}
	for i, r := range p.Required {
		if times[i] == 0 && !slices.Contains(r.Nodes, at) || r.Once && times[i] > 1 {
			t.Fatalf("the walk meets requirement %d %d times", i, times[i])
		}
	}
	if at != res.Start || cost != res.Cost {
		t.Fatalf("the walk ends at %d and costs %d, not at %d and %d", at, cost, res.Start, res.Cost)
	}
	if bound, err := proof.CheckWalk(t.Context(), res.Proof, p); err != nil || bound.Lower != res.Lower {
		t.Fatalf("the proof shows %d, not %d: %v", bound.Lower, res.Lower, err)
	}
}

func TestWalksAgreeWithExhaustiveSearch(t *testing.T) {
	seen := map[string]int{}
	for trial := range *walkTrials {
		rng := rand.New(rand.NewPCG(uint64(trial), 9))
		p := randomWalkProblem(rng, 1+rng.IntN(10), 1+rng.IntN(8))
		want := bestWalk(p)
		res, err := SolveWalk(t.Context(), p, Options{Proof: true, Threads: 1 + trial%2})
		if want == graph.NoCost && errors.Is(err, fault.ErrNoTour) {
			continue
		}
		if err != nil || !res.Optimal || res.Cost != want || res.Lower != want {
			t.Fatalf("trial %d: cost %d, bound %d, %v; want %d\n%+v", trial, res.Cost, res.Lower, err, want, p)
		}
		checkWalk(t, p, res)
		countFields(seen, res.Proof)
	}
	requireFields(t, seen, "bypass", "loop", "chain", "reverse", "halved")
}

func TestLargerWalksCarryAProof(t *testing.T) {
	seen := map[string]int{}
	for trial := range *walkTrials / 25 {
		rng := rand.New(rand.NewPCG(uint64(trial), 10))
		nodes := 20 + rng.IntN(30)
		p := randomWalkProblem(rng, nodes, nodes)
		res, err := SolveWalk(t.Context(), p, Options{Proof: true, Threads: 1 + trial%2})
		if errors.Is(err, fault.ErrNoTour) {
			continue
		}
		if err != nil || !res.Optimal {
			t.Fatalf("trial %d: cost %d, bound %d, %v", trial, res.Cost, res.Lower, err)
		}
		checkWalk(t, p, res)
		countFields(seen, res.Proof)
	}
	requireFields(t, seen, "halved", "splits")
}

func TestAWalkInPiecesThatNoCutJoinsIsSplit(t *testing.T) {
	// Each corner of a dear triangle has a cheap loop that meets two of three requirements.
	p := WalkProblem{Nodes: 3, Required: []covering.Requirement{{Arcs: []int32{0, 1}}, {Arcs: []int32{1, 2}}, {Arcs: []int32{2, 0}}}}
	for i := range int32(6) {
		p.Arcs = append(p.Arcs, covering.Arc{Tail: i % 3, Head: (i + i/3) % 3, Cost: graph.Cost(1 + i/3*100)})
	}
	res, err := SolveWalk(t.Context(), p, Options{Proof: true})
	if want := bestWalk(p); err != nil || res.Cost != want || res.Lower != want {
		t.Fatalf("cost %d, bound %d, %v; want %d", res.Cost, res.Lower, err, want)
	}
	checkWalk(t, p, res)
}

func countFields(seen map[string]int, file []byte) {
	for _, word := range strings.Split(string(file), `"`) {
		seen[word]++
	}
}

func requireFields(t *testing.T, seen map[string]int, fields ...string) {
	t.Helper()
	for _, field := range fields {
		if seen[field] == 0 {
			t.Errorf("no proof has the field %q", field)
		}
	}
}

// legsThrough makes a tour of stops from the nodes of a random graph. Some may share a group, and one may be the dummy of an open tour.
func legsThrough(rng *rand.Rand, nodes int) *instance.Instance {
	group, costs := make([]int32, nodes), slices.Repeat([]graph.Cost{graph.NoCost}, nodes*nodes)
	for _, a := range randomWalkProblem(rng, nodes, 0).Arcs {
		at := int(a.Tail)*nodes + int(a.Head)
		costs[at] = min(costs[at], a.Cost)
	}
	shared := rng.IntN(2) * 3
	for v := 1; v < nodes; v++ {
		group[v] = group[v-1]
		if v == 1 || rng.IntN(10) >= shared {
			group[v]++
		}
	}
	in := shortestLegs(group, costs)
	if rng.IntN(3) == 0 {
		anyStart, anyEnd := rng.IntN(2) == 0, rng.IntN(2) == 0
		for v := int32(1); int(v) < nodes; v++ {
			in.Row(0)[v], in.Row(v)[0] = graph.NoCost, graph.NoCost
			if anyStart || v == 1 {
				in.Row(0)[v] = 0
			}
			if anyEnd || int(v) == nodes-1 {
				in.Row(v)[0] = 0
			}
		}
	}
	return in
}

func TestToursOverShortestLegsAgreeWithTheSubsetProgram(t *testing.T) {
	seen := map[string]int{}
	for trial := range *walkTrials / 2 {
		rng := rand.New(rand.NewPCG(uint64(trial), 12))
		in := legsThrough(rng, 2+rng.IntN(11))
		want := optimumOf(t, in)
		res, err := Solve(t.Context(), problemOf(in), Options{Engine: BranchCut, Proof: true, Threads: 1})
		if want == graph.NoCost && errors.Is(err, fault.ErrNoTour) {
			continue
		}
		if err != nil || !res.Optimal || res.Cost != want || res.Lower != want {
			t.Fatalf("trial %d: cost %d, bound %d, %v; want %d", trial, res.Cost, res.Lower, err, want)
		}
		checkResult(t, in, res)
		countFields(seen, res.Proof)
	}
	requireFields(t, seen, "legs", "once", "bypass", "loop", "chain", "reverse")
}

func TestWalksOfManyDigitsAreProvedToAResolution(t *testing.T) {
	for trial := range *walkTrials / 50 {
		rng := rand.New(rand.NewPCG(uint64(trial), 13))
		p := randomWalkProblem(rng, 40, 30)
		for a := range p.Arcs {
			p.Arcs[a].Cost = p.Arcs[a].Cost*1e9 + graph.Cost(rng.IntN(1e9))
		}
		res, err := SolveWalk(t.Context(), p, Options{Proof: true, Threads: 1})
		if errors.Is(err, fault.ErrNoTour) {
			continue
		}
		if err != nil || !res.Optimal || res.Cost-res.Lower > 2*graph.Cost(len(res.Arcs))*res.Resolution || res.Resolution > res.Cost>>30 {
			t.Fatalf("trial %d: cost %d, bound %d, resolution %d, %v", trial, res.Cost, res.Lower, res.Resolution, err)
		}
		checkWalk(t, p, res)
	}
}

func TestAWalkThatIsCutShortHasAProvedBound(t *testing.T) {
	short := 0
	for trial := range 40 {
		p := randomWalkProblem(rand.New(rand.NewPCG(uint64(trial/8), 14)), 60, 60)
		ctx, cancel := context.WithCancel(t.Context())
		left := trial % 8 * 2
		res, err := SolveWalk(ctx, p, Options{Proof: true, Threads: 2, Progress: func(_, _ graph.Cost) {
			if left--; left < 0 {
				cancel()
			}
		}})
		cancel()
		if err == nil {
			checkWalk(t, p, res)
			short += int(min(1, res.Cost-res.Lower))
		}
	}
	if short < 10 {
		t.Errorf("only %d runs were cut short", short)
	}
}
