package clock

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/units"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/solver"
)

// schedule works out the times of a tour from those of its legs. The first stop may be the start, or one like any other.
func (c *Clock) schedule(tour *graph.Tour, legs []int64, hasStart bool) ([]graph.Times, error) {
	var times []graph.Times
	now, back := c.depart, solver.Never
	for i, stop := range tour.Stops {
		d, err := c.demandOf(stop.Fields, i == 0 && hasStart)
		if err != nil {
			return nil, fmt.Errorf("stop %q: %w", stop.ID, err)
		}
		if i == 0 && tour.Closed {
			back, d.latest = d.latest, solver.Never
		}
		begin := max(now, d.earliest)
		times = append(times, graph.Times{Arrive: seconds(now), Begin: seconds(begin), Leave: seconds(begin + d.service), Late: seconds(max(0, begin-d.latest))})
		if i == len(legs) {
			return times, nil
		}
		if legs[i] >= math.MaxUint32 {
			return nil, fault.New(fault.ErrInput, "the leg from %q takes more than the limit of 49 days; are the times in seconds?", stop.ID)
		}
		now = begin + d.service + legs[i]
	}
	return append(times, graph.Times{Arrive: seconds(now), Begin: seconds(now), Leave: seconds(now), Late: seconds(max(0, now-back))}), nil
}

func (c *Clock) legTimes(tour *graph.Tour) (times []int64) {
	for _, leg := range tour.Legs {
		times = append(times, c.along(leg))
	}
	return times
}

// lateVisits words each visit that is late.
func lateVisits(tour *graph.Tour, times []graph.Times) (late []fault.StopFailure) {
	for i, t := range times {
		if t.Late == 0 {
			continue
		}
		reason := "is " + roughly(t.Late) + " late"
		if i == len(tour.Stops) {
			reason += " on the way back"
		}
		late = append(late, fault.StopFailure{ID: tour.Stops[i%len(tour.Stops)].ID, Reason: reason})
	}
	return late
}

// roughly words some seconds, and never as none.
func roughly(seconds float64) string {
	if seconds < 1 {
		return fmt.Sprintf("%g s", seconds)
	}
	return units.Duration(seconds)
}

// Warnings names the stops that a tour reaches late.
func Warnings(tour *graph.Tour) []string {
	late := lateVisits(tour, tour.Schedule)
	if late == nil {
		return nil
	}
	var words []string
	for _, stop := range late[:min(len(late), namedStops)] {
		words = append(words, stop.String())
	}
	return []string{"the tour misses " + units.Count(len(late), "window") + ": " + strings.Join(words, ", ") + andMore(len(late))}
}

// Carry gives a tour that was converted to another graph the clock of its old rules, if its
// schedule holds there. A format that has lost the edges' times loses the schedule too.
func Carry(g *graph.Graph, tour *graph.Tour, old record.Rules, claim *record.Claim) {
	timed := *claim
	r := &timed.Rules
	r.Depart, r.Service, r.TimeAttribute, r.Speed, r.AllowLate = old.Depart, old.Service, old.TimeAttribute, old.Speed, old.AllowLate
	if Check(g, "", tour, timed) == nil {
		*claim = timed
	} else {
		tour.Schedule = nil
	}
}

// Check holds a stored tour to the clock of its rules, if they have one. A tour without a schedule is checked as if it had the right one.
func Check(g *graph.Graph, file string, tour *graph.Tour, claim record.Claim) error {
	if claim.Rules.Depart == "" && tour.Schedule != nil {
		return errors.New("it has a schedule, but its rules have no departure")
	} else if claim.Rules.Depart == "" {
		return nil
	}
	c, err := New(g, file, claim.Rules)
	if err != nil {
		return err
	}
	legs, stored := c.legTimes(tour), tour.Schedule
	if err := c.failure(); err != nil {
		return err
	}
	if stored != nil && len(stored) != len(legs)+1 {
		return fmt.Errorf("its schedule has %d visits, but it makes %d", len(stored), len(legs)+1)
	}
	for i := 0; i+1 < len(stored); i++ {
		// The search rounds each part of an edge between two stops or junctions to a millisecond.
		claimed, slack := stored[i+1].Arrive-stored[i].Leave, seconds(int64(len(tour.Legs[i].Steps)+len(tour.Stops)))
		if !(math.Abs(claimed-seconds(legs[i])) <= slack) {
			return fmt.Errorf("its schedule gives leg %d %g s, but its edges take %g s", i+1, seconds(fromSeconds(claimed)), seconds(legs[i]))
		}
		legs[i] = max(0, fromSeconds(claimed))
	}
	// An open tour may have begun anywhere, and then its first stop is served like any other.
	times, err := c.schedule(tour, legs, tour.Closed || stored == nil || stored[0].Leave == stored[0].Begin)
	if err != nil {
		return err
	}
	for i, got := range stored {
		if want := times[i]; !same(got, want) {
			return fmt.Errorf("its schedule for stop %q is %s, but should be %s", tour.Stops[i%len(tour.Stops)].ID, describe(got), describe(want))
		}
	}
	late := lateVisits(tour, times)
	switch {
	case late != nil && !c.allowLate:
		return errors.New(late[0].String())
	case late != nil && claim.Status == "optimal":
		return fmt.Errorf("it is called optimal, but %s", late[0])
	}
	return nil
}

func same(a, b graph.Times) bool {
	return max(math.Abs(a.Arrive-b.Arrive), math.Abs(a.Begin-b.Begin), math.Abs(a.Leave-b.Leave), math.Abs(a.Late-b.Late)) < 0.001
}

func describe(t graph.Times) string {
	return fmt.Sprintf("arrive %.10g, begin %.10g, leave %.10g, late %.10g", t.Arrive, t.Begin, t.Leave, t.Late)
}
