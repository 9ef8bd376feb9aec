package main

import (
	"context"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

func unitsFlag(heading string) cli.Flag {
	return &cli.StringFlag{Category: heading, Name: "units", Value: string(graphtsp.Metric), Usage: "give people distances in the `SYSTEM` metric or imperial"}
}

func unitsOf(c *cli.Context) graphtsp.Units { return graphtsp.Units(c.String("units")) }

// summary is the line that ends a solve. r is the solution's report as it was written.
func summary(r graphtsp.Report, totals string, spell func(cost float64) string) string {
	line := fmt.Sprintf("%s tour of %s: %s", r.Status, count(len(r.Order), "stop"), totals)
	if s := r.Streets; s != nil {
		line = fmt.Sprintf("%s walk along %s: %s, of which %s serving and %s deadhead", r.Status, count(s.Count, "street"), totals, spell(s.Cost), spell(s.Deadhead))
	}
	if r.Group != "" {
		line = r.Group + ": " + line
	}
	if r.Status != graphtsp.Optimal {
		line += fmt.Sprintf(", not proved optimal; lower bound %s, gap %.3g%%", spell(r.LowerBound), 100*r.Gap)
	}
	if r.Resolution > 0 && r.Status == graphtsp.Optimal {
		line += ", to a resolution of " + record.Number(r.Resolution)
	}
	if len(r.Skipped) > 0 {
		line += ", " + count(len(r.Skipped), "stop") + " skipped"
	}
	if r.Streets != nil && len(r.Streets.Skipped) > 0 {
		line += ", " + count(len(r.Streets.Skipped), "street") + " left out"
	}
	return fmt.Sprintf("%s (%s, %.2f s)", line, r.Engine, r.Seconds)
}

// saving is a further line on what the tour saves against the order of the user's own list, if it does.
func saving(c *cli.Context, solution *graphtsp.Solution, req graphtsp.Request, spell func(cost float64) string) string {
	const mostStops, patience = 5000, time.Second
	r, stops := solution.Report, req.Stops
	if req.KeepOrder || stops.List == nil && stops.Nodes == nil || len(r.Order) > mostStops || c.Err() != nil {
		return ""
	}
	ctx, cancel := context.WithTimeout(c.Context, patience)
	defer cancel()
	listed, ok := solution.ListedCost(ctx)
	share := (listed - r.Cost) / listed
	if !ok || !(share >= 0.0005) {
		return ""
	}
	return fmt.Sprintf("\nthat saves %s (%.1f%%) on the order as listed, which takes %s", spell(listed-r.Cost), 100*share, spell(listed))
}
