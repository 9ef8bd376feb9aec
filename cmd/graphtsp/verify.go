package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/limits"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:  "verify",
		Usage: "check a tour edge by edge and price it afresh, and check a proof",
		Description: `The tour recorded the cost and the rules that it was found by, so no flag need be repeated.
One that is given comes first. The exit code is 1 if the tour or the proof is not valid.

Examples:
  graphtsp verify tour.graphml
  graphtsp verify city.osm.pbf --tour-report report.json
  graphtsp verify tour.graphml --proof tour.proof`,
		Flags: slices.Concat(inputFlags(), travelFlags(), []cli.Flag{
			&cli.StringFlag{Category: inputHeading, Name: "tour-report", TakesFile: true, Usage: "check the tour in the JSON report `FILE`, in place of the one annotated in INPUT"},
			&cli.StringFlag{Category: inputHeading, Name: "proof", TakesFile: true, Usage: "check the proof in `FILE`, and that it shows the bound which the tour claims"},
			reportFlag(),
		}),
		Action: verify,
	}
}

// verifyReport has the verdict's fields only when Valid.
type verifyReport struct {
	Valid  bool   `json:"valid"`
	Reason string `json:"reason,omitempty"`
	*graphtsp.Verdict
}

func verify(c *cli.Context) error {
	given := func(flag string, value bool) bool { return c.IsSet(flag) && c.Bool(flag) == value }
	opts := graphtsp.VerifyOptions{
		ObeyTurnRestrictions: given("turn-restrictions", true),
		ObeyPrivate:          given("allow-private", false),
		ObeyDirections:       given("undirected", false),
	}
	var err error
	opts.Travel, err = travelOf(c)
	if err != nil {
		return err
	}
	opts.Report, err = optionalFile(c, "tour-report")
	if err != nil {
		return err
	}
	opts.Proof, err = optionalFile(c, "proof")
	if err != nil {
		return err
	}
	m, err := loadQuietly(c)
	if err != nil {
		return err
	}
	if err := addAvoided(c, m, &opts.Travel); err != nil {
		return err
	}
	verdict, rejection := m.Verify(c.Context, opts)
	report := verifyReport{Valid: rejection == nil, Verdict: verdict}
	switch {
	case rejection == nil:
		sayVerdict(c, verdict)
	case errors.Is(rejection, graphtsp.ErrRejected):
		report.Reason = withFlags(rejection.Error())
	default:
		return rejection
	}
	out := results{c: c}
	if err := out.addReport(report); err != nil {
		return err
	}
	return errors.Join(rejection, out.write())
}

func optionalFile(c *cli.Context, flag string) (*formats.Source, error) {
	if !c.IsSet(flag) {
		return nil, nil
	}
	src, err := readFlagFile(c, flag, limits.DecompressedBytes)
	return &src, err
}

func sayVerdict(c *cli.Context, v *graphtsp.Verdict) {
	stops, name := count(v.Stops, "stop"), costName(v.CostAttribute)
	tour, these := "tour of "+stops, "tour of these "+stops
	if v.Streets > 0 {
		tour, these = "walk along "+count(v.Streets, "street"), "walk along these "+count(v.Streets, "street")
	}
	if v.Cost != nil {
		say(c, "valid %s: %s %s", tour, name, brief(*v.Cost))
	}
	if v.Proof == nil {
		return
	}
	if v.Streets > 0 && v.Stops > 0 {
		these += " and through " + stops
	}
	if v.Proof.Start != "" {
		these += " from " + v.Proof.Start
	}
	if v.Proof.End != "" {
		these += " to " + v.Proof.End
	}
	line := "valid proof: no " + these + " has " + name + " below " + brief(v.Proof.LowerBound)
	if v.Proof.Optimal {
		line += ", so this one is optimal"
	}
	if v.Proof.Resolution > 0 {
		line += " to a resolution of " + brief(v.Proof.Resolution)
	}
	say(c, "%s", line)
}
