package graphtsp

import (
	"context"
	"time"

	"github.com/graphtsp/graphtsp/internal/clock"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/syntax/daytime"
)

// Clock gives a tour a schedule, and makes the fields service, earliest and latest of the listed stops count.
// The cost stays that of the travel, and each leg the cheapest path: of equal ones, the quickest.
type Clock struct {
	// Depart is taken as its own clock shows it. In the years 0 and 1, as from time.Parse("15:04", "08:00"), it has
	// no date. With a date, conditional restrictions on OpenStreetMap count as they stand at that moment.
	Depart time.Time
	// Service is the time at each stop but the start, where the list gives none.
	Service time.Duration
	// TimeAttribute names the edge attribute that holds seconds, or else Speed, in km/h, turns lengths
	// in metres into times. With neither they are the map's own, such as time or travel_time.
	TimeAttribute string
	Speed         float64
	// AllowLate returns the least late tour found, as Feasible, if none keeps every window.
	AllowLate bool
}

// at returns the map as it stands at a clock's departure.
func (m *Map) at(ctx context.Context, c *Clock) (*Map, error) {
	if c == nil || !m.isOSM() || daytime.Split(c.Depart).Date.IsZero() {
		return m, nil
	}
	osm := m.options.OSM
	osm.Depart = daytime.Split(c.Depart).Join()
	return m.WithOSM(ctx, osm)
}

// startClock notes a request's clock in the rules, and makes the placed request keep it.
func (n *network) startClock(req Request, placed *query.Request) (warnings []string, err error) {
	if req.Clock == nil {
		return clock.Unused(req.Stops.List), nil
	}
	r := &n.rules
	r.Depart, r.Service = daytime.Split(req.Clock.Depart).String(), req.Clock.Service.Seconds()
	r.TimeAttribute, r.Speed, r.AllowLate = req.Clock.TimeAttribute, req.Clock.Speed, req.Clock.AllowLate
	c, err := clock.New(n.Graph, n.m.source.Name, n.rules)
	if err != nil {
		return nil, err
	}
	warnings, err = c.CheckList(req.Stops.List, req.Stops.ListName, req.KeepOrder)
	if err != nil {
		return nil, err
	}
	n.day, err = c.Prepare(placed, req.Stops.List)
	return warnings, err
}
