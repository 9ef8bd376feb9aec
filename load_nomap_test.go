package graphtsp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/graphtsp/graphtsp"
)

func ExampleFromMatrix() {
	m, err := graphtsp.FromMatrix([]string{"Depot", "Bakery", "Clinic"}, [][]float64{
		{0, 12, 7},
		{9, 0, 4.5},
		{8, math.Inf(1), 0},
	})
	if err != nil {
		panic(err)
	}
	solution, err := m.Solve(context.Background(), graphtsp.Request{Start: "Bakery"})
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.Report.Status, solution.Report.Cost, solution.Report.Order)
	// Output: optimal 24.5 [Bakery Clinic Depot]
}

func TestFromMatrixRefusesWhatIsNoMatrix(t *testing.T) {
	for _, costs := range [][][]float64{nil, {{0, 1}, {1}}, {{0, -1}, {1, 0}}, {{0, math.NaN()}, {1, 0}}} {
		if _, err := graphtsp.FromMatrix([]string{"a", "b"}, costs); !errors.Is(err, graphtsp.ErrInput) {
			t.Errorf("%v: %v", costs, err)
		}
	}
}
