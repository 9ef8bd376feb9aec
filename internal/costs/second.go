package costs

import (
	"math"
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// Second is the figure that goes with a cost: distance where the cost is a time, and else time.
type Second struct {
	// Measure is nil if the map does not tell it.
	Measure    *metric.Measure
	IsDistance bool
	perUnit    float64
}

// Values converts measures to metres or seconds.
func (s Second) Values(measures [][]uint32) (values [][]float64) {
	for _, row := range measures {
		converted := make([]float64, len(row))
		for i, measure := range row {
			converted[i] = float64(measure) / s.perUnit
		}
		values = append(values, converted)
	}
	return values
}

// SecondTo returns the figure that goes with a cost attribute.
func SecondTo(g *graph.Graph, attribute string) Second {
	const centimetres, milliseconds = 100, 1000 // with 32 bits, round the earth and for seven weeks
	s, meter := Second{IsDistance: slices.Contains(itinerary.TimeNames, attribute), perUnit: milliseconds}, itinerary.NewMeter(g)
	if s.IsDistance {
		s.perUnit = centimetres
	}
	read := func(e graph.Edge) (float64, bool) {
		travel, hasDistance, hasTime := meter.Step(graph.Step{Dart: e.Dart(), To: 1})
		if s.IsDistance {
			return travel.Distance, hasDistance
		}
		return travel.Seconds, hasTime
	}
	if g.NumEdges() == 0 {
		return s
	}
	if _, known := read(0); !known {
		return s
	}
	all := sync.OnceValue(func() []uint32 {
		measures := make([]uint32, g.NumEdges())
		for e := range measures {
			value, _ := read(graph.Edge(e))
			measures[e] = uint32(min(math.Round(value*s.perUnit), math.MaxUint32))
		}
		return measures
	})
	s.Measure = &metric.Measure{Of: func(e graph.Edge) uint32 { return all()[e] }}
	return s
}
