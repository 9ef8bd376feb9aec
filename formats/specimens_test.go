package formats_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
)

// awkwardTexts serve as ids and as values. Each needs care in some format.
var awkwardTexts = []string{
	formattest.Awkward, "007", "7", "node", `ends in \`, `\"`, `\N`, "<b>", " padded ", "a:b", "=1+1", "'=x", "-", "two\r\nlines",
	"lone\rreturn", "back\\\nslash", "Ελληνικά", "עברית", "&lt;", "%s", "null", "# c EOF", "[1, 2]",
}

// awkwardNames are attribute names that some format or its host has a use for.
var awkwardNames = []string{"name:en", `a "b" <c>`, "label", "width", "id", "key", "source", "dir", "pos", "x", "geometry", "directed", "oneway", "type", "node"}

// specimen describes a graph that every format is tried on.
type specimen struct {
	name       string
	directions []graph.Direction
	space      graph.Space
	crs        string
	// clashing adds the attributes with awkward names.
	clashing bool
}

var (
	twoWay = []graph.Direction{graph.Both}
	mixed  = []graph.Direction{graph.Forward, graph.Backward, graph.Both}
)

var specimens = []specimen{
	{name: "undirected", directions: twoWay},
	{name: "directed", directions: []graph.Direction{graph.Forward}},
	{name: "mixed", directions: mixed},
	{name: "geographic", directions: mixed, space: graph.Geographic},
	{name: "projected", directions: twoWay, space: graph.Plane, crs: "EPSG:27700"},
	{name: "drawn", directions: mixed, space: graph.Plane},
	{name: "clashing", directions: mixed, clashing: true},
	{name: "clashing map", directions: twoWay, space: graph.Geographic, clashing: true},
}

// build makes a strongly connected graph with a loop, parallel edges and values of every type.
func (s specimen) build() *graph.Graph {
	random := rand.New(rand.NewPCG(1, uint64(len(s.name))))
	g := &graph.Graph{Directed: !slices.Equal(s.directions, twoWay)}
	for _, id := range awkwardTexts {
		g.AddNode(id)
	}
	n := graph.Node(g.NumNodes())
	join := func(from, to graph.Node) {
		direction := s.directions[random.IntN(len(s.directions))]
		if direction == graph.Backward {
			from, to = to, from
		}
		e := g.AddEdge(from, to, direction)
		g.EdgeAttrs.Add("cost", graph.Float).Set(int(e), fmt.Sprintf("%d.%03d", random.IntN(50), random.IntN(1000)))
	}
	for v := range n {
		join(v, (v+1)%n)
		join(graph.Node(random.Int32N(int32(n))), graph.Node(random.Int32N(int32(n))))
	}
	join(0, 1)
	join(2, 2)
	s.fill(&g.Attrs, 1)
	s.fill(&g.NodeAttrs, g.NumNodes())
	s.fill(&g.EdgeAttrs, g.NumEdges())
	s.place(g, random)
	return g
}

func (s specimen) fill(table *graph.Table, rows int) {
	for row := range rows {
		text := awkwardTexts[row%len(awkwardTexts)]
		table.Add("note", graph.String).Set(row, text)
		if row%3 == 0 {
			table.Add("count", graph.Int).Set(row, strconv.Itoa(9007199254740993-row))
			table.Add("share", graph.Float).Set(row, "0.1234567890123456789")
			table.Add("lit", graph.Bool).Set(row, strconv.FormatBool(row%2 == 0))
			table.Add("tags", graph.JSON).Set(row, `{"a": [1, "b"]}`)
		}
		for _, name := range awkwardNames {
			if s.clashing {
				table.Add(name, graph.String).Set(row, "own "+name+strconv.Itoa(row%5))
			}
		}
	}
}

func (s specimen) place(g *graph.Graph, random *rand.Rand) {
	if g.Space, g.CRS = s.space, s.crs; s.space == graph.NoSpace {
		return
	}
	point := func() graph.Point { return graph.Point{X: -3 + random.Float64()/10, Y: 55 + random.Float64()/10} }
	for v := range graph.Node(g.NumNodes()) {
		g.SetPoint(v, point())
	}
	bends := make([][]graph.Point, g.NumEdges())
	for e := range bends {
		for range (e + 1) % 3 {
			bends[e] = append(bends[e], point())
		}
	}
	g.Bends = func(e graph.Edge) []graph.Point { return bends[e] }
}
