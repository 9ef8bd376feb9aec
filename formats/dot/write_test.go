package dot

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	gonumast "gonum.org/v1/gonum/graph/formats/dot"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/render/page"
)

// roundTrip writes a graph, and checks that reading gives the same one, edge for edge.
func roundTrip(t *testing.T, g *graph.Graph) ([]byte, *formats.Document) {
	t.Helper()
	written, err := write(g)
	if err != nil {
		t.Fatal(err)
	}
	doc := formattest.Clean(t, Format(), written.Data)
	if got, want := formattest.Dump(doc.Graph), formattest.Dump(g); got != want {
		t.Fatalf("got\n%.2000s\nwant\n%.2000s\nfrom\n%.2000s", got, want, written.Data)
	}
	return written.Data, doc
}

func TestAnyTextSurvives(t *testing.T) {
	random, texts := rand.New(rand.NewPCG(3, 4)), slices.Clone(formattest.AwkwardTexts)
	for range 500 {
		letters := make([]byte, random.IntN(7))
		for i := range letters {
			letters[i] = "\\\\\"\n\ra<>"[random.IntN(8)]
		}
		texts = append(texts, string(letters))
	}
	g := &graph.Graph{Name: `<a "name">\`}
	for _, s := range texts {
		v, _ := g.AddNode(s)
		g.EdgeAttrs.Add("name:en", graph.String).Set(int(g.AddEdge(v, graph.Node(random.IntN(g.NumNodes())), graph.Both)), s)
	}
	for _, name := range formattest.AwkwardTexts[1:] {
		g.NodeAttrs.Add(name, graph.String).Set(1, "x")
	}
	data, _ := roundTrip(t, g)
	compare(t, data, seenByUs(g, &formats.Annotations{}), seenByGraphviz(t, data)[0])
}

func TestEdgesKeepTheirOrderAndDirection(t *testing.T) {
	for _, directed := range []bool{false, true} {
		g := &graph.Graph{Directed: directed}
		roundTrip(t, g)
		for _, id := range []string{"c", "b", "a", "alone"} {
			g.AddNode(id)
		}
		for i, ends := range [][2]graph.Node{{2, 0}, {0, 2}, {1, 1}, {2, 0}, {0, 1}, {1, 1}} {
			g.EdgeAttrs.Add("cost", graph.Float).Set(int(g.AddEdge(ends[0], ends[1], graph.Direction(1+i%3))), fmt.Sprintf("%de-5", i))
		}
		data, _ := roundTrip(t, g)
		if _, err := gonumast.ParseBytes(data); err != nil {
			t.Errorf("gonum: %v", err)
		}
	}
}

func TestGraphvizDoesNotActOnImportedAttributes(t *testing.T) {
	g := &graph.Graph{}
	a, _ := g.AddNode("a")
	g.AddEdge(a, a, graph.Both)
	g.AddEdge(a, a, graph.Both)
	for _, table := range []*graph.Table{&g.Attrs, &g.NodeAttrs, &g.EdgeAttrs} {
		for _, name := range []string{"width", "data_width", "data_other", "color", "key", "dir", "pos", "layer", "label", headerAttr, truePos} {
			table.Add(name, graph.String).Set(0, "7 m "+name)
		}
	}
	g.EdgeAttrs.Column("key").Set(1, "7 m key")
	data, _ := roundTrip(t, g)
	if plain := graphviz(t, data, "dot", "-Tplain"); strings.Count(plain, "\nedge ") != 2 || !regexp.MustCompile(`node a \S+ \S+ [01]\.\d+ 0.5 "7 m label"`).MatchString(plain) {
		t.Errorf("Graphviz draws\n%s", plain)
	}
}

func TestWhatDOTCannotHold(t *testing.T) {
	g := &graph.Graph{Direct: true, Turns: []graph.TurnRule{{}}}
	g.Attrs.Add("note", graph.String).Set(0, "a\x00b")
	if written, err := write(g); err != nil || len(written.Warnings) != 3 {
		t.Errorf("got %+v, %v; want three warnings", written, err)
	}
	g.AddNode("\x00")
	if _, err := write(g); err == nil {
		t.Error("an id with NUL was written")
	}
}

// block returns a square of two-way streets at 60° north, with one bent side, and a tour that turns round in mid-street.
func block(directed bool) (*graph.Graph, *graph.Tour) {
	g := &graph.Graph{Directed: directed}
	g.Space = graph.Geographic
	for i, p := range []graph.Point{{X: 10, Y: 60}, {X: 10.02, Y: 60}, {X: 10.02, Y: 60.01}, {X: 10, Y: 60.01}} {
		v, _ := g.AddNode(fmt.Sprint("stop ", i))
		g.SetPoint(v, p)
		g.EdgeAttrs.Add("highway", graph.String).Set(int(g.AddEdge(v, (v+1)%4, graph.Both)), "residential")
	}
	g.Bends = func(e graph.Edge) []graph.Point {
		return map[graph.Edge][]graph.Point{0: {{X: 10.0100000001, Y: 60.002}}}[e]
	}
	return g, &graph.Tour{
		Stops: []graph.Stop{{Node: 1}, {Node: graph.NoNode, Edge: 3, Fraction: 0.75}},
		Legs:  []graph.Leg{{Steps: []graph.Step{{Dart: 1, To: 1}, {Dart: 7, To: 0.25}}}},
	}
}

func TestMap(t *testing.T) {
	for _, directed := range []bool{false, true} {
		g, tour := block(directed)
		_, doc := roundTrip(t, g)
		notes := &formats.Annotations{Tour: tour}
		notes.Nodes.Add(formats.StopAttr, graph.String).Set(1, "1")
		notes.Edges.Add(formats.StepsAttr, graph.String).Set(0, "[1]")
		notes.Edges.Add(formats.StepsAttr, graph.String).Set(3, "[2]")
		data := formattest.Annotate(t, Format(), doc, notes)
		svg := graphviz(t, data, "neato", "-n2", "-Tsvg")
		var width, height int
		if _, err := fmt.Sscanf(svg[strings.Index(svg, "<svg "):], `<svg width="%dpt" height="%dpt"`, &width, &height); err != nil ||
			min(width, height) < mapSize || max(width, height) > mapSize+100 {
			t.Errorf("a square is drawn %d by %d (%v)", width, height, err)
		}
		for want, count := range map[string]int{
			">1</text>": 1, ">2</text>": 1, "OpenStreetMap": 1,
			`<polygon fill="` + page.TourColour: 1, `<path fill="none" stroke="` + page.TourColour: 2,
		} {
			if strings.Count(svg, want) != count {
				t.Errorf("want %d of %s in\n%s", count, want, svg)
			}
		}
		if turn := regexp.MustCompile(`stroke="` + page.TourColour + `" stroke-width="3" d="M[\d.]+,(-[\d.]+)C[^"]*"/>\n</g>`).FindStringSubmatch(svg); turn == nil ||
			!strings.Contains(svg, `cy="`+turn[1]+`"`) {
			t.Errorf("the colour does not change at the stop: %q in\n%s", turn, svg)
		}
		// The first edge is travelled backwards, and the last only at its far end.
		for _, want := range []string{`pos="s,0,0 `, `color="` + unusedColour + ";0.75:" + page.TourColour + `;0.25"`, `pos="0,350"`} {
			if !strings.Contains(string(data), want) {
				t.Errorf("want %s in\n%s", want, data)
			}
		}
	}
}
