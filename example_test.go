package graphtsp_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

func Example() {
	const network = `digraph {
		depot -> mill [cost=2]; mill -> wharf [cost=3.5]; wharf -> depot [cost=4]
		depot -> wharf [cost=1]; wharf -> mill [cost=8]; mill -> depot [cost=2]
	}`
	ctx := context.Background()
	m, err := graphtsp.Load(ctx, "network.gv", strings.NewReader(network), graphtsp.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := m.Solve(ctx, graphtsp.Request{Stops: graphtsp.Stops{All: true}, Start: "depot"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Report.Status, solution.Report.Cost, solution.Report.Walk.Nodes)

	file, err := solution.Annotated(ctx, graphtsp.WriteOptions{Format: "graphml"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(string(file.Data), "tsp_steps"))
	// Output:
	// optimal 9 [depot wharf depot mill depot]
	// true
}

// A program adds a format with one value. This one has a two-way road on each line.
func ExampleFormats() {
	roads := formats.Format{
		Name:       "roads",
		Extensions: []string{".roads"},
		Read: func(_ context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
			g, offset := &graph.Graph{}, 0
			for line := range strings.Lines(string(src.Data)) {
				words := strings.Fields(line)
				if len(words) != 3 {
					return nil, src.Errorf(offset, "a road is written FROM TO LENGTH")
				}
				from, _ := g.AddNode(words[0])
				to, _ := g.AddNode(words[1])
				g.EdgeAttrs.Add("length", graph.Float).Set(int(g.AddEdge(from, to, graph.Both)), words[2])
				offset += len(line)
			}
			return &formats.Document{Graph: g}, nil
		},
	}
	ctx, opts := context.Background(), graphtsp.LoadOptions{Formats: graphtsp.Formats().With(roads)}
	m, err := graphtsp.Load(ctx, "town.roads", strings.NewReader("a b 1\nb c 2\nc a 2.5\n"), opts)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := m.Solve(ctx, graphtsp.Request{Stops: graphtsp.Stops{All: true}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Format(), solution.Report.Cost)
	// Output: roads 5.5
}

// A goGraphML document goes in, and comes back annotated.
func ExampleFromGraphML() {
	doc := graphml.NewGraphML("")
	g, _ := doc.AddGraph("", graphml.EdgeDirectionUndirected, nil)
	depot, _ := g.AddNode(nil, "")
	mill, _ := g.AddNode(nil, "")
	if _, err := g.AddEdge(depot, mill, map[string]any{"length": 2.5}, graphml.EdgeDirectionDefault, ""); err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	m, err := graphtsp.FromGraphML(ctx, doc, graphtsp.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := m.Solve(ctx, graphtsp.Request{Stops: graphtsp.Stops{All: true}})
	if err != nil {
		log.Fatal(err)
	}
	annotated, err := solution.GraphML(ctx)
	if err != nil {
		log.Fatal(err)
	}
	whole, _ := annotated.Graphs[0].GetAttributes()
	road, _ := annotated.Graphs[0].Edges[0].GetAttributes()
	fmt.Println(whole["tsp_status"], whole["tsp_cost"], road["tsp_steps"])
	// Output: optimal 5 [1, 2]
}
