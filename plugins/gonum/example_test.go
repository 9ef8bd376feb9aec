package gonum_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/yaricom/goGraphML/graphml"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	"gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/plugins/gonum"
)

func ExampleSolve() {
	g := simple.NewWeightedDirectedGraph(0, 0)
	for _, e := range [][3]int64{{0, 1, 2}, {1, 2, 2}, {2, 3, 1}, {3, 0, 4}, {2, 0, 9}} {
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(e[0]), simple.Node(e[1]), float64(e[2])))
	}
	tour, err := gonum.Solve(context.Background(), g, g.Node(0), g.Node(2))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tour.Walk, tour.Cost, tour.Optimal)
	// Output: [0 1 2 3 0] 9 true
}

// gonum's DOT decoder keeps ids and attributes only in types that ask for them, such as these three.
type (
	roads struct{ *multi.UndirectedGraph }
	town  struct {
		graph.Node
		name string
	}
	road struct {
		graph.Line
		*attributes
	}
	attributes = encoding.Attributes
)

func (g roads) NewNode() graph.Node { return &town{Node: g.UndirectedGraph.NewNode()} }
func (t *town) SetDOTID(id string)  { t.name = id }
func (t *town) String() string      { return t.name }
func (g roads) NewLine(from, to graph.Node) graph.Line {
	return road{g.UndirectedGraph.NewLine(from, to), &attributes{}}
}

func ExampleLoad() {
	const text = `graph { a -- b [km=1]; c -- b [km=2.5]; c -- a [km=9]; a -- c [km="3"] }`
	g := roads{multi.NewUndirectedGraph()}
	if err := dot.UnmarshalMulti([]byte(text), g); err != nil {
		log.Fatal(err)
	}
	m, err := gonum.Load(g, gonum.Options{Attribute: "km"})
	if err != nil {
		log.Fatal(err)
	}
	tour, err := m.Solve(context.Background(), gonum.Request{Start: g.Node(0), Open: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tour.Order, tour.Cost)
	// Output: [a b c] 3.5
}

func ExampleSolveGraphML() {
	doc := graphml.NewGraphML("")
	err := doc.Decode(strings.NewReader(`<graphml>
		<key id="d0" for="edge" attr.name="cost" attr.type="double"/>
		<graph edgedefault="undirected">
			<node id="a"/><node id="b"/>
			<edge source="a" target="b"><data key="d0">1.5</data></edge>
		</graph></graphml>`))
	if err != nil {
		log.Fatal(err)
	}
	annotated, report, err := gonum.SolveGraphML(context.Background(), doc, graphtsp.Request{Stops: graphtsp.Stops{All: true}})
	if err != nil {
		log.Fatal(err)
	}
	edge, err := annotated.Graphs[0].Edges[0].GetAttributes()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Status, report.Cost, edge["tsp_steps"])
	// Output: optimal 3 [1, 2]
}
