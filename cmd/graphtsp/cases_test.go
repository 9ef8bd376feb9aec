package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
)

// outcome is what one command line gave.
type outcome struct {
	exit           int
	stdout, stderr string
}

func command(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	exit := run(t.Context(), append([]string{"graphtsp"}, args...), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{exit, stdout.String(), stderr.String()}
}

// succeed runs a command line that must work, and returns its standard output.
func succeed(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	got := command(t, stdin, args...)
	if got.exit != 0 {
		t.Fatalf("graphtsp %s: exit %d\n%s", strings.Join(args, " "), got.exit, got.stderr)
	}
	return got.stdout
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// testCase is a case.json; testdata/cases/README.md explains it.
type testCase struct {
	Args            []string
	Exit            int
	Cost, Tolerance float64
	StderrHas       []string `json:"stderr_has"`
	OrderHas        []string `json:"order_has"`
}

func TestCases(t *testing.T) {
	files, _ := filepath.Glob("testdata/cases/*/case.json")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		t.Run(filepath.Base(filepath.Dir(file)), func(t *testing.T) {
			c := decode[testCase](t, readFile(t, file))
			t.Chdir(filepath.Dir(file))
			got := command(t, "", c.solve()...)
			if got.exit != c.Exit || c.Exit != 0 && got.stdout != "" {
				t.Fatalf("want exit %d, got %+v", c.Exit, got)
			}
			for _, word := range c.StderrHas {
				if !strings.Contains(strings.ToLower(got.stderr), strings.ToLower(word)) {
					t.Errorf("standard error lacks %q:\n%s", word, got.stderr)
				}
			}
			if c.Exit == 0 {
				c.checkAnnotated(t, got.stdout)
				info := decode[graphtsp.Info](t, succeed(t, "", "info", c.Args[0], "--report", "-"))
				c.checkEngines(t, info)
				c.checkProof(t)
				c.checkConverted(t, info)
			}
		})
	}
}

func (c testCase) solve(more ...string) []string {
	return slices.Concat([]string{"solve"}, c.Args, more)
}

func (c testCase) checkCost(t *testing.T, what string, cost float64) {
	t.Helper()
	if math.Abs(cost-c.Cost) > cmp.Or(c.Tolerance, 1e-9)*c.Cost {
		t.Errorf("%s: cost %v, want %v", what, cost, c.Cost)
	}
}

func (c testCase) checkAnnotated(t *testing.T, annotated string) {
	c.checkCost(t, "annotated", *decode[graphtsp.Verdict](t, succeed(t, annotated, "verify", "-", "--report", "-")).Cost)
	if extension := filepath.Ext(c.Args[0]); extension == ".gpkg" || extension == ".shp" {
		return // a database keeps its tables but not its bytes, and a Shapefile's tour is printed as GeoJSON
	}
	if succeed(t, annotated, "strip", "-") != readFile(t, c.Args[0]) {
		t.Error("strip does not give the input back")
	}
	if succeed(t, annotated, slices.Concat([]string{"solve", "-"}, c.Args[1:])...) != annotated {
		t.Error("annotating twice differs from annotating once")
	}
}

func (c testCase) checkEngines(t *testing.T, info graphtsp.Info) {
	engines := []string{"auto", "held-karp", "branch-cut"}
	if info.Planar {
		engines = append(engines, "planar")
	}
	for _, engine := range engines {
		text := succeed(t, "", c.solve("--engine", engine, "--report", "-", "--require-optimal")...)
		report := decode[graphtsp.Report](t, text)
		c.checkCost(t, engine, report.Cost)
		for _, id := range c.OrderHas {
			if !slices.Contains(report.Order, id) {
				t.Errorf("%s: the order %q lacks %q", engine, report.Order, id)
			}
		}
		succeed(t, text, "verify", c.Args[0], "--tour-report", "-")
	}
}

func (c testCase) checkProof(t *testing.T) {
	proof := filepath.Join(t.TempDir(), "proof")
	annotated := succeed(t, "", c.solve("--proof", proof)...)
	if !decode[graphtsp.Verdict](t, succeed(t, annotated, "verify", "-", "--proof", proof, "--report", "-")).Proof.Optimal {
		t.Error("the proof does not show that the tour is optimal")
	}
	alone := succeed(t, "", "verify", c.Args[0], "--proof", proof, "--report", "-")
	c.checkCost(t, "the proof alone", decode[graphtsp.Verdict](t, alone).Proof.LowerBound)
}

func (c testCase) checkConverted(t *testing.T, info graphtsp.Info) {
	unfit := map[string]bool{"geojson": info.Coordinates == "none", "tsplib": info.OneWayEdges > 0 || info.Format == "osm"}
	for _, format := range graphtsp.Formats() {
		if format.Write != nil && !unfit[format.Name] {
			t.Run(format.Name, func(t *testing.T) {
				converted := succeed(t, "", c.solve("--to", format.Name)...)
				c.checkCost(t, "converted", *decode[graphtsp.Verdict](t, succeed(t, converted, "verify", "-", "--report", "-")).Cost)
			})
		}
	}
}
