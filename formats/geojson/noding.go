package geojson

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
)

// place is all the vertices at one position.
type place struct {
	vertices int
	// level is the layer of the first line that runs through, and stacked says that another differs.
	level   string
	stacked bool
	node    graph.Node
}

// level is one layer of a place where lines run through on several.
type level struct {
	at   graph.Point
	name string
}

// junctions finds where lines join, and numbers those nodes from 1.
type junctions struct {
	graph  *graph.Graph
	index  map[graph.Point]int32
	places []place
	// levels has a place of its own for each layer that runs through a stacked place.
	levels map[level]int32
}

func levelOf(f *feature) string { return cmp.Or(f.properties.tag(layerProperty), "0") }

// eachVertex visits every vertex of the roads, with its road's layer.
func eachVertex(roads []*feature, visit func(at graph.Point, layer string, isEnd bool)) {
	for _, f := range roads {
		layer := levelOf(f)
		for _, part := range f.parts {
			for i, v := range part {
				visit(v.Point, layer, i == 0 || i == len(part)-1)
			}
		}
	}
}

func newJunctions(g *graph.Graph, roads []*feature) *junctions {
	j := &junctions{graph: g, index: map[graph.Point]int32{}, levels: map[level]int32{}}
	eachVertex(roads, func(at graph.Point, layer string, isEnd bool) {
		i, seen := j.index[at]
		if !seen {
			i = j.addPlace()
			j.index[at] = i
		}
		if isEnd {
			return
		}
		if first := cmp.Or(j.places[i].level, layer); first == layer {
			j.places[i].level = layer
		} else if _, known := j.levels[level{at, layer}]; !known {
			j.levels[level{at, layer}] = j.addPlace()
			j.places[i].stacked = true
		}
	})
	eachVertex(roads, func(at graph.Point, layer string, _ bool) { j.find(at, layer).vertices++ })
	return j
}

func (j *junctions) addPlace() int32 {
	j.places = append(j.places, place{node: graph.NoNode})
	return int32(len(j.places) - 1)
}

// find returns a vertex's place. Where lines are stacked, an end joins its own layer, or else the first.
func (j *junctions) find(at graph.Point, layer string) *place {
	p := &j.places[j.index[at]]
	if !p.stacked {
		return p
	}
	if own, ok := j.levels[level{at, layer}]; ok {
		return &j.places[own]
	}
	return p
}

func (j *junctions) node(at graph.Point, layer string) graph.Node {
	p := j.find(at, layer)
	if p.node == graph.NoNode {
		p.node, _ = j.graph.AddNode(strconv.Itoa(j.graph.NumNodes() + 1))
		j.graph.SetPoint(p.node, at)
	}
	return p.node
}

// cut divides a road at each vertex that it shares.
func (j *junctions) cut(f *feature) (pieces []piece) {
	layer := levelOf(f)
	add := func(line []vertex) {
		source := j.node(line[0].Point, layer)
		pieces = append(pieces, piece{source, j.node(line[len(line)-1].Point, layer), slices.Clip(line), measure(j.graph.Space, line)})
	}
	for _, part := range f.parts {
		first := 0
		for i := 1; i < len(part); i++ {
			if i < len(part)-1 && j.find(part[i].Point, layer).vertices < 2 {
				continue
			}
			if part[first].Point == part[i].Point {
				// In two halves, a loop's directions can be told apart by their ends.
				middle := (first + i) / 2
				add(part[first : middle+1])
				first = middle
			}
			add(part[first : i+1])
			first = i
		}
	}
	return pieces
}
