package clock

import (
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/topology"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// travel tells how long edges take. It reads only those that are asked for, since a tour uses little of a map.
type travel struct {
	g    *graph.Graph
	file string
	// attribute holds the seconds. If it is nil they follow from the length and the speed, in km/h.
	attribute *graph.Column
	speed     float64
	meter     itinerary.Meter
	// unknown is an edge that was asked for and has no time, plus one.
	unknown atomic.Int32
}

func newTravel(g *graph.Graph, file string, r record.Rules) (*travel, error) {
	t := &travel{g: g, file: file, speed: r.Speed, meter: itinerary.NewMeter(g)}
	has := func(name string) bool { return g.EdgeAttrs.Column(name).Count() > 0 }
	switch own := slices.IndexFunc(itinerary.TimeNames, has); {
	case r.TimeAttribute != "" && r.Speed != 0:
		return nil, fault.New(fault.ErrUsage, "times come from Clock.TimeAttribute or from Clock.Speed; give only one")
	case !(r.Speed >= 0) || math.IsInf(r.Speed, 0):
		return nil, fault.New(fault.ErrUsage, "Clock.Speed must be above 0")
	case r.TimeAttribute != "" && !has(r.TimeAttribute):
		return nil, fault.At(file, 0, "no edge has the attribute %q that Clock.TimeAttribute names; %s", r.TimeAttribute, attributesOf(g))
	case r.TimeAttribute != "":
		t.attribute = g.EdgeAttrs.Column(r.TimeAttribute)
	case r.Speed > 0 && t.meter.MeasuresShapes() && !t.meter.ToScale:
		return nil, fault.New(fault.ErrUsage, "Clock.Speed needs the edges' lengths in metres, in an attribute called length; or name one that holds seconds with Clock.TimeAttribute; %s", attributesOf(g))
	case r.Speed > 0:
	case own < 0:
		return nil, fault.New(fault.ErrUsage, "the map does not tell how long its edges take; name an attribute that holds seconds with Clock.TimeAttribute, or give a speed with Clock.Speed; %s", attributesOf(g))
	default:
		t.attribute = g.EdgeAttrs.Column(itinerary.TimeNames[own])
	}
	return t, nil
}

func attributesOf(g *graph.Graph) string {
	const most = 12
	var names []string
	for _, c := range g.EdgeAttrs.Columns() {
		names = append(names, c.Name)
	}
	if len(names) == 0 {
		return "the edges have no attributes"
	}
	if len(names) > most {
		names = append(names[:most], "...")
	}
	return "the edges have " + strings.Join(names, ", ")
}

// of returns an edge's milliseconds. Goroutines may call it at once.
func (t *travel) of(e graph.Edge) uint32 {
	whole := graph.Step{Dart: e.Dart(), To: 1}
	seconds, known := itinerary.Share(t.attribute, whole)
	if t.attribute == nil {
		var measured itinerary.Travel
		measured, known, _ = t.meter.Step(whole)
		seconds = measured.Distance * 3.6 / t.speed
	}
	if !known {
		t.unknown.CompareAndSwap(0, int32(e)+1)
	}
	return uint32(min(math.Round(seconds*1000), math.MaxUint32))
}

// along returns a leg's milliseconds.
func (t *travel) along(leg graph.Leg) int64 {
	var total float64
	for _, step := range leg.Steps {
		total += float64(t.of(step.Dart.Edge())) * (step.To - step.From)
	}
	return int64(math.Round(total))
}

// failure is not nil once an edge without a time has been asked for.
func (t *travel) failure() error {
	e := graph.Edge(t.unknown.Load() - 1)
	if e < 0 {
		return nil
	}
	edge := topology.New(t.g).Describe(e.Dart())
	if t.attribute == nil {
		return fault.At(t.file, 0, "%s has no length, which Clock.Speed needs", edge)
	}
	if value, _ := t.attribute.Get(int(e)); value != "" {
		return fault.At(t.file, 0, "%s has the %s %.40q, which is not a number of seconds from 0 up", edge, t.attribute.Name, value)
	}
	return fault.At(t.file, 0, "%s has no %s; give it one, or take times from Clock.TimeAttribute or Clock.Speed", edge, t.attribute.Name)
}
