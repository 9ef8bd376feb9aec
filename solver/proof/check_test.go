package proof_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
	"github.com/graphtsp/graphtsp/solver/proof"
)

// matrix is a problem with one visit a stop.
type matrix [][]graph.Cost

// nearlySymmetric costs leave the root a gap, so that proofs have cuts and branches.
func nearlySymmetric(seed uint64, stops int) matrix {
	rng := rand.New(rand.NewPCG(seed, seed))
	places := make([][2]float64, stops)
	for i := range places {
		places[i] = [2]float64{float64(rng.IntN(1000)), float64(rng.IntN(1000))}
	}
	m := make(matrix, stops)
	for u, p := range places {
		for _, q := range places {
			m[u] = append(m[u], graph.Cost(math.Abs(p[0]-q[0])+math.Abs(p[1]-q[1]))+graph.Cost(rng.IntN(60)))
		}
	}
	return m
}

func (m matrix) groups() []int32 {
	groups := make([]int32, len(m))
	for i := range groups {
		groups[i] = int32(i)
	}
	return groups
}

func (m matrix) search(from int32, yield func(int32, graph.Cost) bool) {
	heads := m.groups()
	slices.SortStableFunc(heads, func(a, b int32) int { return int(m[from][a] - m[from][b]) })
	for _, to := range heads {
		if !yield(to, m[from][to]) {
			return
		}
	}
}

func (m matrix) solve(t testing.TB) solver.Result {
	t.Helper()
	problem := solver.Problem{Group: m.groups(), NewSearch: func() solver.Search { return m.search }}
	res, err := solver.Solve(t.Context(), problem, solver.Options{Proof: true, Threads: 1})
	if err != nil || !res.Optimal {
		t.Fatalf("not solved: %v", err)
	}
	return res
}

func branchedProof(t *testing.T) (matrix, solver.Result) {
	t.Helper()
	for seed := range uint64(200) {
		m := nearlySymmetric(seed, 45)
		if res := m.solve(t); res.Nodes >= 3 && len(decode(t, res.Proof).Nodes) >= 3 {
			return m, res
		}
	}
	t.Fatal("no instance needed a branch")
	return nil, solver.Result{}
}

func decode(t *testing.T, data []byte) (f prooffile.File) {
	t.Helper()
	if err := json.Unmarshal(data, &f); err != nil {
		t.Fatal(err)
	}
	return f
}

func lastDuals(f *prooffile.File) *prooffile.Duals {
	duals := f.Nodes[len(f.Nodes)-1].Duals
	return &duals[len(duals)-1]
}

func TestDamagedProofsAreRefused(t *testing.T) {
	m, res := branchedProof(t)
	if bound, err := proof.Check(t.Context(), res.Proof, m.groups(), m.search); err != nil || bound.Lower != res.Cost {
		t.Fatalf("the sound proof shows %d of %d: %v", bound.Lower, res.Cost, err)
	}
	for name, damage := range map[string]func(f *prooffile.File){
		"a higher bound":    func(f *prooffile.File) { f.Bound++ },
		"a coarser unit":    func(f *prooffile.File) { f.Unit *= 2 },
		"a changed dual":    func(f *prooffile.File) { lastDuals(f).Cuts[0][1]++ },
		"a changed stop":    func(f *prooffile.File) { lastDuals(f).Tail[3]++ },
		"a negative dual":   func(f *prooffile.File) { lastDuals(f).Cuts[0][1] *= -1 },
		"a huge dual":       func(f *prooffile.File) { lastDuals(f).Cuts[0][1] = math.MaxInt64 },
		"a dual of nothing": func(f *prooffile.File) { lastDuals(f).Splits = [][2]int64{{99, 1}} },
		"duals that add up but do not hold": func(f *prooffile.File) {
			d := lastDuals(f)
			d.Tail[0], d.Head[0] = d.Tail[0]+5000<<d.Shift, d.Head[0]-5000<<d.Shift
			d.Head[1], d.Tail[1] = d.Head[1]+5000<<d.Shift, d.Tail[1]-5000<<d.Shift
		},
		"cuts of the wrong parity": func(f *prooffile.File) {
			for i, cut := range f.Cuts {
				f.Cuts[i].Tails = cut.Tails[min(1, len(cut.Tails)):]
			}
		},
		"a set that nothing leaves": func(f *prooffile.File) { f.Cuts[0].Sets[0] = m.groups() },
		"an empty set":              func(f *prooffile.File) { f.Cuts[0].Sets[0] = nil },
		"an unknown stop":           func(f *prooffile.File) { f.Cuts[0].Sets[0][0] = 45 },
		"a missing branch":          func(f *prooffile.File) { f.Nodes = f.Nodes[:len(f.Nodes)-1] },
		"no branches":               func(f *prooffile.File) { f.Nodes = []prooffile.Node{{Duals: f.Nodes[0].Duals}} },
		"a leaf without duals":      func(f *prooffile.File) { f.Nodes[len(f.Nodes)-1].Duals = nil },
		"another split":             func(f *prooffile.File) { f.Nodes[0].Set, f.Nodes[0].Leg = nil, []int32{0, 0} },
		"edges for one-way costs":   func(f *prooffile.File) { f.Edges = true },
		"other stops":               func(f *prooffile.File) { f.Stops++ },
	} {
		f := decode(t, res.Proof)
		damage(&f)
		data, err := json.Marshal(f)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := proof.Check(t.Context(), data, m.groups(), m.search); !errors.Is(err, fault.ErrRejected) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAProofFailsOnAGraphWithACheaperTour(t *testing.T) {
	m, res := branchedProof(t)
	for i, from := range res.Order {
		to := res.Order[(i+1)%len(m)]
		m[from][to]--
		if _, err := proof.Check(t.Context(), res.Proof, m.groups(), m.search); !errors.Is(err, fault.ErrRejected) {
			t.Errorf("leg %d made cheaper: got %v", i, err)
		}
		m[from][to]++
	}
}

func TestAProofOfVersionOneStillHolds(t *testing.T) {
	var stored struct {
		Costs matrix
		Bound graph.Cost
		Proof json.RawMessage
	}
	data, err := os.ReadFile("testdata/version1.json")
	if err == nil {
		err = json.Unmarshal(data, &stored)
	}
	if err != nil {
		t.Fatal(err)
	}
	if bound, err := proof.Check(t.Context(), stored.Proof, stored.Costs.groups(), stored.Costs.search); err != nil || bound.Lower != stored.Bound {
		t.Fatalf("it shows %d, not %d: %v", bound.Lower, stored.Bound, err)
	}
}

// FuzzCheck wants no panic, and no bound above the optimum.
func FuzzCheck(f *testing.F) {
	m := nearlySymmetric(1, 7)
	res := m.solve(f)
	f.Add(res.Proof)
	f.Add([]byte(`{"format":"graphtsp-proof","version":1,"stops":7,"visits":7,"unit":1,"bound":9,"edges":false,` +
		`"cuts":[{"sets":[[0,1],[2,3],[4]],"tails":[1],"heads":[2]}],"nodes":[{"leg":[0,1]},{"set":[1,2],"times":1},` +
		`{"duals":[{"shift":0,"tail":[9,0,0,0,0,0,0],"head":[0,0,0,0,0,0,0],"cuts":[[0,0]],"splits":[[1,0]],"base":9}]},{},{}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if bound, err := proof.Check(t.Context(), data, m.groups(), m.search); err == nil && bound.Lower > res.Cost {
			t.Fatalf("it shows %d, and a tour costs %d", bound.Lower, res.Cost)
		}
	})
}
