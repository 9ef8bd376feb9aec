package server

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// OSRM's directions. We give a step wherever the street changes or the walk turns back.
type (
	tripStep struct {
		totals
		Name          string         `json:"name"`
		Mode          string         `json:"mode"`
		Geometry      any            `json:"geometry"`
		Maneuver      maneuver       `json:"maneuver"`
		Intersections []intersection `json:"intersections"`
	}
	maneuver struct {
		Type          string     `json:"type"`
		Modifier      string     `json:"modifier,omitempty"`
		Location      [2]float64 `json:"location"`
		BearingBefore int        `json:"bearing_before"`
		BearingAfter  int        `json:"bearing_after"`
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

func (w tripWriter) steps(leg *itinerary.Leg) []tripStep {
	end := itinerary.Stretch{Travel: itinerary.Travel{Line: leg.Line[len(leg.Line)-1:]}}
	stretches := leg.Stretches
	if len(stretches) == 0 {
		stretches = []itinerary.Stretch{end}
	}
	end.Street = stretches[len(stretches)-1].Street
	mode := cmp.Or(map[string]string{"bicycle": "cycling", "foot": "walking"}[w.Report.Rules.Profile], "driving")
	var steps []tripStep
	var before int
	for i, stretch := range append(slices.Clip(stretches), end) {
		line := stretch.Line
		m := maneuver{Location: position(line[0]), BearingBefore: before, BearingAfter: bearing(line[0], line[min(1, len(line)-1)])}
		switch i {
		case 0:
			m.Type = "depart"
		case len(stretches):
			m.Type = "arrive"
		default:
			m.Type, m.Modifier = turn(m.BearingAfter - before)
		}
		var weight float64
		for _, step := range stretch.Steps {
			weight += w.weight(step)
		}
		steps = append(steps, tripStep{totalsOf(stretch.Travel, significant(weight)), stretch.Street, mode, w.geometry(line), m, []intersection{m.intersection()}})
		if n := len(line); n > 1 {
			before = bearing(line[n-2], line[n-1])
		}
	}
	return steps
}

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

// bearing gives whole degrees clockwise from north, for points that lie close together.
func bearing(from, to graph.Point) int {
	const radians = math.Pi / 180
	angle := math.Atan2((to.X-from.X)*math.Cos(from.Y*radians), to.Y-from.Y) / radians
	return (int(math.Round(angle)) + 360) % 360
}

// turn names a change of bearing, clockwise in degrees.
func turn(change int) (kind, modifier string) {
	const straight, slight, square, sharp = 20, 60, 135, 170
	side := "right"
	if change = (change + 360) % 360; change > 180 {
		side, change = "left", 360-change
	}
	switch {
	case change <= straight:
		return "new name", "straight"
	case change <= slight:
		return "turn", "slight " + side
	case change <= square:
		return "turn", side
	case change <= sharp:
		return "turn", "sharp " + side
	}
	return "continue", "uturn"
}

// summary names the two streets on which a leg stays longest, in the order of travel.
func summary(leg *itinerary.Leg) string {
	metres := map[string]float64{}
	var names []string
	for _, s := range leg.Stretches {
		if _, seen := metres[s.Street]; !seen && s.Street != "" {
			names = append(names, s.Street)
		}
		metres[s.Street] += s.Distance
	}
	longest := slices.SortedStableFunc(slices.Values(names), func(a, b string) int { return cmp.Compare(metres[b], metres[a]) })
	longest = longest[:min(2, len(longest))]
	return strings.Join(slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(longest, name) }), ", ")
}
