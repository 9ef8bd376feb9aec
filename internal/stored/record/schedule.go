package record

import (
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

const (
	scheduleAttr = formats.Prefix + "schedule"   // for each visit: arrive, begin, leave and late
	timesAttr    = formats.Prefix + "stop_times" // in visiting order: the ClockFields, as they were given
)

// ClockFields are the columns of a stop list that count when a tour has a clock.
var ClockFields = []string{"service", "earliest", "latest"}

func encodeSchedule(t *graph.Tour, a *formats.Annotations) {
	if t.Schedule == nil {
		return
	}
	a.Graph.Add(scheduleAttr, graph.JSON).Set(0, list(t.Schedule, func(t graph.Times) string {
		return list([]float64{t.Arrive, t.Begin, t.Leave, t.Late}, Number)
	}))
	a.Graph.Add(timesAttr, graph.JSON).Set(0, list(t.Stops, func(s graph.Stop) string {
		cells := make([]string, len(ClockFields))
		for _, f := range s.Fields {
			if i := slices.Index(ClockFields, sheet.Key(f.Name)); i >= 0 && f.Value != "" {
				cells[i] = f.Value
			}
		}
		return list(cells, marshal[string])
	}))
}

func decodeSchedule(t *graph.Tour, a *formats.Annotations) error {
	if a.Graph.Column(scheduleAttr).Count()+a.Graph.Column(timesAttr).Count() == 0 {
		return nil
	}
	var visits [][4]float64
	if err := graphValue(a, scheduleAttr, &visits); err != nil {
		return err
	}
	t.Schedule = []graph.Times{}
	for _, v := range visits {
		t.Schedule = append(t.Schedule, graph.Times{Arrive: v[0], Begin: v[1], Leave: v[2], Late: v[3]})
	}
	var cells [][3]string
	if err := graphValue(a, timesAttr, &cells); err != nil || len(cells) != len(t.Stops) {
		return fmt.Errorf("%s does not have the times of the %d stops that are marked", timesAttr, len(t.Stops))
	}
	for i := range t.Stops {
		for j, name := range ClockFields {
			t.Stops[i].Fields = append(t.Stops[i].Fields, graph.Field{Name: name, Value: cells[i][j]})
		}
	}
	return nil
}
