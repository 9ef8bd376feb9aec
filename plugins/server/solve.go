package server

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// solveAnswer is the command's report, with what else the query asks for.
type solveAnswer struct {
	graphtsp.Report
	Unit string `json:"unit,omitempty"`
	// Failed has the reason for each skipped stop, and TourWarnings the warnings that are neither those nor the map's.
	Failed       []failedStop `json:"failed,omitempty"`
	TourWarnings []string     `json:"tour_warnings"`
	// LegStarts has the index in Geometry of each leg's first point.
	Geometry   *lineString          `json:"geometry,omitempty"`
	LegStarts  []int                `json:"leg_starts,omitempty"`
	Directions *graphtsp.Directions `json:"directions,omitempty"`
	Files      map[string][]byte    `json:"files,omitempty"`
	Proof      []byte               `json:"proof,omitempty"`
}

// solving is one POST /solve.
type solving struct {
	*solveQuery
	server *server
	m      *graphtsp.Map
	words  wording
}

func (s *server) solveJSON(r request) (any, error) {
	q, err := s.parseSolve(r.body)
	if err != nil {
		return nil, err
	}
	m, err := s.mapFor(r.Context(), q)
	if err != nil {
		return nil, err
	}
	req, err := s.requestOf(r.Context(), m, q)
	if err != nil {
		return nil, err
	}
	job := solving{q, s, m, r.wording}
	if q.GroupBy != "" {
		return job.answerGroups(r.Context(), req)
	}
	return job.answer(r.Context(), graphtsp.Group{Request: req}, q.timeLimit(s.TimeLimit))
}

// answerGroups gives each tour an equal share of the time that is left.
func (s solving) answerGroups(ctx context.Context, req graphtsp.Request) (any, error) {
	groups, err := req.GroupBy(s.GroupBy)
	if err != nil {
		return nil, err
	}
	deadline, tours := time.Now().Add(s.timeLimit(s.server.TimeLimit)), make([]*solveAnswer, len(groups))
	for i, group := range groups {
		tours[i], err = s.answer(ctx, group, time.Until(deadline)/time.Duration(len(groups)-i))
		if err != nil {
			return nil, err
		}
	}
	return map[string]any{"group_by": s.GroupBy, "tours": tours}, nil
}

// answer solves until the limit, or until the client leaves.
func (s solving) answer(ctx context.Context, group graphtsp.Group, limit time.Duration) (*solveAnswer, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	solution, failed, err := s.solveTheRest(ctx, group.Request)
	if err != nil {
		return nil, err
	}
	report := &solution.Report
	report.Group = group.Value
	for _, f := range failed {
		report.Skipped, report.Warnings = append(report.Skipped, f.ID), append(report.Warnings, skipWarning(f.ID)+f.Reason)
	}
	unreachable, others := splitSkipped(solution, s.words)
	a := &solveAnswer{Report: *report, Unit: unitOf(report), Failed: append(failed, unreachable...), TourWarnings: others, Proof: solution.Proof}
	a.Warnings = s.words.all(a.Warnings)
	if s.Geometry {
		var walk itinerary.Travel
		for _, leg := range itinerary.New(solution.Graph(), solution.Tour).Legs {
			a.LegStarts = append(a.LegStarts, max(len(walk.Line)-1, 0))
			walk.Add(leg.Travel)
		}
		a.Geometry = lineStringOf(walk.Line)
	}
	if s.Directions {
		a.Directions = solution.Directions(s.Units)
	}
	return a, s.addFiles(a, solution)
}

// solveTheRest leaves out the stops that an error names, if the query allows that, for as long as any are left.
func (s solving) solveTheRest(ctx context.Context, req graphtsp.Request) (solution *graphtsp.Solution, failed []failedStop, err error) {
	for {
		solution, err = s.server.search(s.m, ctx, req)
		if err == nil || !s.SkipFailed || req.Stops.List == nil {
			return solution, failed, err
		}
		failed = append(failed, failedStops(err, s.words)...)
		fails := func(id string) bool {
			return slices.ContainsFunc(failed, func(f failedStop) bool { return f.ID == id })
		}
		rest := *req.Stops.List
		rest.Stops = slices.DeleteFunc(slices.Clone(rest.Stops), func(stop stoplist.Stop) bool { return fails(stop.ID) })
		// Of stops whose windows conflict, it is for the user to say which gives way.
		conflict := req.Clock != nil && !errors.Is(err, graphtsp.ErrInput)
		if conflict || len(rest.Stops) == 0 || len(rest.Stops) == len(req.Stops.List.Stops) {
			refused := refusalOf(err, s.words)
			refused.Failed = failed
			return nil, nil, refused
		}
		req.Stops.List = &rest
		req.Open = req.Open || fails(req.End)
		for _, end := range []*string{&req.Start, &req.End, &req.Last} {
			if fails(*end) {
				*end = ""
			}
		}
	}
}

// skipWarning is how the library's warning about a skipped stop begins.
func skipWarning(id string) string { return fmt.Sprint("skipped: ", fault.StopFailure{ID: id}) }

// splitSkipped tells the reasons for the stops that the library skipped from its other warnings.
func splitSkipped(solution *graphtsp.Solution, words wording) (skipped []failedStop, others []string) {
	others = words.all(solution.Warnings)
	for _, id := range solution.Report.Skipped {
		prefix := skipWarning(id)
		i := slices.IndexFunc(others, func(warning string) bool { return strings.HasPrefix(warning, prefix) })
		if i >= 0 {
			skipped = append(skipped, failedStop{id, others[i][len(prefix):]})
			others = slices.Delete(others, i, i+1)
		}
	}
	return skipped, others
}

func (s solving) addFiles(a *solveAnswer, solution *graphtsp.Solution) error {
	a.Files = map[string][]byte{}
	for _, extension := range s.Files {
		file, err := solution.TourFile(graphtsp.TourOptions{Extension: extension, Title: s.Title, Route: s.GPXRoute, Units: s.Units})
		if err != nil {
			return err
		}
		warnings := s.words.all(file.Warnings)
		a.Files[extension], a.Warnings, a.TourWarnings = file.Data, append(a.Warnings, warnings...), append(a.TourWarnings, warnings...)
	}
	return nil
}

// unitOf names the cost's unit on an OpenStreetMap map. Other inputs have their own.
func unitOf(r *graphtsp.Report) string {
	if r.Rules.Profile == "" {
		return ""
	}
	return map[string]string{"length": "m", "time": "s"}[r.CostAttribute]
}
