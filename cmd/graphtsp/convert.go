package main

import (
	"slices"

	"github.com/urfave/cli/v2"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:  "convert",
		Usage: "write a graph in another format, with ids, attributes, coordinates and geometry kept",
		Description: `There is one warning for each kind of thing that the new format cannot hold.

Examples:
  graphtsp convert streets.graphml -o streets.gv -o streets.geojson
  graphtsp convert city.osm.pbf --profile bicycle --to graphml > bicycle.graphml`,
		Flags: slices.Concat(inputFlags(), outputFlags("the graph"), []cli.Flag{
			&cli.StringFlag{Category: layerHeading, Name: "cost", Usage: "share the cost `PROPERTY` by length among the pieces of a line"},
		}),
		Action: convert,
	}
}

func convert(c *cli.Context) error {
	if !anySet(c, "output", "to") {
		return usage("name the new format with --to FORMAT or -o FILE")
	}
	m, err := loadInput(c)
	if err != nil {
		return err
	}
	graphs, err := graphOutputs(c, m)
	if err != nil {
		return err
	}
	for i := range graphs {
		graphs[i].options.Cost = c.String("cost")
	}
	out := results{c: c}
	if err := out.addGraphs(graphs, m.Convert); err != nil {
		return err
	}
	return out.write()
}
