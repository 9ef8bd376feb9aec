package main

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

func TestAnswersAreCheckedAgainstKnownTours(t *testing.T) {
	for _, c := range []struct {
		answer         answer
		optimal, wrong bool
	}{
		{answer{Status: "optimal", Cost: 10, LowerBound: 10}, true, false},
		{answer{Status: "feasible", Cost: 11, LowerBound: 9}, true, false},
		{answer{Status: "optimal", Cost: 9, LowerBound: 9}, false, false},
		{answer{Status: "optimal", Cost: 9, LowerBound: 9}, true, true},
		{answer{Status: "optimal", Cost: 11, LowerBound: 10}, false, true},
		{answer{Status: "feasible", Cost: 12, LowerBound: 11}, false, true},
	} {
		if err := c.answer.against(10, c.optimal); (err != nil) != c.wrong {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

// bestTour tries every order.
func bestTour(m matrix, tour []int) (best []int, least float64) {
	if len(tour) == len(m.costs) {
		cost, _ := m.price(tour)
		return slices.Clone(tour), cost
	}
	least = math.Inf(1)
	for next := range m.costs {
		if !slices.Contains(tour, next) {
			if found, cost := bestTour(m, append(tour, next)); cost < least {
				best, least = found, cost
			}
		}
	}
	return best, least
}

func TestDoublingKeepsTheOptimum(t *testing.T) {
	m, err := parseMatrix([]byte(",a,b,c,d\na,0,9,1.5,7\nb,2,0,8,6\nc,9,7,0,1\nd,5,3,9,0\n"))
	if err != nil || m.scale != 10 || m.rounded || m.symmetric() || !m.doubled().symmetric() {
		t.Fatalf("%+v, %v", m, err)
	}
	doubled, _ := bestTour(m.doubled(), []int{5})
	for range 2 {
		tour, err := undouble(doubled)
		if cost, _ := m.price(tour); err != nil || cost != 7.5 {
			t.Errorf("tour %v costs %v, want 7.5 (%v)", tour, cost, err)
		}
		slices.Reverse(doubled)
	}
	if _, err := undouble([]int{0, 2, 3, 1}); err == nil {
		t.Error("a tour that enters a stop at its exit was accepted")
	}
}

func TestTableAveragesAndCountsFailures(t *testing.T) {
	var out strings.Builder
	table := newTable(&out, &config{})
	for _, cpu := range []time.Duration{time.Second, 4 * time.Second} {
		table.add(measurement{instance: instance{group: "g"}, answer: answer{Status: "optimal"}, used: usage{cpu: cpu}})
	}
	table.add(measurement{err: answer{LowerBound: 2}.against(1, true)})
	err := table.finish()
	_, mean, _ := strings.Cut(out.String(), "mean, g")
	if err == nil || !strings.Contains(mean, "2/2") || !strings.Contains(mean, " 2.000") {
		t.Errorf("%v\n%s", err, out.String())
	}
}

func TestCopiesAreSortedAndJoined(t *testing.T) {
	c := config{osmium: testenv.Program(t, "osmium"), extract: filepath.Join(testenv.Root(t), "samples", "wilmington.osm.pbf"), scratch: t.TempDir()}
	path, err := c.joinedCopies(t.Context(), "3")
	if err != nil {
		t.Fatal(err)
	}
	if ordered, _, err := execute(exec.Command(c.osmium, "fileinfo", "-e", "-g", "data.objects_ordered", path)); string(ordered) != "yes\n" {
		t.Errorf("osmium says %q of the order (%v)", ordered, err)
	}
	one, err := readStreets(t.Context(), c.extract)
	if err != nil {
		t.Fatal(err)
	}
	three, err := readStreets(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	if len(three.core) != 3*len(one.core) || len(three.Turns) != 3*len(one.Turns) {
		t.Errorf("%d connected nodes and %d turn rules became %d and %d", len(one.core), len(one.Turns), len(three.core), len(three.Turns))
	}
}
