package tourfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

func writeTSPLIB(t *tour) (*formats.Written, error) {
	g, tour := t.Graph, t.Tour
	w := &formats.Written{}
	numbers, ok := nodeNumbers(g, tour)
	if !ok {
		numbers = listNumbers(tour, t.Listed)
		w.Warnings = []string{"the TSPLIB tour numbers the stops from 1 in the order in which they were given"}
	}
	var total running
	for _, leg := range tour.Legs {
		total.addCost(leg.Cost)
	}
	shape := "Length"
	if !tour.Closed {
		shape = "Open path, length"
	}
	w.Data = fmt.Appendf(nil, "NAME : %s\nCOMMENT : %s = %s\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n",
		strings.Join(strings.Fields(t.Name), "_"), shape, cost(total.cost()), len(numbers))
	for _, n := range numbers {
		w.Data = fmt.Appendf(w.Data, "%d\n", n)
	}
	w.Data = append(w.Data, "-1\nEOF\n"...)
	return w, nil
}

// nodeNumbers returns the stops' node ids, if each is a number that TSPLIB allows.
func nodeNumbers(g *graph.Graph, tour *graph.Tour) ([]int, bool) {
	numbers := make([]int, len(tour.Stops))
	for i, s := range tour.Stops {
		if s.Node == graph.NoNode {
			return nil, false
		}
		numbers[i], _ = strconv.Atoi(g.ID(s.Node))
		if numbers[i] < 1 || strconv.Itoa(numbers[i]) != g.ID(s.Node) {
			return nil, false
		}
	}
	return numbers, true
}

// listNumbers numbers the stops by their place in listed. Any that it lacks follow in visiting order.
func listNumbers(tour *graph.Tour, listed []string) []int {
	places := map[string]int{}
	place := func(id string) int {
		if places[id] == 0 {
			places[id] = len(places) + 1
		}
		return places[id]
	}
	for _, id := range listed {
		place(id)
	}
	numbers := make([]int, len(tour.Stops))
	for i, s := range tour.Stops {
		numbers[i] = place(s.ID)
	}
	return numbers
}
