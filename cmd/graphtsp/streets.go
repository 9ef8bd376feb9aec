package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/limits"
)

const streetHeading = "Streets to cover"

func streetFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: streetHeading, Name: "streets", Usage: "with `all`, travel every edge"},
		&cli.StringFlag{Category: streetHeading, Name: "streets-where", Usage: "travel the edges that have `ATTR[=VALUE]`"},
		&cli.StringFlag{Category: streetHeading, Name: "streets-file", TakesFile: true, Usage: "travel the streets in `FILE`: a table with source and target, edge or way, or polygons round them"},
		switchFlag(streetHeading, "each-direction", "travel a two-way street both ways"),
	}
}

// streetsOf is nil unless a flag chooses streets.
func streetsOf(c *cli.Context, m *graphtsp.Map) (*graphtsp.Streets, error) {
	switch {
	case c.IsSet("streets") && !strings.EqualFold(c.String("streets"), "all"):
		return nil, usage("--streets takes only all, not %q; choose some with --streets-where or --streets-file", c.String("streets"))
	case anySet(c, "streets", "streets-where", "streets-file"):
	case c.Bool("each-direction"):
		return nil, usage("--each-direction needs --streets, --streets-where or --streets-file")
	default:
		return nil, nil
	}
	streets := &graphtsp.Streets{}
	if c.IsSet("streets-file") {
		src, err := readFlagFile(c, "streets-file", limits.StopListBytes)
		if err != nil {
			return nil, err
		}
		streets, err = m.ReadStreets(c.Context, src)
		if err != nil {
			return nil, err
		}
	}
	streets.All, streets.Where, streets.EachDirection = c.IsSet("streets"), c.String("streets-where"), c.Bool("each-direction")
	return streets, nil
}
