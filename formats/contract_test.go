package formats_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
)

// targets lists the formats that a graph can be converted to.
func targets(g *graph.Graph) formats.Registry {
	return slices.DeleteFunc(graphtsp.Formats(), func(f formats.Format) bool {
		return f.Write == nil || f.Name == "tsplib" && flat.NeedsArcs(g) && !g.Direct
	})
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func load(t testing.TB, file *graphtsp.File) *graphtsp.Map {
	t.Helper()
	return must(graphtsp.Load(t.Context(), "converted", bytes.NewReader(file.Data), graphtsp.LoadOptions{}))(t)
}

func convert(t testing.TB, m *graphtsp.Map, format string) *graphtsp.File {
	t.Helper()
	return must(m.Convert(t.Context(), graphtsp.WriteOptions{Format: format}))(t)
}

func forEachTarget(t *testing.T, test func(*testing.T, *graph.Graph, formats.Format)) {
	for _, s := range specimens {
		g := s.build()
		for _, format := range targets(g) {
			t.Run(s.name+"/"+format.Name, func(t *testing.T) { test(t, g, format) })
		}
	}
}

func TestWriteReadCompare(t *testing.T) {
	forEachTarget(t, func(t *testing.T, g *graph.Graph, format formats.Format) {
		written := must(format.Write(g))(t)
		if detected, _ := graphtsp.Formats().Detect(written.Data); detected.Name != format.Name {
			t.Errorf("the file is taken for %q", detected.Name)
		}
		compare(t, g, formattest.Read(t, format, string(written.Data)).Graph, written)
		if again := must(format.Write(g))(t); !bytes.Equal(again.Data, written.Data) {
			t.Error("writing twice gives two files")
		}
	})
}

func TestAnnotateAndStrip(t *testing.T) {
	forEachTarget(t, func(t *testing.T, g *graph.Graph, format formats.Format) {
		formattest.Annotates(t, format, string(must(format.Write(g))(t).Data))
	})
}

// TestOptimumSurvivesConversion goes from each format to each other one, with and without a tour.
func TestOptimumSurvivesConversion(t *testing.T) {
	request := graphtsp.Request{Stops: graphtsp.Stops{Nodes: awkwardTexts[:7]}}
	forEachTarget(t, func(t *testing.T, g *graph.Graph, first formats.Format) {
		want := must(graphtsp.FromGraph(g).Solve(t.Context(), request))(t).Report.Cost
		m := load(t, convert(t, graphtsp.FromGraph(g), first.Name))
		solution := must(m.Solve(t.Context(), request))(t)
		for _, second := range targets(m.Graph()) {
			converted := load(t, convert(t, m, second.Name))
			if got := must(converted.Solve(t.Context(), request))(t).Report.Cost; got != want {
				t.Errorf("in %s the optimum is %v, not %v", second.Name, got, want)
			}
			annotated := load(t, must(solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: second.Name}))(t))
			if verdict, err := annotated.Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil || *verdict.Cost != want {
				t.Errorf("the tour in %s: %+v, %v; want the cost %v", second.Name, verdict, err, want)
			}
		}
	})
}

func TestLostRulesGetOneWarning(t *testing.T) {
	turning, direct := specimens[0].build(), specimens[0].build()
	turning.Turns = []graph.TurnRule{{Darts: []graph.Dart{0, 4}}, {Darts: []graph.Dart{4, 8}}}
	direct.Direct = true
	for words, g := range map[string]*graph.Graph{"turn restrictions": turning, "exactly once": direct} {
		for _, format := range targets(g) {
			written := must(format.Write(g))(t)
			back, want := formattest.Read(t, format, string(written.Data)).Graph, 1
			if back.Direct == g.Direct && len(back.Turns) == len(g.Turns) {
				want = 0
			}
			if got := strings.Count(strings.Join(written.Warnings, "\n"), words); got != want {
				t.Errorf("%s has %d warnings of %q: %q", format.Name, got, words, written.Warnings)
			}
		}
	}
}

func TestSmallestGraphs(t *testing.T) {
	alone := &graph.Graph{}
	alone.AddNode("a")
	for _, g := range []*graph.Graph{{}, alone} {
		for _, format := range targets(g) {
			written, err := format.Write(g)
			if errors.Is(err, graphtsp.ErrUsage) && g.NumNodes() == 0 {
				continue
			}
			back := formattest.Read(t, format, string(must(written, err)(t).Data)).Graph
			if back.NumNodes() != g.NumNodes() && len(written.Warnings) == 0 {
				t.Errorf("%s turns %d nodes into %d in silence", format.Name, g.NumNodes(), back.NumNodes())
			}
		}
	}
}

func TestTourOfANodeWithoutEdges(t *testing.T) {
	g := specimens[0].build()
	g.AddNode("alone")
	solution := must(graphtsp.FromGraph(g).Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{Nodes: []string{"alone"}}}))(t)
	for _, format := range targets(g) {
		file, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: format.Name})
		if format.Name != "csv" {
			must(load(t, must(file, err)(t)).Verify(t.Context(), graphtsp.VerifyOptions{}))(t)
		} else if !errors.Is(err, graphtsp.ErrUsage) {
			t.Errorf("an edge list took the tour: %v", err)
		}
	}
}

func TestConversionNamesWhatOnlyTheSourceHolds(t *testing.T) {
	for file, want := range map[string]string{
		`graph { subgraph cluster_a { a } subgraph cluster_b { b } }`:                                                                                                     "subgraphs",
		`<graphml><graph edgedefault="directed"><node id="a"><port/><port/></node></graph></graphml>`:                                                                     "ports",
		`<graphml><graph edgedefault="directed"/><graph edgedefault="directed"/></graphml>`:                                                                               "other graphs",
		`<osm version="0.6"><node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="1"/><way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>`: "everything but the roads",
	} {
		if got := convert(t, load(t, &graphtsp.File{Data: []byte(file)}), "json").Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%s: warnings %q, want one about %s", file, got, want)
		}
	}
}
