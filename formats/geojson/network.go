package geojson

import (
	"math"
	"regexp"
	"slices"
	"sort"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/tally"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// network is a layer as a graph.
type network struct {
	*layer
	opts    formats.LayerOptions
	compass compass
	// cost is the property that the user named as the cost, if it is not a usual one.
	cost string

	graph *graph.Graph
	// roads are the features that give edges, and points those that describe a node.
	roads  []*feature
	points map[graph.Node]*feature
	// byIDs means that source and target say where roads join.
	byIDs bool
	// bends holds the inner points of all edges, those of edge e from bendStart[e].
	bends     []graph.Point
	bendStart []int
	// lengths are those of the edges' lines, NaN for an edge that has none.
	lengths []float64

	costs       []string
	ignored     tally.Warnings
	costWarning string
}

// piece is a part of a road between two nodes.
type piece struct {
	source, target graph.Node
	line           []vertex
	length         float64
}

func (n *network) build() error {
	n.graph, n.bendStart = &graph.Graph{Name: n.name, Directed: true}, []int{0}
	if err := n.chooseSpace(); err != nil {
		return err
	}
	add := n.addLayer
	if n.origin != nil {
		add = n.addWritten
	}
	if err := add(); err != nil {
		return err
	}
	if n.opts.CloseGaps > 0 && (n.byIDs || n.origin != nil) {
		n.ignored.Add("no gaps are closed, because source and target say where lines join", "all features")
	}
	n.chooseCost()
	return nil
}

func (n *network) chooseSpace() error {
	if !slices.ContainsFunc(n.features, func(f *feature) bool { return len(f.parts) > 0 }) {
		return nil
	}
	n.graph.Geometry = graph.Geometry{Space: graph.Geographic, CRS: n.crs, Bends: n.bendsOf}
	f, at := n.firstOffEarth()
	switch inDegrees := n.crs == "" || flat.NamesDegrees(n.crs); {
	case n.origin != nil && n.origin.plane && n.crs == "":
		n.graph.Space = graph.Plane
	case inDegrees && f != nil:
		return n.src.Errorf(f.offset, "%s has the position [%v, %v], which is not longitude and latitude; reproject the layer with: "+
			"ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 OUT.geojson IN.geojson", f, at.X, at.Y)
	case !inDegrees && (f != nil || !otherDatum.MatchString(n.crs)):
		n.graph.Space = graph.Plane
	}
	return nil
}

// otherDatum matches the EPSG codes that are nearly all longitude and latitude, such as OSGB36's 4277.
var otherDatum = regexp.MustCompile(`(?i)EPSG.*[:/]4\d\d\d$`)

// firstOffEarth returns the first line with a position that cannot be in degrees, or nil.
func (n *network) firstOffEarth() (*feature, graph.Point) {
	for _, f := range n.features {
		for _, part := range f.parts {
			for _, v := range part {
				if f.isLine() && !geo.OnEarth(v.Point) {
					return f, v.Point
				}
			}
		}
	}
	return nil, graph.Point{}
}

func (n *network) addLayer() error {
	n.pickRoads()
	if len(n.roads) == 0 {
		return fault.At(n.src.Name, 0, "the layer has no LineString or MultiLineString to route on; a layer of points goes to Stops.List")
	}
	if err := n.checkField(); err != nil {
		return err
	}
	cut := n.wholeRoad
	if !n.byIDs {
		n.mendGaps()
		cut = newJunctions(n.graph, n.roads).cut
	}
	for _, f := range n.roads {
		dir, err := n.direction(f)
		if err != nil {
			return err
		}
		n.addRoad(f, dir, cut(f))
	}
	return nil
}

func (n *network) pickRoads() {
	lacksIDs := func(f *feature) bool {
		return f.isLine() && (f.properties.word(sourceProperty) == "" || f.properties.word(targetProperty) == "")
	}
	n.byIDs = !slices.ContainsFunc(n.features, lacksIDs)
	for _, f := range n.features {
		if !f.isLine() {
			n.ignored.Add("features that are not lines are not routed", f.String())
			continue
		}
		var parts [][]vertex
		for _, part := range f.parts {
			// Between two ids, a line of no length is still a link.
			if part = withoutRepeats(part); len(part) > 1 || len(part) == 1 && n.byIDs {
				parts = append(parts, part)
			}
		}
		if f.parts = parts; len(parts) == 0 {
			n.ignored.Add("lines without two different positions are not routed", f.String())
		} else {
			n.roads = append(n.roads, f)
		}
	}
}

func withoutRepeats(line []vertex) []vertex {
	return slices.CompactFunc(line, func(a, b vertex) bool { return a.Point == b.Point })
}

// wholeRoad is a road as one piece between the nodes that it names.
func (n *network) wholeRoad(f *feature) []piece {
	return []piece{n.between(f, f.properties.word(sourceProperty), f.properties.word(targetProperty))}
}

func (n *network) between(f *feature, sourceID, targetID string) piece {
	p := piece{length: math.NaN()}
	p.source, _ = n.graph.AddNode(sourceID)
	p.target, _ = n.graph.AddNode(targetID)
	if p.line = withoutRepeats(slices.Concat(f.parts...)); len(p.line) == 0 {
		return p
	}
	p.length = 0
	for _, part := range f.parts {
		p.length += measure(n.graph.Space, part)
	}
	if len(p.line) == 1 {
		p.line = append(p.line, p.line[0])
	}
	n.place(p.source, p.line[0].Point)
	n.place(p.target, p.line[len(p.line)-1].Point)
	return p
}

// place gives a node the first position that comes for it.
func (n *network) place(v graph.Node, p graph.Point) {
	if _, placed := n.graph.Point(v); !placed {
		n.graph.SetPoint(v, p)
	}
}

func measure(space graph.Space, line []vertex) (total float64) {
	for i := 1; i < len(line); i++ {
		total += space.Distance(line[i-1].Point, line[i].Point)
	}
	return total
}

func (n *network) addRoad(f *feature, dir graph.Direction, pieces []piece) {
	f.first = graph.Edge(n.graph.NumEdges())
	shares := newShares(pieces)
	for i, p := range pieces {
		if dir&graph.Forward != 0 {
			n.describe(n.addEdge(p, graph.Forward), f, course{dir, false, shares[i]})
		}
		if dir&graph.Backward != 0 {
			p.source, p.target, p.line = p.target, p.source, slices.Clone(p.line)
			slices.Reverse(p.line)
			n.describe(n.addEdge(p, graph.Forward), f, course{dir, true, shares[i]})
		}
	}
	f.end = graph.Edge(n.graph.NumEdges())
}

// addEdge adds a piece with its shape. An end of the line that is not where its node lies is a bend.
func (n *network) addEdge(p piece, dir graph.Direction) graph.Edge {
	e := n.graph.AddEdge(p.source, p.target, dir)
	from, _ := n.graph.Point(p.source)
	to, _ := n.graph.Point(p.target)
	for i, v := range p.line {
		if (i > 0 || v.Point != from) && (i < len(p.line)-1 || v.Point != to) {
			n.bends = append(n.bends, v.Point)
		}
	}
	n.bendStart, n.lengths = append(n.bendStart, len(n.bends)), append(n.lengths, p.length)
	n.setHeights(e, p.line)
	return e
}

func (n *network) bendsOf(e graph.Edge) []graph.Point {
	return slices.Clip(n.bends[n.bendStart[e]:n.bendStart[e+1]])
}

// owner returns the feature that an edge comes from.
func (n *network) owner(e graph.Edge) *feature {
	return n.roads[sort.Search(len(n.roads), func(i int) bool { return n.roads[i].end > e })]
}

func (n *network) edgeLine(e graph.Edge) int { return n.src.Line(n.owner(e).offset) }
