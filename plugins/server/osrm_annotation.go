package server

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// shortestSegment, in metres, is what is left of a segment when a stop lies on its very end.
const shortestSegment = 1e-4

// annotation gives OSRM's figures for each segment of a leg's line.
func (w *routeWriter) annotation(steps []graph.Step) map[string]any {
	figures := map[string][]float64{"distance": {}, "duration": {}, "weight": {}, "speed": {}, "datasources": {}}
	nodes := []int64{}
	for _, step := range steps {
		travel, _, _ := w.meter.Step(step)
		line, ids, weight := w.graph.AppendLine(nil, step.Dart), w.nodeIDs(step.Dart), w.weight(step)
		length := w.graph.Space.Length(line)
		from, to, end, speed := step.From*length, step.To*length, 0.0, 0.0
		if travel.Seconds > 0 {
			speed = numeral.Thousandths(travel.Distance / travel.Seconds)
		}
		for i := 1; i < len(line); i++ {
			start := end
			end += w.graph.Space.Distance(line[i-1], line[i])
			used := min(end, to) - max(start, from)
			if used < shortestSegment {
				continue
			}
			share := used / (to - from)
			for kind, value := range map[string]float64{
				"distance": numeral.Thousandths(share * travel.Distance), "duration": numeral.Thousandths(share * travel.Seconds),
				"weight": significant(share * weight), "speed": speed, "datasources": 0,
			} {
				figures[kind] = append(figures[kind], value)
			}
			if len(nodes) == 0 {
				nodes = append(nodes, ids[i-1])
			}
			nodes = append(nodes, ids[i])
		}
	}
	out := map[string]any{}
	for _, kind := range w.annotations {
		out[kind] = figures[kind]
		if kind == "nodes" {
			out[kind] = nodes
		}
	}
	return out
}

// nodeIDs returns a number for each point of a dart's line: its node's id, or 0 if it has none.
func (s *server) nodeIDs(d graph.Dart) []int64 {
	g, e := s.graph, d.Edge()
	number := func(v graph.Node) []int64 {
		id, _ := strconv.ParseInt(g.ID(v), 10, 64)
		return []int64{id}
	}
	var bends []int64
	if g.BendIDs != nil {
		bends = g.BendIDs(e)
	} else if g.Bends != nil {
		bends = make([]int64, len(g.Bends(e)))
	}
	source, target := g.Ends(e)
	ids := slices.Concat(number(source), bends, number(target))
	if d.Reversed() {
		slices.Reverse(ids)
	}
	return ids
}
