package layer

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
)

// place is all the vertices at one position.
type place struct {
	vertices int32
	node     graph.Node
	// level is that of the first vertex that tells one, and stacked says that another differs.
	level   string
	stacked bool
}

// storey is one level of a place that has several.
type storey struct {
	place int32
	level string
}

// junctions finds where lines join, and numbers those nodes from 1.
type junctions struct {
	*Network
	places []place
	// uncut has the place of each vertex of the roads that are still to be cut, in order.
	uncut []int32
}

// eachVertex visits every vertex of the roads, with what levelAt says of it.
func (n *Network) eachVertex(visit func(at graph.Point, level string, told bool)) {
	for _, r := range n.roads {
		for p, part := range r.parts {
			for i, v := range part {
				level, told := r.levelAt(p, i)
				visit(v.Point, level, told)
			}
		}
	}
}

func newJunctions(n *Network) *junctions {
	j, index, storeys := &junctions{Network: n}, make(map[graph.Point]int32, len(n.roads)), map[storey]int32{}
	n.eachVertex(func(at graph.Point, level string, told bool) {
		i, seen := index[at]
		if !seen {
			i = j.addPlace()
			index[at] = i
		}
		j.uncut = append(j.uncut, i)
		if !told {
			return
		}
		if cmp.Or(j.places[i].level, level) == level {
			j.places[i].level = level
		} else if _, known := storeys[storey{i, level}]; !known {
			storeys[storey{i, level}] = j.addPlace()
			j.places[i].stacked = true
		}
	})
	next := 0
	n.eachVertex(func(_ graph.Point, level string, _ bool) {
		// Where lines are stacked, an end joins its own level, or else the first.
		if i := j.uncut[next]; j.places[i].stacked {
			j.uncut[next] = cmp.Or(storeys[storey{i, level}], i)
		}
		j.places[j.uncut[next]].vertices++
		next++
	})
	return j
}

func (j *junctions) addPlace() int32 {
	j.places = append(j.places, place{node: graph.NoNode})
	return int32(len(j.places) - 1)
}

// node returns that of a place. At a barrier each piece gets a node of its own.
func (j *junctions) node(i int32, at graph.Point) graph.Node {
	p := &j.places[i]
	if p.node == graph.NoNode || j.barriers[at] {
		p.node, _ = j.graph.AddNode(strconv.Itoa(j.graph.NumNodes() + 1))
		j.graph.SetPoint(p.node, at)
	}
	return p.node
}

// cut divides the next road at each vertex that it shares.
func (j *junctions) cut(r *road) (pieces []piece) {
	for _, part := range r.parts {
		places := j.uncut[:len(part)]
		j.uncut = j.uncut[len(part):]
		add := func(first, last int) {
			line, source := slices.Clip(part[first:last+1]), j.node(places[first], part[first].Point)
			pieces = append(pieces, piece{source, j.node(places[last], part[last].Point), line, j.lengthOf(line)})
		}
		first := 0
		for i := 1; i < len(part); i++ {
			if i < len(part)-1 && j.places[places[i]].vertices < 2 && !j.barriers[part[i].Point] {
				continue
			}
			if part[first].Point == part[i].Point {
				// In two halves, a loop's directions can be told apart by their ends.
				middle := (first + i) / 2
				add(first, middle)
				first = middle
			}
			add(first, i)
			first = i
		}
	}
	return pieces
}
