package graphml

import (
	"bytes"
	"strings"
	"testing"

	gographml "github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
)

func twoNodes(first, second string) *graph.Graph {
	g := &graph.Graph{}
	g.AddNode(first)
	g.AddNode(second)
	return g
}

func mustWrite(t *testing.T, g *graph.Graph) *formats.Written {
	t.Helper()
	written, err := write(g)
	if err != nil {
		t.Fatal(err)
	}
	return written
}

func TestWriteAvoidsTheFaultsOfGoGraphML(t *testing.T) {
	g := twoNodes("a", "b")
	cost, size := g.EdgeAttrs.Add("cost", graph.Float), g.NodeAttrs.Add("size", graph.Int)
	cost.Set(int(g.AddEdge(0, 1, graph.Backward)), "0.12345678901234567890")
	cost.Set(int(g.AddEdge(1, 0, graph.Both)), "1e9")
	size.Set(0, "large")
	written := mustWrite(t, g)

	const want = "a{size=large} b b>a{cost=0.12345678901234567890} b>a{cost=1e9} a>b{cost=1e9}"
	if got := formattest.Describe(formattest.Read(t, Format(), string(written.Data)).Graph); got != want || len(written.Warnings) != 1 {
		t.Errorf("got %s, warnings %q", got, written.Warnings)
	}
	second := gographml.NewGraphML("")
	if err := second.Decode(bytes.NewReader(written.Data)); err != nil {
		t.Fatal(err)
	}
	edges := second.Graphs[0].Edges
	if len(edges) != 3 || edges[0].ID == edges[1].ID || second.GetKey("size", gographml.KeyForNode).KeyType != gographml.StringType {
		t.Errorf("parallel edges share an id, or a word is declared a number:\n%s", written.Data)
	}
}

func TestWriteKeepsApartIDsThatXMLCannotHold(t *testing.T) {
	written := mustWrite(t, twoNodes("a\x01", "a\x02"))
	if g := formattest.Read(t, Format(), string(written.Data)).Graph; g.NumNodes() != 2 || len(written.Warnings) != 1 {
		t.Errorf("%d nodes, warnings %q", g.NumNodes(), written.Warnings)
	}
}

func TestWriteStreetNetwork(t *testing.T) {
	g := twoNodes("1", "-2")
	g.Space, g.BendIDs = graph.Geographic, func(graph.Edge) []int64 { return nil }
	g.SetPoint(0, graph.Point{X: 0, Y: 0})
	g.SetPoint(1, graph.Point{X: 0, Y: 1})
	g.EdgeAttrs.Add("grade", graph.String).Set(int(g.AddEdge(0, 1, graph.Both)), "steep")
	g.EdgeAttrs.Add("length", graph.Float).Set(0, "5")
	written := mustWrite(t, g)

	const want = "1{street_count=1,x=0,y=0} -2{street_count=1,x=0,y=1} " +
		"1>-2{grade_=steep,length=5,oneway=False,reversed=False} -2>1{grade_=steep,length=5,oneway=False,reversed=True}"
	doc := formattest.Read(t, Format(), string(written.Data))
	if got := formattest.Describe(doc.Graph); got != want || len(written.Warnings) != 1 {
		t.Errorf("got %s, warnings %q", got, written.Warnings)
	}
	annotated, err := doc.Annotate(formattest.Marks(doc.Graph, 1))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(annotated)) {
		if strings.Contains(line, "<key") && !strings.Contains(line, `for="graph"`) && !strings.Contains(line, `attr.type="string"`) {
			t.Errorf("OSMnx cannot load %s", line)
		}
	}
}
