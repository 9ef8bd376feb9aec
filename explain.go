package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/planar"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/solver"
)

// Explanation follows the planar algorithm's stages on one instance.
type Explanation struct {
	Report ExplainReport

	stages *planar.Explanation
	g      *graph.Graph
}

// ExplainReport is the report of the explain command.
type ExplainReport struct {
	// Status and Cost are those of the tour that the stages are shown on.
	Status string  `json:"status"`
	Cost   float64 `json:"cost"`
	// Order lists the stops' nodes along the cactuslike tour.
	Order []string `json:"order"`
	planar.Figures
	Bounded BoundedRun `json:"bounded"`
	// Published has a run for each noose length. It is empty for many stops, or if the whole graph is not planar.
	Published []PublishedRun `json:"published"`
	Warnings  []string       `json:"warnings"`
}

// BoundedRun tells how the planar engine's default mode found the tour.
type BoundedRun struct {
	ClosedBy string `json:"closed_by,omitempty"`
	// PathsKept are those that bounds left to the program. All three figures are 0 if bounds alone closed the proof.
	PathsKept int   `json:"paths_kept"`
	Width     int   `json:"width"`
	States    int64 `json:"states"`
}

// PublishedRun is the paper's dynamic program over the nooses of D alone.
type PublishedRun struct {
	NooseLength int     `json:"noose_length"`
	States      int64   `json:"states"`
	Cost        float64 `json:"cost"`
}

// mostPublishedStops is how many stops the algorithm as published gets through in a moment.
const mostPublishedStops = 11

// Explain finds a closed tour with the planar engine, and takes it through the
// stages of the paper's proof. As in the paper, stops lie on nodes and there are
// no turn rules. The shortest paths between the stops must form a planar graph.
func (m *Map) Explain(ctx context.Context, req Request) (*Explanation, error) {
	if err := req.Search.validate(); err != nil {
		return nil, err
	}
	n, plan, warnings, err := m.plainPlan(ctx, req)
	if err != nil {
		return nil, stopped(err)
	}
	problem, opts := n.problem(plan), req.Search.options(plan.Scale)
	drawing, err := problem.Drawing()
	if err != nil {
		return nil, err
	}
	x := &Explanation{g: drawing.Graph, Report: ExplainReport{Warnings: slices.Concat([]string{}, m.doc.Warnings, warnings)}}
	input := planar.Input{Graph: drawing.Graph, Rotation: drawing.Rotation, Cost: drawing.Cost, Undirected: drawing.Undirected, Stops: drawing.At}
	x.stages, err = planar.Explain(ctx, input, func() ([]int32, error) { return x.runBounded(ctx, problem, opts) })
	if err != nil {
		return nil, stopped(err)
	}
	x.Report.Figures = x.stages.Figures
	for _, visit := range x.stages.Order {
		x.Report.Order = append(x.Report.Order, x.g.ID(drawing.At[visit]))
	}
	price := func(order []int32) (float64, error) {
		tour, err := plan.Tour(order)
		if err != nil {
			return 0, err
		}
		return n.check(tour, nil)
	}
	if x.Report.Cost, err = price(x.stages.Order); err != nil {
		return nil, err
	}
	if err := x.runPublished(ctx, problem, opts, price); err != nil {
		return nil, stopped(err)
	}
	return x, nil
}

