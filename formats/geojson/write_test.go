package geojson_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/geojson"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// cells lists a table's values, sorted, with each row under the number that renumber gives it.
func cells(table *graph.Table, renumber []graph.Node) (all []string) {
	for _, column := range table.Columns() {
		for row, value := range column.All() {
			if renumber != nil {
				row = int(renumber[row])
			}
			all = append(all, fmt.Sprintf("%s %d %q", column.Name, row, value))
		}
	}
	slices.Sort(all)
	return all
}

func dump(a *formats.Annotations) string {
	return fmt.Sprint(cells(&a.Graph, nil), cells(&a.Nodes, nil), cells(&a.Edges, nil))
}

// marks annotates every node and edge.
func marks(g *graph.Graph) *formats.Annotations {
	var a formats.Annotations
	a.Graph.Add("tsp_cost", graph.Float).Set(0, "12.50")
	for v := range g.NumNodes() {
		a.Nodes.Add("tsp_stop", graph.Int).Set(v, fmt.Sprint(v+1))
	}
	for e := range g.NumEdges() {
		a.Edges.Add("tsp_steps", graph.JSON).Set(e, fmt.Sprintf("[%d, %d]", e+1, e+101))
		a.Edges.Add("tsp_odd", graph.String).Set(e, []string{"[2, 1]", "街 \"\n", "[]", "[1,2]", "3"}[e%5])
	}
	return &a
}

func annotate(t testing.TB, doc *formats.Document, a *formats.Annotations) []byte {
	t.Helper()
	out, err := doc.Annotate(a)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// checkAnyInput wants bad input refused as such, and else annotations that read back and strip.
func checkAnyInput(t *testing.T, data []byte) {
	opts := formats.LayerOptions{CloseGaps: float64(len(data) % 2)}
	doc, err := tryRead(t, data, opts)
	if err != nil {
		if !errors.Is(err, fault.ErrInput) {
			t.Fatal(err)
		}
		return
	}
	a := marks(doc.Graph)
	once := annotate(t, doc, a)
	again := read(t, once, opts)
	if dump(&again.Annotations) != dump(a) {
		t.Fatalf("read back %.2000s", dump(&again.Annotations))
	}
	if !bytes.Equal(annotate(t, again, a), once) {
		t.Fatal("annotating twice differs from once")
	}
	if !bytes.Contains(data, []byte(formats.Prefix)) && !bytes.Equal(annotate(t, again, nil), data) {
		t.Fatal("stripping does not give back the file")
	}
}

func FuzzRead(f *testing.F) {
	layer := projected(line(`"name": "Straße"`, "0,0 10,0 30,0"), line(oneway, "10,0,1 10,5,2"), line("", "20,0.5 20,9"),
		`{"properties": null, "id": 4, "geometry": {"type": "MultiLineString", "coordinates": [[[30,0],[40,0]]]}}`)
	f.Add(layer)
	f.Add(append(slices.Clone(layer), ' '))
	f.Add(text.Encoding{Charset: text.UTF16BE, BOM: true}.Encode(layer, nil))
	f.Add(text.Encoding{Charset: text.Latin1}.Encode(layer, nil))
	f.Add([]byte(`{"features":[` + line(`"source":1,"target":2,"cost":1,"reverse_cost":-1`, "11.25,46.5 11.26,46.5") + `]}`))
	f.Add(write(f, abstract()).Data)
	f.Fuzz(checkAnyInput)
}

func TestAFeatureListsAllItsSteps(t *testing.T) {
	doc := read(t, projected(line(`"name": "A"`, "0,0 10,0")), formats.LayerOptions{})
	var out struct {
		Features []struct{ Properties map[string]any }
	}
	if err := json.Unmarshal(annotate(t, doc, marks(doc.Graph)), &out); err != nil {
		t.Fatal(err)
	}
	if got := out.Features[0].Properties; fmt.Sprint(got["tsp_steps"], got["tsp_steps_pieces"]) != "[1 2 101 102] [0 1 0 1]" {
		t.Errorf("the properties are %v", got)
	}
}

func write(t testing.TB, g *graph.Graph) *formats.Written {
	t.Helper()
	written, err := geojson.Format().Write(g)
	if err != nil {
		t.Fatal(err)
	}
	return written
}

// abstract has every direction, a loop, a lone node and no coordinates.
func abstract() *graph.Graph {
	g := &graph.Graph{Name: "g"}
	for _, id := range []string{" a\"", "1.0", "", "lone"} {
		g.AddNode(id)
	}
	g.AddEdge(0, 1, graph.Both)
	g.AddEdge(0, 1, graph.Backward)
	g.AddEdge(2, 2, graph.Forward)
	g.Attrs.Add("title", graph.String).Set(0, "<t>")
	g.NodeAttrs.Add("tags", graph.JSON).Set(1, `["x", 1]`)
	g.EdgeAttrs.Add("cost", graph.Float).Set(1, "0.10")
	return g
}

func TestWrittenGraphsReadBack(t *testing.T) {
	halfPlaced := abstract()
	halfPlaced.Space = graph.Plane
	halfPlaced.SetPoint(0, graph.Point{X: 500, Y: 1e-7})
	roads := read(t, projected(line(`"cost": 3`, "0,0,5 1,1,6 10,0,7 30,0,8"), line(`"oneway": -1, "cost": 1`, "10,0 10,5")), formats.LayerOptions{}).Graph
	for _, g := range []*graph.Graph{abstract(), halfPlaced, roads, {}} {
		written := write(t, g)
		back := read(t, written.Data, formats.LayerOptions{}).Graph
		portrait := func(g *graph.Graph, renumber []graph.Node) string {
			out := fmt.Sprint(g.Name, g.Directed, g.Space, g.CRS, g.NumNodes(), edges(g, ""), cells(&g.Attrs, nil), cells(&g.NodeAttrs, renumber), cells(&g.EdgeAttrs, nil))
			for e := range graph.Edge(g.NumEdges()) {
				out += fmt.Sprint(g.Direction(e), g.AppendLine(nil, e.Dart()))
			}
			return out
		}
		if got, want := portrait(back, nil), portrait(g, written.Nodes); got != want || !json.Valid(written.Data) {
			t.Errorf("got %s\nwant %s\nfrom %s", got, want, written.Data)
		}
		for v, there := range written.Nodes {
			if back.ID(there) != g.ID(graph.Node(v)) {
				t.Errorf("node %q became %q", g.ID(graph.Node(v)), back.ID(there))
			}
		}
	}
	if data := write(t, roads).Data; !bytes.Contains(data, []byte("[[10, 0, 7], [1, 1, 6], [0, 0, 5]]")) {
		t.Errorf("heights are lost:\n%s", data)
	}
}

func TestWritingWarnsOfWhatIsLost(t *testing.T) {
	g := abstract()
	g.Turns = []graph.TurnRule{{Darts: []graph.Dart{0, 1}}}
	g.EdgeAttrs.Add("source", graph.String).Set(0, "survey")
	got := strings.Join(write(t, g).Warnings, "\n")
	for _, want := range []string{"turn restrictions", "source to source_", "null geometry"} {
		if !strings.Contains(got, want) {
			t.Errorf("the warnings lack %q:\n%s", want, got)
		}
	}
}
