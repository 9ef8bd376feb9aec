package server

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/internal/export/directions"
)

// OSRM's directions.
type (
	osrmStep struct {
		totals
		Name          string         `json:"name"`
		Ref           string         `json:"ref,omitempty"`
		Destinations  string         `json:"destinations,omitempty"`
		RotaryName    string         `json:"rotary_name,omitempty"`
		DrivingSide   string         `json:"driving_side"`
		Mode          string         `json:"mode"`
		Geometry      any            `json:"geometry"`
		Maneuver      maneuver       `json:"maneuver"`
		Intersections []intersection `json:"intersections"`
	}
	maneuver struct {
		Type          directions.Kind      `json:"type"`
		Modifier      directions.Direction `json:"modifier,omitempty"`
		Exit          int                  `json:"exit,omitempty"`
		Location      [2]float64           `json:"location"`
		BearingBefore int                  `json:"bearing_before"`
		BearingAfter  int                  `json:"bearing_after"`
	}
	// intersection lists only the roads that the walk itself takes.
	intersection struct {
		Location [2]float64 `json:"location"`
		Bearings []int      `json:"bearings"`
		Entry    []bool     `json:"entry"`
		In       *int       `json:"in,omitempty"`
		Out      *int       `json:"out,omitempty"`
	}
)

func (w *routeWriter) step(s *directions.Step) osrmStep {
	var weight float64
	for _, step := range s.Walk {
		weight += w.weight(step)
	}
	degrees := func(bearing float64) int { return int(math.Round(bearing)) % 360 }
	m := maneuver{Type: s.Kind, Modifier: s.Direction, Exit: s.Exit, Location: position(s.Line[0]), BearingBefore: degrees(s.Before), BearingAfter: degrees(s.After)}
	switch {
	case s.Kind == directions.Depart: // its modifier would be the side on which the start lies
		m.Modifier = ""
	case s.Kind == directions.Go:
		m.Type, m.Modifier = directions.Continue, directions.Straight
	case s.Ring != "":
		m.Type = "rotary"
	}
	return osrmStep{
		totals: totalsOf(s.Travel, significant(weight)), Name: s.Name, Ref: strings.ReplaceAll(s.Ref, ";", "; "), Destinations: strings.ReplaceAll(s.Towards, ";", ", "),
		RotaryName: s.Ring, DrivingSide: w.DrivingSide, Mode: cmp.Or(string(s.Carrier), modes[w.Report.Rules.Profile], "driving"),
		Geometry: w.geometry(s.Line), Maneuver: m, Intersections: []intersection{m.intersection()},
	}
}

var modes = map[string]string{"bicycle": "cycling", "foot": "walking"}

func (m maneuver) intersection() intersection {
	at := intersection{Location: m.Location}
	if m.Type != "depart" {
		at.Bearings, at.Entry, at.In = []int{(m.BearingBefore + 180) % 360}, []bool{false}, new(int)
	}
	if out := len(at.Bearings); m.Type != "arrive" {
		at.Bearings, at.Entry, at.Out = append(at.Bearings, m.BearingAfter), append(at.Entry, true), &out
	}
	return at
}

// summary names the two streets on which a leg stays longest, in the order of travel.
func summary(steps []directions.Step) string {
	metres := map[string]float64{}
	var names []string
	for _, s := range steps {
		if _, seen := metres[s.Street()]; !seen && s.Street() != "" {
			names = append(names, s.Street())
		}
		metres[s.Street()] += s.Distance
	}
	longest := slices.SortedStableFunc(slices.Values(names), func(a, b string) int { return cmp.Compare(metres[b], metres[a]) })
	longest = longest[:min(2, len(longest))]
	return strings.Join(slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(longest, name) }), ", ")
}
