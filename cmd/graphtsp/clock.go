package main

import (
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/syntax/daytime"
)

const clockHeading = "Clock"

func clockFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: clockHeading, Name: "depart", Usage: "leave at `TIME`, such as 08:00 or \"2026-03-02 08:00\", and keep the stop list's service, earliest and latest"},
		&cli.StringFlag{Category: clockHeading, Name: "service", Usage: "stay for `DURATION`, such as 5m, at each stop but the start, where the list gives none"},
		&cli.StringFlag{Category: clockHeading, Name: "time-attribute", DefaultText: "time or travel_time", Usage: "take the edges' seconds from the attribute `ATTR`"},
		&cli.StringFlag{Category: clockHeading, Name: "speed", Usage: "take times from the edges' lengths and a `SPEED`, such as 25km/h"},
		switchFlag(clockHeading, "allow-late", "if no order keeps every window, write the least late tour found"),
	}
}

// clockOf returns nil without --depart.
func clockOf(c *cli.Context) (*graphtsp.Clock, error) {
	if !c.IsSet("depart") {
		for _, name := range []string{"service", "time-attribute", "speed", "allow-late"} {
			if c.IsSet(name) {
				return nil, usage("--%s needs a clock; add --depart, as in --depart 08:00", name)
			}
		}
		return nil, nil
	}
	depart, err := daytime.Parse(c.String("depart"))
	if err != nil {
		return nil, usage("--depart cannot be %q: %v", c.String("depart"), err)
	}
	clock := &graphtsp.Clock{Depart: depart.Join(), TimeAttribute: c.String("time-attribute"), AllowLate: c.Bool("allow-late")}
	if c.IsSet("service") {
		clock.Service, err = daytime.ParseDuration(c.String("service"))
		if err != nil {
			return nil, usage("--service cannot be %q: %v", c.String("service"), err)
		}
	}
	if c.IsSet("speed") {
		clock.Speed, err = daytime.ParseSpeed(c.String("speed"))
		if err != nil {
			return nil, usage("--speed cannot be %q: %v", c.String("speed"), err)
		}
	}
	return clock, nil
}

// datedDeparture is zero unless --depart has a date. The map is then read for it at once, and not a second time.
func datedDeparture(c *cli.Context) time.Time {
	if !c.IsSet("depart") {
		return time.Time{}
	}
	depart, err := daytime.Parse(c.String("depart"))
	if err != nil || depart.Date.IsZero() {
		return time.Time{}
	}
	return depart.Join()
}
