package main

import (
	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/limits"
)

func avoidFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: costHeading, Name: "avoid", TakesFile: true, Usage: "close the roads that the polygons in `FILE` cover, and those that its lines cross or follow"},
		&cli.StringSliceFlag{Category: costHeading, Name: "avoid-where", KeepSpace: true, Usage: "close the edges that have `ATTR[=VALUE]`, such as toll=yes; may be repeated"},
	}
}

// addAvoided reads the roads to avoid, whose shapes are carried into the map's coordinates.
func addAvoided(c *cli.Context, m *graphtsp.Map, travel *graphtsp.Travel) error {
	if !anySet(c, "avoid", "avoid-where") {
		return nil
	}
	travel.Avoid = &graphtsp.Avoid{}
	if c.IsSet("avoid") {
		src, err := readFlagFile(c, "avoid", limits.StopListBytes)
		if err != nil {
			return err
		}
		travel.Avoid, err = m.ReadAvoid(c.Context, src)
		if err != nil {
			return err
		}
	}
	travel.Avoid.Where = c.StringSlice("avoid-where")
	return nil
}