// plainPlan states a request as the paper's problem, and warns of what that changes.
func (m *Map) plainPlan(ctx context.Context, req Request) (*network, *query.Plan, []string, error) {
	if req.Open || req.End != "" {
		return nil, nil, nil, fault.New(ErrUsage, "the paper's algorithm finds closed tours only; leave out the end")
	}
	n, err := m.network(ctx, req.Travel)
	if err != nil {
		return nil, nil, nil, err
	}
	g := n.Graph
	if g.Direct {
		return nil, nil, nil, fault.At(m.source.Name, 0, "is a table of costs, and the paper's algorithm needs the planar graph that they came from")
	}
	placed, warnings, err := n.place(ctx, req)
	if err != nil {
		return nil, nil, nil, err
	}
	if moved := moveToNodes(g, placed.Stops); moved > 0 {
		warnings = append(warnings, fmt.Sprintf("the paper's stops are nodes, so those inside an edge (%d) are moved to its nearer end", moved))
	}
	if len(g.Turns) > 0 || n.UTurns != route.Anywhere || len(g.NoThrough) > 0 {
		warnings = append(warnings, "the paper has no turn rules, so they are left out and the tour may differ from that of solve")
	}
	plain, err := metric.New(n.Topology, n.Costs, metric.Options{Undirected: n.Undirected, Avoided: n.Avoided, Bare: true})
	if err != nil {
		return nil, nil, nil, err
	}
	n, placed.Measure = &network{priced: &priced{Metric: plain, m: n.m, rotation: n.rotation}}, nil
	plan, err := query.NewPlan(ctx, plain, placed)
	if err != nil {
		return nil, nil, nil, err
	}
	if k := len(plan.Group); k < 2 || k > limits.ExplainStops {
		return nil, nil, nil, fault.New(ErrUsage, "explain takes from 2 to %d stops on different nodes, not %d", limits.ExplainStops, k)
	}
	return n, plan, append(warnings, skipWarnings(plan.Skipped)...), nil
}

func moveToNodes(g *graph.Graph, stops []graph.Stop) (moved int) {
	for i, stop := range stops {
		if stop.Node != graph.NoNode {
			continue
		}
		nearer, target := g.Ends(stop.Edge)
		if stop.Fraction > 0.5 {
			nearer = target
		}
		stops[i] = graph.Stop{ID: stop.ID, Node: nearer, Edge: graph.NoEdge}
		moved++
	}
	return moved
}

// runBounded leaves half of the time for the stages.
func (x *Explanation) runBounded(ctx context.Context, problem solver.Problem, opts solver.Options) ([]int32, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	opts.Engine, opts.Nooses = solver.Planar, solver.Nooses{}
	problem.Streets = nil // the stages are about legs, and so is the run to compare them with
	result, err := solver.Solve(ctx, problem, opts)
	if errors.Is(err, ErrInput) { // only the shortest paths are planar, and there are no coordinates
		problem.Drawing = nil
		result, err = solver.Solve(ctx, problem, opts)
	}
	x.Report.Bounded = BoundedRun{result.ClosedBy, result.LegsKept, result.Width, result.States}
	x.Report.Status = Feasible
	if result.Optimal {
		x.Report.Status = Optimal
	}
	return result.Order, err
}

func (x *Explanation) runPublished(ctx context.Context, problem solver.Problem, opts solver.Options, price func([]int32) (float64, error)) error {
	x.Report.Published = []PublishedRun{}
	for length := 1; length <= x.Report.Family.CompleteAt && len(problem.Group) <= mostPublishedStops; length++ {
		opts.Engine, opts.Nooses = solver.Planar, solver.Nooses{All: true, Length: length, LimitGuesses: true}
		result, err := solver.Solve(ctx, problem, opts)
		if errors.Is(err, ErrInput) || errors.Is(err, ErrLimit) {
			continue // the graph is not planar, or this length gives no tour in time
		} else if err != nil {
			return err
		}
		cost, err := price(result.Order)
		if err != nil {
			return err
		}
		x.Report.Published = append(x.Report.Published, PublishedRun{length, result.States, cost})
	}
	return ctx.Err()
}

// Pictures draws the stages as SVG files, by name: paths, cactus, tree, nooses, sections and, for a few stops, grid.
func (x *Explanation) Pictures(ctx context.Context) (map[string][]byte, error) {
	pictures, err := x.stages.Pictures(ctx, page.Credit(x.g))
	return pictures, stopped(err)
}
