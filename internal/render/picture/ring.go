package picture

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
)

const (
	labelRoom    = 170
	labelLetters = 22
	// mostLabels is how many ids fit round the ring.
	mostLabels = 60
)

// ring lays out a tour that has no coordinates: its stops evenly round a circle, clockwise from the top.
func ring(g *graph.Graph, tour *graph.Tour) *scene {
	slots := float64(len(tour.Stops))
	radius := min(max(slots*14, 170), tourSize/2)
	s := &scene{
		width: 2 * (radius + labelRoom), height: 2 * (radius + margin),
		note: "no coordinates: the stops are drawn in their order",
	}
	at := func(slot, distance float64) graph.Point {
		sin, cos := math.Sincos(2 * math.Pi * slot / slots)
		return graph.Point{X: s.width/2 + distance*sin, Y: s.height/2 - distance*cos}
	}
	name := func(slot float64, id string) {
		l := label{at: at(slot, radius+24), text: shorten(id, labelLetters)}
		if across := l.at.X - s.width/2; math.Abs(across) > 20 {
			l.at, l.side = at(slot, radius+8), int(math.Copysign(1, across))
		}
		s.labels = append(s.labels, l)
	}
	for i, stop := range tour.Stops {
		s.stops = append(s.stops, at(float64(i), radius))
		if len(tour.Stops) <= mostLabels {
			name(float64(i), stop.ID)
		}
	}
	for i, leg := range tour.Legs {
		const piecesPerTurn = 180
		var line []graph.Point
		for piece, pieces := 0.0, math.Ceil(piecesPerTurn/slots); piece <= pieces; piece++ {
			line = append(line, at(float64(i)+piece/pieces, radius))
		}
		s.legs = append(s.legs, line)
		for j := 1; j < len(leg.Steps) && len(leg.Steps)*len(tour.Stops) <= mostLabels; j++ {
			slot := float64(i) + float64(j)/float64(len(leg.Steps))
			s.passed = append(s.passed, at(slot, radius))
			name(slot, g.ID(g.Tail(leg.Steps[j].Dart)))
		}
	}
	return s
}

func shorten(text string, letters int) string {
	if runes := []rune(text); len(runes) > letters {
		return string(runes[:letters-1]) + "…"
	}
	return text
}
