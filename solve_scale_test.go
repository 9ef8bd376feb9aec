package graphtsp_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
)

// wildCosts has costs from 1e-9 to 1e30, of which most are of one size. A missing edge is nil.
func wildCosts(r *rand.Rand, nodes int, complete bool) (costs [][]*big.Rat, texts [][]string) {
	usual := r.IntN(20) - 9
	for from := range nodes {
		costs, texts = append(costs, make([]*big.Rat, nodes)), append(texts, make([]string, nodes))
		for to := range nodes {
			exponent := usual
			if r.IntN(3) == 0 {
				exponent = r.IntN(38) - 9
			}
			if complete || to == (from+1)%nodes || r.IntN(2) == 0 {
				texts[from][to] = fmt.Sprintf("%de%d", 1+r.IntN(99), exponent)
				costs[from][to], _ = new(big.Rat).SetString(texts[from][to])
			}
		}
	}
	return costs, texts
}

func closeUnderPaths(costs [][]*big.Rat) {
	for via := range costs {
		for _, row := range costs {
			for to, onward := range costs[via] {
				if row[via] == nil || onward == nil {
					continue
				}
				if sum := new(big.Rat).Add(row[via], onward); row[to] == nil || sum.Cmp(row[to]) < 0 {
					row[to] = sum
				}
			}
		}
	}
}

func cheapestOrder(costs [][]*big.Rat, at, met int) (best *big.Rat) {
	if met == 1<<len(costs)-1 {
		return costs[at][0]
	}
	for next := range costs {
		if met>>next&1 == 1 {
			continue
		}
		if sum := new(big.Rat).Add(costs[at][next], cheapestOrder(costs, next, met|1<<next)); best == nil || sum.Cmp(best) < 0 {
			best = sum
		}
	}
	return best
}

func wildMap(t *testing.T, r *rand.Rand, asMatrix bool) (*graphtsp.Map, [][]*big.Rat) {
	costs, texts := wildCosts(r, 3+r.IntN(4), asMatrix)
	if asMatrix {
		file := fmt.Sprintf("TYPE: ATSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n", len(costs))
		for _, row := range texts {
			file += strings.Join(row, " ") + "\n"
		}
		return load(t, file+"EOF\n"), costs
	}
	file := "digraph {" + " 0; 1; 2; 3; 4; 5;"[:3*len(costs)]
	for from, row := range texts {
		for to, text := range row {
			if text != "" {
				file += fmt.Sprintf("%d -> %d [cost=%q]\n", from, to, text)
			}
		}
	}
	closeUnderPaths(costs)
	return load(t, file+"}"), costs
}

func TestCostsOfAnySizeGiveNoFalseOptimumAndNoFalseBound(t *testing.T) {
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 30))
		m, costs := wildMap(t, r, seed%2 == 0)
		optimum, _ := cheapestOrder(costs, 0, 1).Float64()
		for _, search := range []graphtsp.Search{{}, {Engine: graphtsp.EngineBranchCut}, {Engine: graphtsp.EngineHeuristic}, {Proof: true}} {
			s, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{All: true}, Search: search})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			got := s.Report
			proved := got.Status == graphtsp.Optimal
			if got.LowerBound > optimum || !proved && search.Engine != graphtsp.EngineHeuristic || proved && got.Cost > optimum*(1+1e-8) || proved && got.Resolution == 0 && got.Cost != optimum {
				t.Fatalf("seed %d, %+v: %s at %v with the bound %v and resolution %v, but the optimum is %v", seed, search, got.Status, got.Cost, got.LowerBound, got.Resolution, optimum)
			}
			if !search.Proof {
				continue
			}
			file, err := s.Annotated(t.Context(), graphtsp.WriteOptions{})
			if err != nil {
				t.Fatal(err)
			}
			verdict, err := load(t, string(file.Data)).Verify(t.Context(), graphtsp.VerifyOptions{Proof: &formats.Source{Name: "proof", Data: s.Proof}})
			if err != nil || !verdict.Proof.Optimal || verdict.Proof.LowerBound > optimum {
				t.Fatalf("seed %d: the proof gives %+v, %v; the optimum is %v", seed, verdict, err, optimum)
			}
		}
	}
}

func TestAMatrixKeepsTheDigitsOfCostsOfAnySize(t *testing.T) {
	for seed := range uint64(60) {
		m, costs := wildMap(t, rand.New(rand.NewPCG(seed, 31)), seed%2 == 0)
		matrix, err := m.Matrix(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{All: true}})
		if err != nil {
			t.Fatal(err)
		}
		for from, row := range costs {
			for to, cost := range row {
				if want, _ := cost.Float64(); from != to && math.Abs(matrix.Cost(from, to)-want) > 1e-11*want {
					t.Fatalf("seed %d: from %d to %d costs %v, want %v", seed, from, to, matrix.Cost(from, to), want)
				}
			}
		}
	}
}
