package graphml

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
)

// finish builds what has to wait for the end of the file.
func (r *reader) finish() error {
	if r.keyError != nil {
		return r.keyError
	}
	if err := r.addEdges(); err != nil {
		return err
	}
	if err := r.applyDefaults(); err != nil {
		return err
	}
	r.keepEdgeIDs()
	flat.Locate(r.g)
	if r.g.Space == graph.NoSpace {
		r.drawing.apply(r.g)
	}
	r.file.takeKeys(&r.keys)
	if r.file.untyped && isStreetNetwork(r.g) {
		restoreNumbers(r.g)
	}
	return nil
}

func (r *reader) addEdges() error {
	ends := [2]graph.Node{graph.NoNode, graph.NoNode}
	for row, e := range r.edges {
		ends[0], ends[1] = r.nodeAfter(ends[0], e.ends[0]), r.node(e.ends[1])
		if side := slices.Index(ends[:], graph.NoNode); side >= 0 {
			return r.file.src.Errorf(r.file.edgeStarts[row], "this edge ends at %q, but no <node> has that id; add the node or correct the id", e.ends[side])
		}
		// yEd calls every graph directed, whatever it draws.
		if drawn, has := r.drawing.arrows[row]; has && e.direction == graph.Forward && !e.stated {
			e.direction = drawn
		}
		r.g.AddEdge(ends[0], ends[1], e.direction)
	}
	return nil
}

// nodeAfter tries the last edge's source and the next node first, since writers list the edges by their sources.
func (r *reader) nodeAfter(previous graph.Node, id string) graph.Node {
	for v := max(previous, 0); v <= previous+1 && int(v) < r.g.NumNodes(); v++ {
		if r.g.ID(v) == id {
			return v
		}
	}
	return r.node(id)
}

func (r *reader) node(id string) graph.Node {
	v, declared := r.g.Lookup(id)
	if !declared {
		return graph.NoNode
	}
	return v
}

// keepEdgeIDs stores the edges' ids as an attribute, unless they say nothing new.
func (r *reader) keepEdgeIDs() {
	if !slices.ContainsFunc(r.edgeIDs, func(id string) bool { return id != "" }) || onlyCount(r.g, r.edgeIDs) {
		return
	}
	name := idAttr
	for own := r.g.EdgeAttrs.Column(name); own != nil; own = r.g.EdgeAttrs.Column(name) {
		if every(r.edgeIDs, func(e int, id string) bool { value, _ := own.Get(e); return value == id }) {
			return
		}
		name += "_"
	}
	column := r.g.EdgeAttrs.Add(name, graph.String)
	for e, id := range r.edgeIDs {
		if id != "" {
			column.Set(e, id)
		}
	}
}

// idAttr is the attribute that holds an edge's id.
const idAttr = "id"

// onlyCount reports whether the ids just number the edges: through the file, or as OSMnx does for each pair of nodes.
func onlyCount(g *graph.Graph, ids []string) bool {
	if countThrough(ids) {
		return true
	}
	// Only the few pairs with parallel edges need a counter.
	counters, hasCounter := map[[2]graph.Node]int{}, make([]bool, g.NumNodes())
	pair := func(e int) [2]graph.Node {
		source, target := g.Ends(graph.Edge(e))
		if !g.Directed && target < source {
			return [2]graph.Node{target, source}
		}
		return [2]graph.Node{source, target}
	}
	for e, id := range ids {
		if id != "0" {
			counters[pair(e)], hasCounter[pair(e)[0]] = 0, true
		}
	}
	return every(ids, func(e int, id string) bool {
		if !hasCounter[pair(e)[0]] {
			return id == "0"
		}
		rank, parallel := counters[pair(e)]
		if parallel {
			counters[pair(e)]++
		}
		return id == strconv.Itoa(rank)
	})
}

func countThrough(ids []string) bool {
	return every(ids, func(e int, id string) bool { return id == strconv.Itoa(e) })
}

func every(ids []string, test func(int, string) bool) bool {
	for i, id := range ids {
		if !test(i, id) {
			return false
		}
	}
	return true
}
