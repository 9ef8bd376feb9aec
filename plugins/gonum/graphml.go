package gonum

import (
	"context"

	"github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp"
)

// SolveGraphML finds a tour in a goGraphML document's first graph. It returns a
// copy of the document with the tour marked in it, and the report.
func SolveGraphML(ctx context.Context, doc *graphml.GraphML, req graphtsp.Request) (*graphml.GraphML, *graphtsp.Report, error) {
	m, err := graphtsp.FromGraphML(ctx, doc, graphtsp.LoadOptions{})
	if err != nil {
		return nil, nil, err
	}
	solution, err := m.Solve(ctx, req)
	if err != nil {
		return nil, nil, err
	}
	// The tour that was found by a deadline is still wanted after it.
	annotated, err := solution.GraphML(context.WithoutCancel(ctx))
	if err != nil {
		return nil, nil, err
	}
	return annotated, &solution.Report, nil
}
