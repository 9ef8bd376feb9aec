package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// listFlags are the flags that readStopList reads.
func listFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: stopHeading, Name: "stops-file", TakesFile: true, Usage: "visit the stops in `FILE`: CSV, .xlsx, node ids, a GIS layer, KML, GPX or an Overpass answer"},
		&cli.StringFlag{Category: stopHeading, Name: "stops-layer", Usage: "take the stops from the sheet, layer or folder `NAME`"},
		&cli.StringSliceFlag{Category: stopHeading, Name: "stops-columns", KeepSpace: true, Usage: "say what the stop list's columns mean, as in `id=Kunde,lat=Breite,lon=Laenge`"},
	}
}

func readStopList(c *cli.Context, stops *graphtsp.Stops) (err error) {
	path := c.String("stops-file")
	switch {
	case pointsAreStops(c):
		stops.ListName = cmp.Or(c.Args().First(), path)
		stops.List, err = pointsOf(c)
	case path == standardStream && c.Args().First() == standardStream:
		err = usage("INPUT and --stops-file cannot both be standard input")
	case c.IsSet("stops-file") && (c.NArg() > 0 || !c.Bool("straight-lines")):
		stops.List, stops.ListName, err = readList(c, path)
	case anySet(c, "stops-layer", "stops-columns") && !c.Bool("straight-lines"):
		err = usage("--stops-layer and --stops-columns need --stops-file")
	}
	return err
}

// readList returns a stop list, and what messages call it.
func readList(c *cli.Context, path string) (*stoplist.List, string, error) {
	opts, err := listOptions(c)
	if err != nil {
		return nil, "", err
	}
	limit := limits.StopListBytes
	if slices.Contains([]string{".gpkg", ".zip"}, strings.ToLower(filepath.Ext(unpack.PlainName(path)))) {
		limit = limits.DecompressedBytes // The roads may be in the same file.
	}
	src, err := readSource(c, path, limit)
	if err != nil {
		return nil, "", err
	}
	list, err := stoplist.ReadWith(c.Context, src, opts)
	return list, src.Name, err
}

func listOptions(c *cli.Context) (stoplist.Options, error) {
	opts := stoplist.Options{Layer: c.String("stops-layer"), Columns: map[string]string{}}
	for _, list := range c.StringSlice("stops-columns") {
		last := ""
		for part := range strings.SplitSeq(list, ",") {
			meaning, name, isPair := strings.Cut(part, "=")
			meaning, name = strings.TrimSpace(meaning), strings.TrimSpace(name)
			switch {
			case !isPair && last != "":
				opts.Columns[last] += "," + part // A column's name may hold a comma.
			case meaning == "" || name == "":
				return opts, usage("--stops-columns takes MEANING=COLUMN, as in id=Kunde,lat=Breite,lon=Laenge, not %q", part)
			case opts.Columns[meaning] != "":
				return opts, usage("--stops-columns names two columns for %s", meaning)
			default:
				opts.Columns[meaning], last = name, meaning
			}
		}
	}
	return opts, nil
}
