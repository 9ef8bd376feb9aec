package clock

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/solver"
)

// namedStops is how many stops a message names.
const namedStops = 8

// Day is a request with a clock.
type Day struct {
	*Clock
	// Binding means that some stop has a latest time. Otherwise the clock cannot change the order.
	Binding    bool
	fixedStart bool
}

// Prepare makes a request keep time. The list, which has passed CheckList, may be nil.
func (c *Clock) Prepare(r *query.Request, list *stoplist.List) (*Day, error) {
	day := &Day{Clock: c, fixedStart: r.FixedStart}
	// A stop that was named before the list is the same stop as the list's.
	listed := map[string][]graph.Field{}
	for i := 0; list != nil && i < len(list.Stops); i++ {
		listed[idOf(list.Stops[i])] = list.Stops[i].Fields
	}
	for i := range r.Stops {
		stop := &r.Stops[i]
		if stop.Fields == nil && !r.KeepOrder {
			stop.Fields = listed[stop.ID]
		}
		d, err := c.demandOf(stop.Fields, false)
		if err != nil {
			return nil, fault.New(fault.ErrInput, "stop %q: %v", stop.ID, err)
		}
		day.Binding = day.Binding || d.latest < solver.Never
	}
	if day.Binding && len(r.Stops) > limits.WindowStops+2 { // the ends may be listed twice
		return nil, fault.New(fault.ErrInput, "a tour with time windows may have at most %d stops; split the list", limits.WindowStops)
	}
	r.Apart, r.Measure = r.Apart || day.Binding, &metric.Measure{Of: c.of}
	return day, nil
}

// Time gives a tour its schedule. It is for a day that is not Binding.
func (d *Day) Time(tour *graph.Tour) (err error) {
	tour.Schedule, err = d.schedule(tour, d.legTimes(tour), tour.Closed || d.fixedStart)
	if err != nil {
		return err
	}
	return d.failure()
}

// Solve returns the cheapest tour that keeps the windows, with its schedule. If it finds none it
// fails, unless late tours are allowed: with fault.ErrNoTour if there is none, and else with fault.ErrLimit.
func (d *Day) Solve(ctx context.Context, plan *query.Plan, p solver.Problem, opts solver.Options) (solver.Result, *graph.Tour, error) {
	travel, err := plan.Measures(ctx)
	if err == nil {
		err = d.failure()
	}
	if err != nil {
		return solver.Result{}, nil, err
	}
	w, stops := d.windows(plan, travel)
	found, err := solver.SolveWindows(ctx, p, w, opts)
	if err != nil {
		return solver.Result{}, nil, err
	}
	tour, err := plan.Tour(found.Order)
	if err != nil {
		return solver.Result{}, nil, err
	}
	// The legs take the times that the solver counted on, which may differ from their steps' by rounding.
	visits := found.Order[len(found.Order)-len(tour.Stops):]
	legs := make([]int64, len(tour.Legs))
	for i := range legs {
		legs[i] = int64(travel[visits[i]][visits[(i+1)%len(visits)]])
	}
	tour.Schedule, err = d.schedule(tour, legs, tour.Closed || d.fixedStart)
	late := lateVisits(tour, tour.Schedule)
	if err != nil || late == nil {
		return found.Result, tour, err
	}
	if !plan.AnyOrder() {
		found.Conflict = nil // with the order given, the late stops themselves say more
	}
	if !d.allowLate {
		return solver.Result{}, nil, d.refusal(found, stops, late)
	}
	found.Optimal, found.ClosedBy = false, ""
	return found.Result, tour, nil
}

// windows states the plan's clock for the solver, and returns each group's stop. An open tour's depot is the group that has none.
func (d *Day) windows(plan *query.Plan, travel [][]uint32) (w solver.Windows, stops []graph.Stop) {
	var service []int64
	open := plan.Stops(int32(len(plan.Group)-1)) == nil
	for visit, g := range plan.Group {
		if int(g) < len(stops) {
			continue
		}
		here := append(plan.Stops(int32(visit)), graph.Stop{})[0]
		isDepot := open && visit == len(plan.Group)-1 || !open && g == 0
		need, _ := d.demandOf(here.Fields, isDepot || g == 0 && d.fixedStart) // Prepare has read them
		if isDepot {
			w.Depot, need.earliest = g, max(need.earliest, d.depart)
		}
		stops, service = append(stops, here), append(service, need.service)
		w.Earliest, w.Latest = append(w.Earliest, need.earliest), append(w.Latest, need.latest)
	}
	w.Duration = func(from, to int32) int64 { return service[plan.Group[from]] + int64(travel[from][to]) }
	return w, stops
}

// refusal says why there is no tour on time. Late are the visits that the least late tour misses.
func (d *Day) refusal(found solver.WindowsResult, stops []graph.Stop, late []fault.StopFailure) error {
	const remedy = "widen a window, or ask for the least late tour with Clock.AllowLate"
	switch {
	case !found.Impossible && len(stops) > 1:
		return listing(fault.ErrLimit, late, "the search ended before it found a tour that keeps every window, though there may be one; "+
			"allow it more with Context.Deadline, or ask for the least late tour with Clock.AllowLate. In that tour")
	case found.Conflict == nil:
		return listing(fault.ErrNoTour, late, "no tour keeps every window; "+remedy+". In that tour")
	}
	needOf := func(g int32) demand {
		need, _ := d.demandOf(stops[g].Fields, false)
		return need
	}
	slices.SortStableFunc(found.Conflict, func(g, h int32) int { return cmp.Compare(needOf(g).latest, needOf(h).latest) })
	var conflict []fault.StopFailure
	for _, g := range found.Conflict {
		need := needOf(g)
		reason := "has no window, but takes time"
		switch {
		case g == 0 && stops[len(stops)-1].ID != "":
			reason = "is the start, and wants the tour back by " + spell(need.latest)
		case need.latest < solver.Never && need.earliest > 0:
			reason = "wants " + spell(need.earliest) + " to " + spell(need.latest)
		case need.latest < solver.Never:
			reason = "wants " + spell(need.latest) + " at the latest"
		case need.earliest > 0:
			reason = "wants " + spell(need.earliest) + " at the earliest"
		}
		conflict = append(conflict, fault.StopFailure{ID: stops[g].ID, Reason: reason})
	}
	subject := "one of these stops"
	if len(conflict) == 1 {
		subject = "this stop"
	}
	return listing(fault.ErrNoTour, conflict, fmt.Sprintf("no tour keeps every window; %s. After leaving at %s, %s is at least %s late",
		remedy, spell(d.depart), subject, roughly(seconds(found.By))))
}

func listing(kind error, stops []fault.StopFailure, heading string) error {
	if len(stops) > namedStops {
		heading += fmt.Sprintf(" (%d in all)", len(stops))
	}
	return fault.OfStops(kind, slices.Clip(stops[:min(len(stops), namedStops)]), "%s:", heading)
}

func andMore(count int) string {
	if count <= namedStops {
		return ""
	}
	return fmt.Sprintf(" and %d more", count-namedStops)
}
