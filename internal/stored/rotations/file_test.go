package rotations

import (
	"errors"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// k4 has a loop, and two of its edges twice.
func k4() *graph.Graph {
	g := &graph.Graph{}
	for i := range 4 {
		v, _ := g.AddNode(strconv.Itoa(i))
		for u := range v {
			g.AddEdge(u, v, graph.Forward)
		}
	}
	g.AddEdge(1, 0, graph.Forward)
	g.AddEdge(2, 3, graph.Forward)
	g.AddEdge(2, 2, graph.Forward)
	return g
}

func verdict(t *testing.T, text string) error {
	t.Helper()
	f, err := Read(formats.Source{Name: "r.json", Data: []byte(text)})
	if err == nil {
		_, err = f.On(k4())
	}
	return err
}

func TestNetworkXEmbeddingsKeepTheirSense(t *testing.T) {
	const script = `import json, networkx as nx
e = nx.check_planarity(nx.complete_graph(4))[1]
print(json.dumps(e.get_data()))
print(e[0][2]["ccw"])`
	out, err := exec.Command(testenv.Python(t), "-c", script).Output()
	if err != nil {
		t.Fatal(err)
	}
	lists, after, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	f, err := Read(formats.Source{Data: []byte(lists)})
	if err != nil {
		t.Fatal(err)
	}
	g := k4()
	r, err := f.On(g)
	if err != nil {
		t.Fatal(err)
	}
	if got := g.ID(g.Head(r.Next(graph.Edge(1).Dart()))); got != after {
		t.Errorf("at node 0, %s follows 2 counter-clockwise, but NetworkX says %s", got, after)
	}
}

func TestVerdicts(t *testing.T) {
	const rest = `"1": [0, 2, 3], "2": [1, 0, 3], "3": [2, 0, 1]}`
	for text, want := range map[string]string{
		`{"0": [1, 3, 2], ` + rest:                      "",
		"\ufeff" + `{"0": ["1", "3", "2"], ` + rest:     "",
		`{"rotation": {"0": ["1", 3, 2], ` + rest + "}": "",
		`{"0": [1, 2, 3], ` + rest:                      "genus 1",
		`{"0": [1, 3, 2, 1], ` + rest:                   "listed twice",
		`{"rotation": {"0": [0, 2, 6]}}`:                "dart 1 is missing",
		`{"rotation": {"0": [0.5]}}`:                    "not the number of a dart",
		`{"planar": false}`:                             "holds no rotation",
		`[[1, 2]]`:                                      "holds no rotation",
		`null`:                                          "holds no rotation",
	} {
		if err := verdict(t, text); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(`{"0": [1, 3, 2], "1": [0, 2, 3], "2": [1, 0, 3], "3": [2, 0, 1]}`)
	f.Add(`{"rotation": {"0": [0, 2, 6, 13], "1": [-1]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(formats.Source{Data: []byte(text)})
		if err != nil {
			if !errors.Is(err, fault.ErrInput) {
				t.Fatal(err)
			}
			return
		}
		r, err := file.On(k4())
		if err != nil {
			return
		}
		var a formats.Annotations
		Annotate(&a, r)
		if again, err := Annotated(k4(), &a); err != nil || !slices.Equal(again.Faces().Of, r.Faces().Of) {
			t.Fatalf("the annotation reads back otherwise: %v", err)
		}
	})
}
