package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
)

// travelFlags are the flags that travelOf reads.
func travelFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.StringFlag{Category: costHeading, Name: "cost", DefaultText: "cost, length or distance", Usage: "take costs from the edge attribute `ATTR`; OpenStreetMap has length and time"},
		switchFlag(costHeading, "unit-cost", "let every edge cost 1"),
		switchFlag(costHeading, "undirected", "travel one-way edges in both directions"),
		&cli.StringFlag{Category: costHeading, Name: "u-turns", DefaultText: "stops for cars on OpenStreetMap, else anywhere", Usage: "allow U-turns at `PLACES`: anywhere, stops or dead-ends"},
		&cli.StringFlag{Category: costHeading, Name: "curb", DefaultText: "either", Usage: "arrive at each stop of a two-way street with it on this `SIDE`: right or left"},
	}, avoidFlags()...)
}

func travelOf(c *cli.Context) (graphtsp.Travel, error) {
	travel := graphtsp.Travel{Cost: c.String("cost"), UnitCost: c.Bool("unit-cost"), Undirected: c.Bool("undirected"), UTurns: graphtsp.UTurns(c.String("u-turns"))}
	travel.Curb = graphtsp.Curb(strings.ToLower(c.String("curb")))
	return travel, cmp.Or(travel.UTurns.Validate(), travel.Curb.Validate())
}

// stopFlags are the flags that requestOf reads, besides travelFlags.
func stopFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.StringSliceFlag{Category: stopHeading, Name: "stops", KeepSpace: true, Usage: "visit the nodes with the ids `A,B,C`, or all"},
		&cli.StringSliceFlag{Category: stopHeading, Name: "stop", KeepSpace: true, Usage: "visit the node `ID`, which is never split at commas; may be repeated"},
		&cli.StringFlag{Category: stopHeading, Name: "stops-where", Usage: "visit the nodes that have `ATTR[=VALUE]`"},
		&cli.IntFlag{Category: stopHeading, Name: "random-stops", DefaultText: "none", Usage: "visit `N` nodes of the largest strong component, drawn by --seed"},
		switchFlag(stopHeading, "skip-unreachable", "leave out, and name, the stops that no tour can take in"),
		&cli.Float64Flag{Category: stopHeading, Name: "max-snap", Value: graphtsp.DefaultMaxSnap, Usage: "refuse a stop that lies more than `METRES` from every road"},
		&cli.Uint64Flag{Category: searchHeading, Name: "seed", Usage: "seed the random choices with `N`"},
		&cli.IntFlag{Category: searchHeading, Name: "threads", DefaultText: "all processors", Usage: "work on `N` threads"},
	}, listFlags()...)
}

// requestOf reads the flags that need no map, so that a mistake in them shows before a long load.
func requestOf(c *cli.Context) (req graphtsp.Request, err error) {
	req.Stops = graphtsp.Stops{Where: c.String("stops-where"), Random: c.Int("random-stops"), MaxSnap: c.Float64("max-snap")}
	req.SkipUnreachable, req.KeepOrder = c.Bool("skip-unreachable"), c.Bool("keep-order")
	req.Search = graphtsp.Search{Seed: c.Uint64("seed"), Threads: c.Int("threads")}
	switch {
	case c.IsSet("random-stops") && req.Stops.Random < 1:
		return req, usage("--random-stops must be 1 or more")
	case !(req.Stops.MaxSnap > 0):
		return req, usage("--max-snap must be more than 0")
	}
	req.Travel, err = travelOf(c)
	if err == nil {
		err = readStopList(c, &req.Stops)
	}
	return req, err
}

// addNamedStops reads the flags that need the map, such as those in which a real id wins over a word.
func addNamedStops(c *cli.Context, m *graphtsp.Map, req *graphtsp.Request) error {
	isNode := func(id string) bool {
		_, ok := m.Graph().Lookup(id)
		return ok
	}
	for _, list := range c.StringSlice("stops") {
		if list == "all" && !isNode(list) {
			req.Stops.All = true
			continue
		}
		before := len(req.Stops.Nodes)
		for id := range strings.SplitSeq(list, ",") {
			if !isNode(id) {
				id = strings.TrimSpace(id)
			}
			if id != "" {
				req.Stops.Nodes = append(req.Stops.Nodes, id)
			}
		}
		if len(req.Stops.Nodes) == before {
			return usage("--stops names no stop")
		}
	}
	req.Stops.Nodes = append(req.Stops.Nodes, c.StringSlice("stop")...)
	req.Start, req.End = c.String("start"), c.String("end")
	listed := req.Stops.List != nil && slices.ContainsFunc(req.Stops.List.Stops, func(s stoplist.Stop) bool { return s.ID == req.End })
	if req.End == "any" && !isNode(req.End) && !listed {
		req.End, req.Open = "", true
	}
	return addAvoided(c, m, &req.Travel)
}
