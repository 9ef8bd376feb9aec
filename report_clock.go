package graphtsp

import (
	"errors"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Schedule has the times of a stop: Arrive, Begin and Leave in seconds after midnight, and Late in seconds.
type Schedule = graph.Times

func (r *Report) addSchedule(times []graph.Times) {
	if times == nil {
		return
	}
	depart, finish := times[0].Arrive, times[len(times)-1].Leave
	r.Depart, r.Finish = &depart, &finish
	for i, t := range times {
		r.Late = numeral.Thousandths(r.Late + t.Late)
		if i < len(r.Stops) {
			r.Stops[i].Schedule = &t
		}
	}
}

// readSchedule gives the report's tour its stops' fields and its schedule. The return of a closed tour has only the totals.
func (r *Report) readSchedule(tour *graph.Tour) error {
	late := r.Late
	for i, stop := range r.Stops {
		for _, name := range slices.Sorted(maps.Keys(stop.Fields)) {
			tour.Stops[i].Fields = append(tour.Stops[i].Fields, graph.Field{Name: name, Value: stop.Fields[name]})
		}
		if stop.Schedule != nil {
			tour.Schedule, late = append(tour.Schedule, *stop.Schedule), late-stop.Schedule.Late
		}
	}
	if tour.Schedule == nil && r.Depart == nil && r.Finish == nil {
		return nil
	}
	if len(tour.Schedule) != len(tour.Stops) || r.Depart == nil || r.Finish == nil {
		return errors.New("a report with a clock needs depart, finish and a schedule for each stop")
	}
	if tour.Closed {
		tour.Schedule, late = append(tour.Schedule, graph.Times{Arrive: *r.Finish, Begin: *r.Finish, Leave: *r.Finish, Late: late}), 0
	}
	if *r.Depart != tour.Schedule[0].Arrive || *r.Finish != tour.Schedule[len(tour.Schedule)-1].Leave || numeral.Thousandths(late) != 0 {
		return errors.New("its depart, finish and late are not those of its stops' schedules")
	}
	return nil
}
