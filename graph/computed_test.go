package graph_test

import (
	"maps"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

func TestNumbersAreSpelledExactly(t *testing.T) {
	values := []int64{0, 1, 1500, 222_390, -7000, 999_999_999_999_999}
	want := map[int]string{0: "0", 1: "0.001", 2: "1.5", 3: "222.39", 4: "-7", 5: "999999999999.999"}
	var table graph.Table
	column := table.Add("length", graph.Float)
	column.Compute(graph.Numbers(len(values), 3, func(row int) int64 { return values[row] }))
	if got := maps.Collect(column.All()); !maps.Equal(got, want) || column.Count() != len(want) {
		t.Errorf("the %d values are %v", column.Count(), got)
	}
	if _, ok := column.Get(len(values)); ok {
		t.Error("a row past the end has a value")
	}
	if units, decimals := column.Scaled(); decimals != 3 || units(3) != 222_390 {
		t.Errorf("row 3 is %d with %d decimals", units(3), decimals)
	}

	column.Set(1, "far")
	want[1] = "far"
	if units, _ := column.Scaled(); units != nil || !maps.Equal(maps.Collect(column.All()), want) {
		t.Errorf("after a change the values are %v", maps.Collect(column.All()))
	}
}

// digits names nodes by their numbers.
type digits int

func (n digits) Len() int             { return int(n) }
func (digits) ID(v graph.Node) string { return strconv.Itoa(int(v)) }
func (n digits) Lookup(id string) (graph.Node, bool) {
	v, err := strconv.Atoi(id)
	return graph.Node(v), err == nil && v < int(n)
}

func TestNodesCanBeAddedAfterNames(t *testing.T) {
	var g graph.Graph
	g.SetNodes(digits(2), []graph.Point{{}, {X: 1}})
	if v, added := g.AddNode("1"); v != 1 || added || !g.Placed() {
		t.Errorf("node 1 is %d, added: %v", v, added)
	}
	v, added := g.AddNode("depot")
	if found, _ := g.Lookup("depot"); v != 2 || found != v || !added || g.ID(v) != "depot" || g.ID(0) != "0" || g.NumNodes() != 3 || g.Placed() {
		t.Errorf("the depot is %d, and is found as %d", v, found)
	}
}
