package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
)

func unitsFlag(heading string) cli.Flag {
	return &cli.StringFlag{Category: heading, Name: "units", Value: string(graphtsp.Metric), Usage: "give people distances in the `SYSTEM` metric or imperial"}
}

func unitsOf(c *cli.Context) graphtsp.Units { return graphtsp.Units(c.String("units")) }

// summary is the line that ends a solve. r is the solution's report as it was written.
func summary(r graphtsp.Report, solution *graphtsp.Solution, units graphtsp.Units) string {
	totals, spell := solution.Figures(units)
	line := fmt.Sprintf("%s tour of %s: %s", r.Status, count(len(r.Order), "stop"), totals)
	if r.Group != "" {
		line = r.Group + ": " + line
	}
	if r.Status != graphtsp.Optimal {
		line += fmt.Sprintf(", not proved optimal; lower bound %s, gap %.3g%%", spell(r.LowerBound), 100*r.Gap)
	}
	if len(r.Skipped) > 0 {
		line += ", " + count(len(r.Skipped), "stop") + " skipped"
	}
	return fmt.Sprintf("%s (%s, %.2f s)", line, r.Engine, r.Seconds)
}
