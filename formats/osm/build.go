package osm

import (
	"context"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// builder turns a network into a roadMap.
type builder struct {
	*roadMap
	net    *openRoads
	nodeAt []graph.Node // by slot
	// By node: its slot, its position and the number of its tags.
	slots  []slot
	points []graph.Point
	listOf []int32
	// line holds the points of the latest course.
	line []graph.Point
	// darts has the edges of the roads that a turn restriction runs along.
	darts map[stretch]graph.Dart
}

func (net *openRoads) build(ctx context.Context) (*builder, error) {
	m := &roadMap{graph: &graph.Graph{Directed: true}, profile: net.profile, barriers: map[graph.Node]int64{}}
	m.graph.Geometry = graph.Geometry{Space: graph.Geographic, CRS: "epsg:4326", Bends: m.bendsOf, BendIDs: m.bendIDsOf}
	b := &builder{roadMap: m, net: net, darts: map[stretch]graph.Dart{}}
	// On a country's map each step takes seconds.
	for _, step := range []func(){b.reserve, b.addStretches, b.addNodes, m.addEdgeAttrs} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step()
	}
	return b, nil
}

func (b *builder) reserve() {
	courses, edges, bends := 0, 0, 0
	for s := range b.net.stretches {
		courses, edges, bends = courses+1, edges+1, bends+int(s.last-s.first-1)
		if s.road.Open == graph.Both {
			edges++
		}
	}
	b.graph.Reserve(0, edges)
	b.courses, b.edges = make([]course, 0, courses), make([]int32, 0, edges)
	b.bends, b.bendIDs = make([]graph.Point, 0, bends), make([]int64, 0, bends)
	b.nodeAt = slices.Repeat([]graph.Node{graph.NoNode}, len(b.net.nodes.records))
	const spareShare = 32 // for the further sides of barriers
	nodes := max(len(b.nodeAt)-bends, 0)
	nodes += nodes / spareShare
	b.slots, b.points, b.listOf = make([]slot, 0, nodes), make([]graph.Point, 0, nodes), make([]int32, 0, nodes)
	b.names = &nodeNames{ids: make([]int64, 0, nodes)}
}

func (b *builder) addStretches() {
	for s := range b.net.stretches {
		b.addStretch(s)
	}
}

// addStretch adds a stretch's course, and an edge for each direction that is open.
func (b *builder) addStretch(s stretch) {
	records, kind, slots := b.net.nodes.records, s.road.roadKind, s.road.slots[s.first:s.last+1]
	if kind.edges == 0 {
		kind.number, b.kinds = int32(len(b.kinds)), append(b.kinds, kind)
	}
	c := course{way: s.road.id, first: s.first, last: s.last, kind: kind.number, firstBend: int32(len(b.bends))}
	b.line = b.line[:0]
	for _, at := range slots {
		b.line = append(b.line, records[at].at)
	}
	for _, at := range slots[1 : len(slots)-1] {
		b.bends, b.bendIDs = append(b.bends, records[at].at), append(b.bendIDs, records[at].id)
	}
	c.metres = graph.Geographic.Length(b.line)
	b.courses = append(b.courses, c)
	tail := b.node(s.tail(), s.road)
	head := b.node(s.head(), s.road)
	if kind.Open&graph.Forward != 0 {
		b.addEdge(tail, head, s)
	}
	if kind.Open&graph.Backward != 0 {
		b.addEdge(head, tail, s.reversed())
	}
}

// node returns the node at which a stretch of a road ends. A blocked place gets
// a node for each stretch that reaches it, which makes it a dead end.
func (b *builder) node(at slot, r *road) graph.Node {
	v, blocked := b.nodeAt[at], b.net.blocks(at, r)
	if v == graph.NoNode || blocked {
		v, b.slots = graph.Node(len(b.slots)), append(b.slots, at)
		record := &b.net.nodes.records[at]
		b.names.ids, b.points, b.listOf = append(b.names.ids, record.id), append(b.points, record.at), append(b.listOf, record.tags)
	}
	if !blocked {
		b.nodeAt[at] = v
	}
	return v
}

// addEdge adds an edge on the latest course.
func (b *builder) addEdge(tail, head graph.Node, s stretch) {
	e, entry := b.graph.AddEdge(tail, head, graph.Forward), int32(2*(len(b.courses)-1))
	if s.direction() == graph.Backward {
		entry++
	}
	b.edges = append(b.edges, entry)
	s.road.edges++
	if s.road.NoThrough&s.direction() != 0 {
		b.graph.NoThrough = append(b.graph.NoThrough, e.Dart())
	}
	if s.road.restricted {
		b.darts[s] = e.Dart()
	}
}

// mainSides picks, for each blocked place, the node that a road passes through, or else its node in the largest part of the network.
func (b *builder) mainSides() map[slot]graph.Node {
	parts := disjoint.New(len(b.slots))
	for e := range b.edges {
		if b.startsCourse(e) {
			source, target := b.graph.Ends(graph.Edge(e))
			parts.Union(int32(source), int32(target))
		}
	}
	sides := map[slot]graph.Node{}
	for v, at := range b.slots {
		if !b.net.nodes.has(at, isBlocked) {
			continue
		}
		rival, seen := sides[at]
		if b.nodeAt[at] != graph.NoNode {
			sides[at] = b.nodeAt[at]
		} else if !seen || parts.Size(int32(v)) > parts.Size(int32(rival)) {
			sides[at] = graph.Node(v)
		}
	}
	return sides
}

// addNodes names each node by its id in the file. The other sides of a barrier
// get unused negative ids, since OSMnx reads only integers.
func (b *builder) addNodes() {
	nodes, g, sides, spare := b.net.nodes, b.graph, b.mainSides(), int64(0)
	ids, listOf := b.names.ids, b.listOf
	attrs, lists := newTagColumns(&g.NodeAttrs), make([]attrList, len(nodes.store.lists))
	for i, at := range b.slots {
		v, list := graph.Node(i), listOf[i]
		if nodes.has(at, isBlocked) && sides[at] != v {
			b.barriers[v] = ids[v]
			g.NodeAttrs.Add(barrierAttr, graph.Int).Set(i, strconv.FormatInt(ids[v], 10))
			for taken := true; taken; _, taken = nodes.find(spare) {
				spare--
			}
			ids[v], listOf[v] = spare, 0
		} else if list != 0 {
			lists[list] = attrs.add(nodes.store.lists[list], 1)
		}
		if b.net.places[list].Turning {
			g.TurningPlaces = append(g.TurningPlaces, v)
		}
		if nodes.has(at, onRim) {
			g.Rim = append(g.Rim, v)
		}
	}
	g.SetNodes(b.names, b.points)
	attrs.compute(len(ids), func(v int) *attrList { return &lists[listOf[v]] })
}
