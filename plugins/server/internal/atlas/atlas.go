// Package atlas finds the roads that a view of a map should show, by work that does not grow with the map.
package atlas

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/spatial"
)

// Atlas has each street once, also if it is stored as two edges.
type Atlas struct {
	// Extent is the box round all of them.
	Extent geo.Box
	// Edges has the main roads first, and within a rank the longest.
	Edges []graph.Edge

	most  int
	tiers []tier
}

// tier is a run of Edges, as long as all those before it.
type tier struct {
	edges []graph.Edge
	tree  *spatial.Tree
}

// New makes an atlas whose views have at most so many roads.
func New(g *graph.Graph, most int) *Atlas {
	type road struct {
		edge graph.Edge
		rank page.Rank
		box  geo.Box
	}
	var roads []road
	var line []graph.Point
	highway, latest := g.EdgeAttrs.Column("highway"), map[[2]graph.Node]int{}
	for e := range graph.Edge(g.NumEdges()) {
		line = g.AppendLine(line[:0], e.Dart())
		source, target := g.Ends(e)
		ends, box := [2]graph.Node{min(source, target), max(source, target)}, geo.BoxOf(line)
		twin, seen := latest[ends]
		if len(line) > 0 && g.Direction(e) != 0 && (!seen || roads[twin].box != box) {
			latest[ends], roads = len(roads), append(roads, road{e, page.RankOf(highway, e), box})
		}
	}
	size := func(r road) float64 { return r.box.Width() + r.box.Height() }
	slices.SortFunc(roads, func(x, y road) int {
		return cmp.Or(cmp.Compare(x.rank, y.rank), cmp.Compare(size(y), size(x)), cmp.Compare(x.edge, y.edge))
	})
	a := &Atlas{most: most, Edges: make([]graph.Edge, len(roads))}
	for i, r := range roads {
		if i == 0 {
			a.Extent = r.box
		}
		a.Edges[i], a.Extent = r.edge, a.Extent.Union(r.box)
	}
	for start, end := 0, most; start < len(roads); start, end = end, 2*end {
		part := roads[start:min(end, len(roads))]
		tree := spatial.New(len(part), func(i int32) (geo.Box, bool) { return part[i].box, true })
		a.tiers = append(a.tiers, tier{a.Edges[start : start+len(part)], tree})
	}
	return a
}

// View lists the roads in an area. If they are too many, it leaves out the lesser ones and is not complete.
func (a *Atlas) View(area geo.Box) (edges []graph.Edge, complete bool) {
	for _, t := range a.tiers {
		before := len(edges)
		t.tree.Within(area, func(i int32) bool {
			edges = append(edges, t.edges[i])
			return len(edges) <= a.most
		})
		if len(edges) > a.most {
			return edges[:before], false
		}
	}
	return edges, true
}
