package main

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
)

// searchFlags are the flags that readSearch reads.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: searchHeading, Name: "engine", Value: string(graphtsp.EngineAuto), Usage: "solve with `ENGINE`: auto, held-karp, branch-cut, planar or heuristic"},
		&cli.StringFlag{Category: searchHeading, Name: "time-limit", Value: "60s", Usage: "after `TIME`, such as 500ms, 10s or 5m, write the best tour with its bound; 0 is no limit"},
		&cli.StringFlag{Category: searchHeading, Name: "gap", Usage: "stop once the tour is proved within `PERCENT` of the best, such as 0.5%"},
		&cli.StringFlag{Category: searchHeading, Name: "max-memory", Usage: "stop with the best tour and bound when the search would outgrow `SIZE`, such as 500MB or 2GiB"},
		&cli.StringFlag{Category: searchHeading, Name: "nooses", Value: "bounded", Usage: "run the planar engine in `MODE`: bounded, or all for the algorithm as published, which gets to about 16 stops"},
		switchFlag(searchHeading, "enumerate", "with --nooses all, run the paper's stages and list the family even if it must hold every set"),
		&cli.IntFlag{Category: searchHeading, Name: "noose-length", DefaultText: "the theorem's", Usage: "with --nooses all, allow a noose `L` vertices; a short one proves nothing"},
		&cli.IntFlag{Category: searchHeading, Name: "guesses", DefaultText: "the theorem's", Usage: "with --nooses all, guess at most `G` pieces of the tour for a noose"},
	}
}

// readSearch fills in search, and returns the time limit, which is 0 for none.
func readSearch(c *cli.Context, search *graphtsp.Search) (limit time.Duration, err error) {
	search.Engine = graphtsp.Engine(c.String("engine"))
	if c.IsSet("gap") {
		if search.Gap, err = parseGap(c.String("gap")); err != nil {
			return 0, err
		}
	}
	if c.IsSet("max-memory") {
		if search.MaxMemory, err = parseSize(c.String("max-memory")); err != nil {
			return 0, err
		}
	}
	if search.Nooses, err = readNooses(c); err != nil {
		return 0, err
	}
	return parseTime(c.String("time-limit"))
}

// readNooses lets a limit on the family stand for --nooses all.
func readNooses(c *cli.Context) (graphtsp.Nooses, error) {
	n := graphtsp.Nooses{Length: c.Int("noose-length"), Guesses: c.Int("guesses"), LimitGuesses: c.IsSet("guesses"), Enumerate: c.Bool("enumerate")}
	mode := c.String("nooses")
	switch {
	case mode != "bounded" && mode != "all":
		return n, usage("--nooses is bounded or all, not %q", mode)
	case c.IsSet("noose-length") && n.Length < 1:
		return n, usage("--noose-length must be at least 1")
	}
	n.All = mode == "all" || !c.IsSet("nooses") && n != graphtsp.Nooses{}
	return n, nil
}

// parseGap refuses a bare number but 0, since 0.5 could be meant as a half or as half a percent.
func parseGap(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err == nil && percent >= 0 && percent <= 100 && (isPercent || percent == 0) {
		return percent / 100, nil
	}
	return 0, usage("--gap is a percentage with its sign, such as 0.5%%, not %q", text)
}

// parseTime takes a bare number as seconds.
func parseTime(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if _, notBare := strconv.ParseFloat(text, 64); notBare == nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit < 0 {
		return 0, usage("--time-limit is a time such as 500ms, 10s or 5m, or 0 for none, not %q", text)
	}
	return limit, nil
}

func parseSize(text string) (int64, error) {
	units := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12, "k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
		"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
	unit := strings.TrimLeft(text, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	size := number * units[strings.ToLower(strings.TrimSpace(unit))]
	const least = 1e6 // anything less has lost its unit
	if err != nil || size < least && number != 0 || size >= math.MaxInt64 {
		return 0, usage("--max-memory is a size such as 500MB or 2GiB, not %q", text)
	}
	return int64(size), nil
}
