package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

func matrixCommand() *cli.Command {
	return &cli.Command{
		Name:  "matrix",
		Usage: "write the costs from each stop to each, as TSPLIB or CSV",
		Description: `Examples:
  graphtsp matrix city.osm.pbf --stops-file stops.csv --cost time -o seconds.csv
  graphtsp matrix streets.graphml --random-stops 100 > stops.atsp`,
		Flags: slices.Concat(inputFlags(), travelFlags(), stopFlags(), []cli.Flag{
			outputFlag("write to `FILE`, as CSV if it ends in .csv; may be repeated"),
			&cli.StringFlag{Category: outputHeading, Name: "to", DefaultText: "tsplib", Usage: "write `FORMAT`, tsplib or csv, whatever the extension"},
		}),
		Action: matrix,
	}
}

func matrix(c *cli.Context) error {
	req, err := requestOf(c)
	if err = cmp.Or(err, oneOf(c, "to", "tsplib", "csv"), checkDestinations(c, outputPaths(c))); err != nil {
		return err
	}
	m, err := loadInput(c)
	if err != nil {
		return err
	}
	if err := addNamedStops(c, m, &req); err != nil {
		return err
	}
	costs, err := m.Matrix(c.Context, req)
	if err != nil {
		return err
	}
	out := results{c: c}
	out.warn(costs.Warnings)
	for _, path := range outputPaths(c) {
		if cmp.Or(c.String("to"), strings.TrimPrefix(strings.ToLower(filepath.Ext(unpack.PlainName(path))), ".")) == "csv" {
			out.add(path, costs.CSV().Data)
			continue
		}
		file, err := costs.TSPLIB()
		if err != nil {
			return err
		}
		out.warn(file.Warnings)
		out.add(path, file.Data)
	}
	return out.write()
}
