package main

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/osm"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// streets are an extract's roads for cars, from which instances are made.
type streets struct {
	*graph.Graph
	// core are the nodes between which a car can drive both ways.
	core []graph.Node
}

func readStreets(ctx context.Context, extract string) (*streets, error) {
	data, err := unpack.File(ctx, extract)
	if err != nil {
		return nil, err
	}
	format := osm.XML()
	if osm.PBF().Detect(data) {
		format = osm.PBF()
	}
	doc, err := format.Read(ctx, formats.Source{Name: extract, Data: data}, formats.ReadOptions{})
	if err != nil {
		return nil, err
	}
	nodes, err := core(doc.Graph)
	// The sides of a barrier have negative ids, which the file lacks.
	return &streets{doc.Graph, slices.DeleteFunc(nodes, func(v graph.Node) bool { return doc.Graph.ID(v)[0] == '-' })}, err
}

func (s *streets) at(v graph.Node) graph.Point {
	p, _ := s.Point(v)
	return p
}

// gates are the nodes at which roads to an extract's neighbours begin: the two outermost of each strip across it.
type gates struct{ westEast, southNorth [][2]string }

func (s *streets) gates() gates {
	byX := func(v, w graph.Node) int { return cmp.Compare(s.at(v).X, s.at(w).X) }
	byY := func(v, w graph.Node) int { return cmp.Compare(s.at(v).Y, s.at(w).Y) }
	outermost := func(along, across func(v, w graph.Node) int) (ends [][2]string) {
		const strips = 3
		for strip := range slices.Chunk(slices.SortedFunc(slices.Values(s.core), across), len(s.core)/strips+1) {
			ends = append(ends, [2]string{s.ID(slices.MinFunc(strip, along)), s.ID(slices.MaxFunc(strip, along))})
		}
		return ends
	}
	return gates{westEast: outermost(byX, byY), southNorth: outermost(byY, byX)}
}

// offTheStreet moves a point by a few metres, as an address lies beside its street.
func offTheStreet(p graph.Point) graph.Point { return graph.Point{X: p.X + 5e-5, Y: p.Y + 3e-5} }

// madeUpHouses places houses at random along the residential streets of the core.
func (s *streets) madeUpHouses() (houses []graph.Point) {
	const metresPerHouse = 60 // in each direction of a street
	random := rand.New(rand.NewPCG(1, 1))
	for row, class := range s.EdgeAttrs.Column("highway").All() {
		e := graph.Edge(row)
		if _, inCore := slices.BinarySearch(s.core, s.Tail(e.Dart())); !inCore || class != "residential" {
			continue
		}
		for range int(graph.Geographic.Length(s.AppendLine(nil, e.Dart()))/metresPerHouse + random.Float64()) {
			p, _ := s.StopPoint(graph.Stop{Node: graph.NoNode, Edge: e, Fraction: random.Float64()})
			houses = append(houses, offTheStreet(p))
		}
	}
	return houses
}

// core returns the nodes of a strong component that holds a third of the graph or more.
func core(g *graph.Graph) ([]graph.Node, error) {
	onward, back := make([][]graph.Node, g.NumNodes()), make([][]graph.Node, g.NumNodes())
	for d := range graph.Dart(2 * g.NumEdges()) {
		if g.Open(d) {
			onward[g.Tail(d)] = append(onward[g.Tail(d)], g.Head(d))
			back[g.Head(d)] = append(back[g.Head(d)], g.Tail(d))
		}
	}
	const tries = 50
	for start := 0; start < g.NumNodes(); start += g.NumNodes()/tries + 1 {
		there, home := reach(onward, graph.Node(start)), reach(back, graph.Node(start))
		var nodes []graph.Node
		for v := range graph.Node(g.NumNodes()) {
			if there[v] && home[v] {
				nodes = append(nodes, v)
			}
		}
		if 3*len(nodes) >= g.NumNodes() {
			return nodes, nil
		}
	}
	return nil, errors.New("the extract's roads fall into small parts; choose another extract")
}

func reach(neighbours [][]graph.Node, start graph.Node) []bool {
	reached := make([]bool, len(neighbours))
	reached[start] = true
	for queue := []graph.Node{start}; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbours[queue[0]] {
			if !reached[v] {
				reached[v], queue = true, append(queue, v)
			}
		}
	}
	return reached
}
