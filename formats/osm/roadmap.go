package osm

import (
	"slices"
	"strconv"
	"sync"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
)

// roadMap is the graph, with what ties it to the file's objects. It is all that
// stays of the reading, and its large lists hold no pointers.
type roadMap struct {
	graph   *graph.Graph
	profile *roadrules.Profile

	names *nodeNames
	// barriers has the file's id for each node that stands for a further side of a barrier.
	barriers map[graph.Node]int64

	kinds   []*roadKind
	courses []course
	// edges has for each edge twice the number of its course, plus 1 if it runs against the way.
	edges []int32
	// bends and bendIDs hold the inner points of all courses, once for both directions.
	bends   []graph.Point
	bendIDs []int64
}

// course is where a stretch runs: from the first-th node of a way to its last-th.
type course struct {
	way         int64
	first, last int32
	// kind and firstBend are places in the roadMap's lists.
	kind, firstBend int32
	// metres is measured along the way, so that both directions agree to the last digit.
	metres float64
}

func (c course) reversed() course {
	c.first, c.last = c.last, c.first
	return c
}

// course returns where an edge runs. Last is below first when that is against the way.
func (m *roadMap) course(e graph.Edge) course {
	c, against := m.stored(int(e))
	if against {
		return c.reversed()
	}
	return *c
}

// stored returns an edge's course along the way, and whether the edge runs against that.
func (m *roadMap) stored(e int) (c *course, against bool) {
	return &m.courses[m.edges[e]>>1], m.edges[e]&1 == 1
}

// startsCourse reports whether an edge is the first of its course. Any second one follows it, and runs back.
func (m *roadMap) startsCourse(e int) bool { return e == 0 || m.edges[e]>>1 != m.edges[e-1]>>1 }

// inner returns an edge's part of a list by bend, which the caller only reads.
func inner[T any](m *roadMap, list []T, e graph.Edge) []T {
	c, against := m.stored(int(e))
	part := slices.Clip(list[c.firstBend:][:c.last-c.first-1])
	if against && len(part) > 1 {
		part = slices.Clone(part)
		slices.Reverse(part)
	}
	return part
}

func (m *roadMap) bendsOf(e graph.Edge) []graph.Point { return inner(m, m.bends, e) }

func (m *roadMap) bendIDsOf(e graph.Edge) []int64 { return slices.Clone(inner(m, m.bendIDs, e)) }

// fileID returns the id that a node has in the file.
func (m *roadMap) fileID(v graph.Node) int64 {
	if id, isSide := m.barriers[v]; isSide {
		return id
	}
	return m.names.ids[v]
}

// nodeIDs returns the file's ids of an edge's points, its ends included.
func (m *roadMap) nodeIDs(e graph.Edge) []int64 {
	source, target := m.graph.Ends(e)
	return slices.Concat([]int64{m.fileID(source)}, inner(m, m.bendIDs, e), []int64{m.fileID(target)})
}

// nodeNames gives a graph its ids from integers. The way back is worked out when it is first needed.
type nodeNames struct {
	ids []int64

	indexed sync.Once
	set     *idSet
	nodes   []graph.Node // by slot in set
}

func (n *nodeNames) Len() int { return len(n.ids) }

func (n *nodeNames) ID(v graph.Node) string { return strconv.FormatInt(n.ids[v], 10) }

func (n *nodeNames) Lookup(text string) (graph.Node, bool) {
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil || strconv.FormatInt(id, 10) != text {
		return 0, false
	}
	n.indexed.Do(n.index)
	s, found := n.set.find(id)
	if !found {
		return 0, false
	}
	return n.nodes[s], true
}

func (n *nodeNames) index() {
	n.set, n.nodes = newIDSet(), make([]graph.Node, len(n.ids))
	for _, id := range n.ids {
		n.set.add(id)
	}
	n.set.number()
	finder := n.set.finder()
	for v, id := range n.ids {
		s, _ := finder.find(id)
		n.nodes[s] = graph.Node(v)
	}
}
