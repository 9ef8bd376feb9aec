package osm

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// roadMap is the graph, with what ties it to the file's objects.
type roadMap struct {
	graph   *graph.Graph
	profile *roadrules.Profile
	ids     []int64 // by slot
	slots   []slot  // by node
	// courses say where each edge runs. Last is below first when that is against the way.
	courses []stretch
	// bends holds the inner points of all edges, those of edge e from bendStart[e].
	bends     []graph.Point
	bendStart []int
}

func (net *network) build() *roadMap {
	m := &roadMap{graph: &graph.Graph{Directed: true}, profile: net.profile, ids: net.nodes.ids}
	m.graph.Geometry = graph.Geometry{Space: graph.Geographic, CRS: "epsg:4326", Bends: m.bendsOf, BendIDs: m.bendIDs}
	stretches := net.stretches()
	ends := m.numberNodes(net, stretches)
	m.addNodes(net, stretches, ends)
	m.reserve(stretches)
	attrs := newEdgeAttrs(&m.graph.EdgeAttrs)
	var line []graph.Point
	for i, s := range stretches {
		line = line[:0]
		for _, at := range s.road.slots[s.first : s.last+1] {
			line = append(line, net.nodes.at[at])
		}
		attrs.describe(s.road, graph.Geographic.Length(line))
		tail, head, inner := ends[2*i], ends[2*i+1], line[1:len(line)-1]
		if s.road.Open&graph.Forward != 0 {
			attrs.set(m.addEdge(tail, head, s, inner), false)
		}
		if s.road.Open&graph.Backward != 0 {
			slices.Reverse(inner)
			attrs.set(m.addEdge(head, tail, s.reversed(), inner), true)
		}
	}
	return m
}

// numberNodes returns the nodes at the two ends of each stretch. A blocked
// place gets a node for each stretch that reaches it, which makes it a dead end.
func (m *roadMap) numberNodes(net *network, stretches []stretch) []graph.Node {
	nodeAt := slices.Repeat([]graph.Node{graph.NoNode}, len(m.ids))
	ends := make([]graph.Node, 0, 2*len(stretches))
	for _, s := range stretches {
		for _, at := range [2]slot{s.road.slots[s.first], s.road.slots[s.last]} {
			v, blocked := nodeAt[at], net.blocks(at, s.road)
			if v == graph.NoNode || blocked {
				v, m.slots = graph.Node(len(m.slots)), append(m.slots, at)
			}
			if !blocked {
				nodeAt[at] = v
			}
			ends = append(ends, v)
		}
	}
	return ends
}

// mainSides picks, for each blocked place, its node in the largest part of the network, or the one that a road passes through.
func (m *roadMap) mainSides(net *network, stretches []stretch, ends []graph.Node) map[slot]graph.Node {
	parts := disjoint.New(len(m.slots))
	for i := 0; i < len(ends); i += 2 {
		parts.Union(int32(ends[i]), int32(ends[i+1]))
	}
	sides := map[slot]graph.Node{}
	for v, at := range m.slots {
		if !net.places[at].Blocked {
			continue
		}
		if rival, seen := sides[at]; !seen || parts.Size(int32(v)) > parts.Size(int32(rival)) {
			sides[at] = graph.Node(v)
		}
	}
	for i, v := range ends {
		if at := m.slots[v]; net.places[at].OnlyPaths && !stretches[i/2].road.Path {
			sides[at] = v
		}
	}
	return sides
}

// addNodes names each node by its id in the file. The other sides of a barrier
// get unused negative ids, since OSMnx reads only integers.
func (m *roadMap) addNodes(net *network, stretches []stretch, ends []graph.Node) {
	sides, spare := m.mainSides(net, stretches, ends), int64(0)
	for i, at := range m.slots {
		v, id := graph.Node(i), m.ids[at]
		if net.places[at].Blocked && sides[at] != v {
			m.graph.NodeAttrs.Add(barrierAttr, graph.Int).Set(i, strconv.FormatInt(id, 10))
			for taken := true; taken; _, taken = slices.BinarySearch(m.ids, spare) {
				spare--
			}
			id = spare
		} else {
			setTags(&m.graph.NodeAttrs, i, net.nodes.tags[at])
		}
		m.graph.AddNode(strconv.FormatInt(id, 10))
		m.graph.SetPoint(v, net.nodes.at[at])
		if net.places[at].Turning {
			m.graph.TurningPlaces = append(m.graph.TurningPlaces, v)
		}
		if net.rim[at] {
			m.graph.Rim = append(m.graph.Rim, v)
		}
	}
}

func (m *roadMap) reserve(stretches []stretch) {
	edges, bends := 0, 0
	for _, s := range stretches {
		ways := 1
		if s.road.Open == graph.Both {
			ways = 2
		}
		edges, bends = edges+ways, bends+ways*int(s.last-s.first-1)
	}
	m.courses, m.bends, m.bendStart = make([]stretch, 0, edges), make([]graph.Point, 0, bends), make([]int, 1, edges+1)
}

func (m *roadMap) addEdge(tail, head graph.Node, course stretch, bends []graph.Point) graph.Edge {
	m.courses, m.bends = append(m.courses, course), append(m.bends, bends...)
	m.bendStart = append(m.bendStart, len(m.bends))
	e := m.graph.AddEdge(tail, head, graph.Forward)
	if course.road.NoThrough&course.direction() != 0 {
		m.graph.NoThrough = append(m.graph.NoThrough, e.Dart())
	}
	return e
}

func (m *roadMap) bendsOf(e graph.Edge) []graph.Point {
	return slices.Clip(m.bends[m.bendStart[e]:m.bendStart[e+1]])
}

func (m *roadMap) bendIDs(e graph.Edge) []int64 {
	ids := m.nodeIDs(e)
	return ids[1 : len(ids)-1]
}

// nodeIDs returns the file's ids of an edge's points, its ends included.
func (m *roadMap) nodeIDs(e graph.Edge) []int64 {
	c := m.courses[e]
	slots := c.road.slots[min(c.first, c.last) : max(c.first, c.last)+1]
	ids := make([]int64, len(slots))
	for i, at := range slots {
		ids[i] = m.ids[at]
	}
	if c.last < c.first {
		slices.Reverse(ids)
	}
	return ids
}
