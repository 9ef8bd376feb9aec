package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
)

// thousands lists tours of more stops than the city has junctions. They lie at random along its streets.
func (c *config) thousands(ctx context.Context) ([]instance, error) {
	s, err := readStreets(ctx, c.city())
	if err != nil {
		return nil, err
	}
	var all []instance
	for _, size := range c.sizes("20000,50000") {
		count, err := strconv.Atoi(size)
		if err != nil {
			return nil, fmt.Errorf("-stops %s: %w", size, err)
		}
		list := filepath.Join(c.scratch, "thousands-"+size+".csv")
		if err := writeStops(list, s.randomPoints(count, c.seed)); err != nil {
			return nil, err
		}
		all = append(all, instance{name: mapName(c.city()) + "-" + size, group: size + " stops", args: []string{c.city(), "--stops-file", list}})
	}
	return all, nil
}

// randomPoints lie on the edges that leave the core, evenly by length.
func (s *streets) randomPoints(count int, seed uint64) []graph.Point {
	// reach has the length of the edges up to each.
	reach := make([]float64, s.NumEdges())
	var total float64
	for e := range graph.Edge(s.NumEdges()) {
		if _, inCore := slices.BinarySearch(s.core, s.Tail(e.Dart())); inCore {
			total += graph.Geographic.Length(s.AppendLine(nil, e.Dart()))
		}
		reach[e] = total
	}
	random, points := rand.New(rand.NewPCG(seed, 1)), make([]graph.Point, count)
	for i := range points {
		e, _ := slices.BinarySearch(reach, total*random.Float64())
		points[i], _ = s.StopPoint(graph.Stop{Node: graph.NoNode, Edge: graph.Edge(e), Fraction: random.Float64()})
	}
	return points
}
