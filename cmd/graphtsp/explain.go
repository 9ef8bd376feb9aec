package main

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/fileio/output"
)

func explainCommand() *cli.Command {
	return &cli.Command{
		Name:  "explain",
		Usage: "show the stages of the Marx-Pilipczuk-Pilipczuk algorithm on a planar instance, as figures and pictures",
		Description: `It finds the shortest closed tour and takes it through the paper's proof. As in the paper, stops
lie on nodes and there are no turn rules. The shortest paths between the stops must form a planar graph.

Examples:
  graphtsp explain streets.graphml --random-stops 8 --pictures stages
  graphtsp explain net.gv --stops all --report -`,
		Flags: slices.Concat(inputFlags(), travelFlags(), stopFlags(), []cli.Flag{
			&cli.StringFlag{Category: searchHeading, Name: "time-limit", Value: "60s", Usage: "give up after `TIME`, of which the search for the tour may take half; 0 is no limit"},
			&cli.StringFlag{Category: outputHeading, Name: "pictures", Aliases: []string{"o"}, TakesFile: true, Usage: "write an SVG picture of each stage into the folder `DIR`"},
			reportFlag(),
		}),
		Action: explain,
	}
}

func explain(c *cli.Context) error {
	req, err := requestOf(c)
	if err != nil {
		return err
	}
	limit, err := parseTime(c.String("time-limit"))
	if err != nil {
		return err
	}
	if limit > 0 {
		var cancel context.CancelFunc
		c.Context, cancel = context.WithTimeout(c.Context, limit)
		defer cancel()
	}
	if folder := c.String("pictures"); c.IsSet("pictures") && (folder == "" || folder == standardStream) {
		return usage("--pictures names a folder, which gets one file for each stage")
	}
	m, err := loadQuietly(c)
	if err != nil {
		return err
	}
	if err := addNamedStops(c, m, &req); err != nil {
		return err
	}
	x, err := m.Explain(c.Context, req)
	if err != nil {
		return err
	}
	out := results{c: c}
	out.warn(x.Report.Warnings)
	if c.String("report") != standardStream {
		out.add(standardStream, []byte(explainText(x.Report)))
	}
	if err := addStagePictures(&out, x); err != nil {
		return err
	}
	if err := out.addReport(x.Report); err != nil {
		return err
	}
	return out.write()
}

func addStagePictures(out *results, x *graphtsp.Explanation) error {
	folder := out.c.String("pictures")
	if folder == "" {
		return nil
	}
	pictures, err := x.Pictures(out.c.Context)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return output.Failure(folder, err)
	}
	for _, name := range slices.Sorted(maps.Keys(pictures)) {
		out.add(filepath.Join(folder, name+".svg"), pictures[name])
	}
	return nil
}
