package graphtsp_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
)

// FuzzVerify checks that no report or proof causes a panic, or gets a bound above the optimum accepted.
func FuzzVerify(f *testing.F) {
	const lap = 10
	m := load(f, "digraph { a -> b [cost=1]; b -> c [cost=2]; c -> d [cost=3]; d -> a [cost=4] }")
	for _, open := range []bool{false, true} {
		solution, err := m.Solve(f.Context(), graphtsp.Request{Stops: graphtsp.Stops{All: true}, Open: open, Search: graphtsp.Search{Proof: true}})
		if err != nil {
			f.Fatal(err)
		}
		report, _ := json.Marshal(solution.Report)
		f.Add(report, solution.Proof)
		f.Add([]byte(`{"cost":1,"order":["a","b"],"walk":{"nodes":["a","b"],"edges":[0],"partial":[{"index":0,"from":0,"to":1}]}}`), solution.Proof)
	}
	f.Fuzz(func(t *testing.T, report, proof []byte) {
		opts := graphtsp.VerifyOptions{Report: &formats.Source{Data: report}, Proof: &formats.Source{Data: proof}}
		for _, opts := range []graphtsp.VerifyOptions{opts, {Proof: opts.Proof}} {
			verdict, err := m.Verify(t.Context(), opts)
			var known *graphtsp.Error
			if err != nil && !errors.As(err, &known) {
				t.Fatalf("an error of no known kind: %v", err)
			}
			// No stops need more than two laps, even with both ends fixed.
			if err == nil && verdict.Proof.LowerBound > 2*lap {
				t.Fatalf("accepted the bound %v", verdict.Proof.LowerBound)
			}
		}
	})
}
