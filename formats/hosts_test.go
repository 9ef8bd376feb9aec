package formats_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

// exhibit is an annotated file, with what another program should find in it.
type exhibit struct {
	path   string
	graph  *graph.Graph
	report graphtsp.Report
}

func solveSome(t *testing.T, m *graphtsp.Map) *graphtsp.Solution {
	t.Helper()
	return must(m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{Random: 6}}))(t)
}

func show(t *testing.T, solution *graphtsp.Solution, name, format string) exhibit {
	t.Helper()
	file := must(solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: format}))(t)
	path := filepath.Join(t.TempDir(), name+"."+format)
	if err := os.WriteFile(path, file.Data, 0o600); err != nil {
		t.Fatal(err)
	}
	return exhibit{path, load(t, file).Graph(), solution.Report}
}

// sampleStreets is a few blocks of the OpenStreetMap sample.
func sampleStreets(t *testing.T) *graphtsp.Map {
	t.Helper()
	options := graphtsp.LoadOptions{OSM: formats.OSMOptions{BBox: &[4]float64{-75.56, 39.74, -75.545, 39.75}}}
	return must(graphtsp.LoadFile(t.Context(), filepath.Join(testenv.Root(t), "samples", "wilmington.osm.pbf"), options))(t)
}

// showAll writes each specimen, and the sample streets, in a format.
func showAll(t *testing.T, format string) []exhibit {
	t.Helper()
	exhibits := []exhibit{show(t, solveSome(t, sampleStreets(t)), "streets", format)}
	for _, s := range specimens {
		exhibits = append(exhibits, show(t, solveSome(t, graphtsp.FromGraph(s.build())), s.name, format))
	}
	return exhibits
}

func run(t *testing.T, program string, args ...string) (stdout, stderr string) {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaints)
	}
	return string(out), complaints.String()
}

func TestPythonLoadsOurFiles(t *testing.T) {
	python := testenv.Python(t)
	var jobs []string
	var exhibits []exhibit
	add := func(e exhibit, hosts ...string) {
		for _, host := range hosts {
			jobs, exhibits = append(jobs, host+"="+e.path), append(exhibits, e)
		}
	}
	for _, e := range showAll(t, "graphml") {
		add(e, "networkx", "igraph")
	}
	for _, e := range showAll(t, "json") {
		add(e, "node-link")
	}
	add(show(t, solveSome(t, sampleStreets(t)), "streets", "graphml"), "osmnx")
	denver := must(graphtsp.LoadFile(t.Context(), testenv.Shared(t, "corpus", "graphml", "osmnx2-denver.graphml"), graphtsp.LoadOptions{}))(t)
	add(show(t, solveSome(t, denver), "in place", "graphml"), "osmnx", "networkx", "igraph")
	for _, format := range []string{"json", "geojson", "dot", "csv"} {
		add(show(t, solveSome(t, load(t, convert(t, denver, format))), "by way of "+format, "graphml"), "osmnx")
	}

	out, _ := run(t, python, append([]string{filepath.Join("testdata", "hosts.py")}, jobs...)...)
	var seen []struct {
		Nodes, Edges int
		Order        []string
		Cost         float64
	}
	if err := json.Unmarshal([]byte(out), &seen); err != nil || len(seen) != len(jobs) {
		t.Fatalf("%v in %s", err, out)
	}
	for i, got := range seen {
		want := exhibits[i]
		if got.Nodes != want.graph.NumNodes() || got.Edges != want.graph.NumEdges() ||
			!slices.Equal(got.Order, want.report.Order) || math.Abs(got.Cost/want.report.Cost-1) > 1e-9 {
			t.Errorf("%s has %#v; want %d nodes, %d edges, the order %q and the cost %v",
				jobs[i], got, want.graph.NumNodes(), want.graph.NumEdges(), want.report.Order, want.report.Cost)
		}
	}
}

func TestGraphvizLoadsOurFiles(t *testing.T) {
	counter, neato, dot := testenv.Program(t, "gc"), testenv.Program(t, "neato"), testenv.Program(t, "dot")
	for _, e := range showAll(t, "dot") {
		var nodes, edges int
		out, _ := run(t, counter, "-n", "-e", e.path)
		if _, err := fmt.Sscan(out, &nodes, &edges); err != nil || nodes != e.graph.NumNodes() || edges != e.graph.NumEdges() {
			t.Errorf("%s: gc counts %s; want %d and %d", e.path, out, e.graph.NumNodes(), e.graph.NumEdges())
		}
		command := []string{dot, "-Tsvg", e.path}
		if e.graph.Placed() {
			command = []string{neato, "-n2", "-Tsvg", e.path}
		}
		if picture, complaints := run(t, command[0], command[1:]...); complaints != "" || !strings.Contains(picture, "</svg>") {
			t.Errorf("%s draws %d bytes, and says: %s", command, len(picture), complaints)
		}
	}
}

func TestOGRLoadsOurFiles(t *testing.T) {
	ogrinfo := testenv.Program(t, "ogrinfo")
	for _, format := range []string{"geojson", "csv"} {
		for _, e := range showAll(t, format) {
			out, complaints := run(t, ogrinfo, "-ro", "-al", e.path)
			edges, used := regexp.MustCompile(`(?m)^  target \(`), regexp.MustCompile(`(?m)^  tsp_steps \(.*\) = [\[(]\d`)
			walked := slices.Compact(slices.Sorted(slices.Values(e.report.Walk.Edges)))
			if got := len(edges.FindAllString(out, -1)); got != e.graph.NumEdges() || complaints != "" {
				t.Errorf("%s has %d edges, not %d; ogrinfo says %q", e.path, got, e.graph.NumEdges(), complaints)
			}
			if got := len(used.FindAllString(out, -1)); got != len(walked) {
				t.Errorf("%s has %d edges in the tour, not %d", e.path, got, len(walked))
			}
		}
	}
}
