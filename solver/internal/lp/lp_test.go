package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const farCutoff = 1e4

// model is a dense copy of a program, for checking answers by duality.
type model struct {
	LP
	cost   []float64
	matrix [][]float64
	bounds map[bool][][2]float64 // true for rows
}

func (m *model) addColumn(rng *rand.Rand) {
	var entries []Entry
	for i := range m.matrix {
		value := smallCoefficient(rng)
		if m.matrix[i] = append(m.matrix[i], value); value != 0 {
			entries = append(entries, Entry{int32(i), float32(value)})
		}
	}
	// Few distinct costs make the program degenerate.
	m.cost = append(m.cost, float64(rng.IntN(4)-1))
	m.bounds[false] = append(m.bounds[false], [2]float64{0, 1})
	m.AddColumn(m.cost[len(m.cost)-1], 0, 1, entries, Basis{})
}

func (m *model) addRow(rng *rand.Rand) {
	var entries []Entry
	row := make([]float64, len(m.cost))
	for j := range row {
		if row[j] = smallCoefficient(rng); row[j] != 0 {
			entries = append(entries, Entry{int32(j), float32(row[j])})
		}
	}
	low := float64(rng.IntN(3))
	high := low + []float64{0, 1, 100}[rng.IntN(3)]
	m.matrix, m.bounds[true] = append(m.matrix, row), append(m.bounds[true], [2]float64{low, high})
	m.AddRow(low, high, entries, Basis{Basic: true})
}

func smallCoefficient(rng *rand.Rand) float64 {
	return []float64{0, 0, 0, 0, 0, 0, 1, 1, -1, 2}[rng.IntN(10)]
}

func randomModel(rng *rand.Rand, rows, columns int) *model {
	m := &model{bounds: map[bool][][2]float64{}}
	for range columns {
		m.addColumn(rng)
	}
	for range rows {
		m.addRow(rng)
	}
	return m
}

// dualBound is the bound that the row duals alone prove.
func (m *model) dualBound() (bound float64) {
	reduced := slices.Clone(m.cost)
	for i, row := range m.matrix {
		y := m.Reduced(m.Row(i))
		bound += min(y*m.bounds[true][i][0], y*m.bounds[true][i][1])
		for j, a := range row {
			reduced[j] -= y * a
		}
	}
	for j, d := range reduced {
		bound += min(d*m.bounds[false][j][0], d*m.bounds[false][j][1])
	}
	return bound
}

// solveAndCheck reports whether the program has a solution.
func (m *model) solveAndCheck(t *testing.T) bool {
	t.Helper()
	switch status := m.Solve(t.Context(), farCutoff); status {
	case CutOff:
		if bound := m.dualBound(); bound < farCutoff {
			t.Fatalf("cut off, but the duals prove only %g", bound)
		}
		return false
	case Optimal:
	default:
		t.Fatalf("status %d", status)
	}
	inside := func(value float64, b [2]float64) {
		if value < b[0]-1e-6 || value > b[1]+1e-6 {
			t.Fatalf("%g is outside %v", value, b)
		}
	}
	var cost float64
	for j, c := range m.cost {
		inside(m.Value(m.Column(j)), m.bounds[false][j])
		cost += c * m.Value(m.Column(j))
	}
	for i, row := range m.matrix {
		var activity float64
		for j, a := range row {
			activity += a * m.Value(m.Column(j))
		}
		inside(activity, m.bounds[true][i])
	}
	if bound := m.dualBound(); math.Abs(bound-cost) > 1e-6 || math.Abs(m.Objective()-cost) > 1e-6 {
		t.Fatalf("cost %g, dual bound %g, objective %g", cost, bound, m.Objective())
	}
	return true
}

func TestDegenerateProgramsMeetTheirDualBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	outcomes := map[bool]int{}
	for range 400 {
		rows := 1 + rng.IntN(40)
		outcomes[randomModel(rng, rows, rows+rng.IntN(60)).solveAndCheck(t)]++
	}
	if outcomes[true] < 50 || outcomes[false] < 50 {
		t.Fatalf("too few of one kind: %v", outcomes)
	}
}

func TestWarmStartsAfterEveryKindOfChange(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		m := randomModel(rng, 15, 70)
		for range 25 {
			m.solveAndCheck(t)
			i, j := rng.IntN(m.Rows()), rng.IntN(m.Columns())
			switch rng.IntN(5) {
			case 0:
				m.addRow(rng)
			case 1:
				m.addColumn(rng)
			case 2:
				fixed := float64(rng.IntN(2))
				m.bounds[false][j] = [2]float64{fixed, fixed}
				m.SetBounds(m.Column(j), fixed, fixed)
			case 3:
				if m.BasisOf(m.Row(i)).Basic {
					m.Remove(append(make([]bool, i), true), nil)
					m.matrix, m.bounds[true] = slices.Delete(m.matrix, i, i+1), slices.Delete(m.bounds[true], i, i+1)
				}
			case 4:
				if !m.BasisOf(m.Column(j)).Basic {
					m.Remove(nil, append(make([]bool, j), true))
					m.cost, m.bounds[false] = slices.Delete(m.cost, j, j+1), slices.Delete(m.bounds[false], j, j+1)
					for i := range m.matrix {
						m.matrix[i] = slices.Delete(m.matrix[i], j, j+1)
					}
				}
			}
		}
	}
}

func TestProbeMatchesASolveAndLeavesNoTrace(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	probed := 0
	for range 60 {
		m := randomModel(rng, 20, 80)
		if !m.solveAndCheck(t) {
			continue
		}
		j := slices.IndexFunc(m.columnVars, func(v int32) bool { return math.Abs(m.Value(Var(v))-0.5) < 0.49 })
		if j < 0 {
			continue
		}
		before := m.Objective()
		m.BeginProbes()
		reached := m.Probe(m.Column(j), 1, 1, maxUpdates, farCutoff)
		if again := m.Probe(m.Column(j), 1, 1, maxUpdates, farCutoff); again != reached || math.Abs(m.Objective()-before) > 1e-9 {
			t.Fatalf("probes reached %g and %g, and left %g for %g", reached, again, m.Objective(), before)
		}
		m.bounds[false][j] = [2]float64{1, 1}
		m.SetBounds(m.Column(j), 1, 1)
		if m.solveAndCheck(t) && math.Abs(m.Objective()-reached) > 1e-6 {
			t.Fatalf("the probe reached %g, the solve %g", reached, m.Objective())
		}
		probed++
	}
	if probed < 20 {
		t.Fatalf("only %d probes", probed)
	}
}

func TestDependentBasisIsRepaired(t *testing.T) {
	m := &model{cost: []float64{1, 2}, matrix: [][]float64{{1, 1}, {2, 2}},
		bounds: map[bool][][2]float64{false: {{0, 1}, {0, 1}}, true: {{1, 5}, {3, 5}}}}
	m.AddColumn(1, 0, 1, nil, Basis{Basic: true})
	m.AddColumn(2, 0, 1, nil, Basis{Basic: true})
	m.AddRow(1, 5, []Entry{{0, 1}, {1, 1}}, Basis{})
	m.AddRow(3, 5, []Entry{{0, 2}, {1, 2}}, Basis{})
	if !m.solveAndCheck(t) || math.Abs(m.Objective()-2) > 1e-9 {
		t.Fatalf("objective %g, want 2", m.Objective())
	}
}
