package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
)

func pointsFlag() cli.Flag {
	return switchFlag(inputHeading, "straight-lines", "use no map: INPUT is a stop list, whose points are joined by straight lines")
}

// pointsOf reads INPUT as a stop list. It serves as the map and as the stops, and is read once.
func pointsOf(c *cli.Context) (*stoplist.List, error) {
	const key = "points"
	if list, known := c.App.Metadata[key].(*stoplist.List); known {
		return list, nil
	}
	path := cmp.Or(c.Args().First(), c.String("stops-file"))
	if path == "" || c.NArg() > 1 {
		return nil, usage("--straight-lines takes one stop list as INPUT, and no map")
	}
	list, _, err := readList(c, path)
	if err == nil {
		c.App.Metadata[key] = list
	}
	return list, err
}

func loadPoints(c *cli.Context) (*graphtsp.Map, error) {
	list, err := pointsOf(c)
	if err != nil {
		return nil, err
	}
	return graphtsp.FromPoints(list)
}

// pointsAreStops reports whether no flag picks among the points.
func pointsAreStops(c *cli.Context) bool {
	return c.Bool("straight-lines") && !anySet(c, "stops", "stop", "stops-where", "random-stops") && (c.NArg() == 0 || !c.IsSet("stops-file"))
}

// defaultToItinerary prints the tour of bare points as a table, since they have no graph file to annotate.
func defaultToItinerary(c *cli.Context) {
	if c.Bool("straight-lines") && !anySet(c, "output", "to", "tour", "report", "group-by") {
		// The flags exist and take any text.
		_ = c.Set("tour", standardStream)
		_ = c.Set("to", "csv")
	}
}
