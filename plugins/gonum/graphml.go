package gonum

import (
	"bytes"
	"context"
	"fmt"

	"github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp"
)

// SolveGraphML finds a tour in a goGraphML document's first graph. It returns a
// copy of the document with the tour marked in it, and the report.
func SolveGraphML(ctx context.Context, doc *graphml.GraphML, req graphtsp.Request) (*graphml.GraphML, *graphtsp.Report, error) {
	var encoded bytes.Buffer
	if err := doc.Encode(&encoded, false); err != nil {
		return nil, nil, inputError("goGraphML cannot encode the document: %v", err)
	}
	m, err := graphtsp.Load(ctx, "the goGraphML document", &encoded, graphtsp.LoadOptions{Format: "graphml"})
	if err != nil {
		return nil, nil, err
	}
	solution, err := m.Solve(ctx, req)
	if err != nil {
		return nil, nil, err
	}
	// The tour that was found by a deadline is still wanted after it.
	file, err := solution.Annotated(context.WithoutCancel(ctx), graphtsp.WriteOptions{})
	if err != nil {
		return nil, nil, err
	}
	annotated := graphml.NewGraphML("")
	if err := annotated.Decode(bytes.NewReader(file.Data)); err != nil {
		return nil, nil, fmt.Errorf("goGraphML cannot decode the annotated document: %w", err)
	}
	return annotated, &solution.Report, nil
}
