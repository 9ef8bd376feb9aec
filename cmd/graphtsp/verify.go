package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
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
	var opts graphtsp.VerifyOptions
	var err error
	if opts.Travel, err = travelOf(c); err != nil {
		return err
	}
	if opts.Report, err = optionalFile(c, "tour-report"); err != nil {
		return err
	}
	m, err := loadQuietly(c)
	if err != nil {
		return err
	}
	verdict, rejection := m.Verify(c.Context, opts)
	report := verifyReport{Valid: rejection == nil, Verdict: verdict}
	switch {
	case rejection == nil:
		say(c, "%s", verdictLine(verdict))
	case errors.Is(rejection, graphtsp.ErrRejected):
		report.Reason = rejection.Error()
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
	src, err := readFlagFile(c, flag)
	return &src, err
}

func verdictLine(v *graphtsp.Verdict) string {
	return "valid tour of " + count(v.Stops, "stop") + ": " + costName(v.CostAttribute) + " " + brief(v.Cost)
}
