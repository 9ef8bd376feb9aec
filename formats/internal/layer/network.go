package layer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/formats/internal/tally"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
)

type vertex = feature.Vertex

// Network is a layer as a graph.
type Network struct {
	reading
	names fields.Names
	roles map[string]role

	graph *graph.Graph
	// roads are the features that give edges. points has the place in the layer of each that describes a node.
	roads  []*road
	points map[graph.Node]int
	// idFields name the nodes at which a line starts and ends. Without them, positions decide where lines join.
	idFields [2]string
	// barriers are the positions that the traveller cannot pass.
	barriers map[graph.Point]bool
	// bends holds the inner points of all edges, those of edge e from bendStart[e].
	bends     []graph.Point
	bendStart []int
	// lengths are those of the edges' lines, NaN for an edge that has none.
	lengths []float64

	// costPair names a cost and that for the way back, if the layer has such.
	costPair    [2]string
	costs       []string
	prohibitive map[graph.Edge]string
	costWarning string
	warnings    []string
	ignored     tally.Warnings
}

// road is a feature that gives edges.
type road struct {
	*feature.Feature
	// index is its place in the layer.
	index int
	// parts are its lines, which are copied before they are changed.
	parts [][]vertex
	// listed are the directions that get edges, and open those of them that may be travelled.
	listed, open graph.Direction
	// twoWay says that the street is, even if the line stands for one of its directions.
	twoWay bool
	// level is that of its inner vertices, and endLevels those of its ends where the layer tells them.
	level     string
	endLevels [2]string
	// rules is nil unless tags or restrictions say more than open does.
	rules *rules
	// Its edges are those from first up to end.
	first, end graph.Edge
}

// piece is a part of a road between two nodes.
type piece struct {
	source, target graph.Node
	line           []vertex
	length         float64
}

func (n *Network) warnf(format string, args ...any) {
	n.warnings = append(n.warnings, fmt.Sprintf(format, args...))
}

func (n *Network) byIDs() bool { return n.idFields[0] != "" }

func (n *Network) build(ctx context.Context) error {
	n.graph, n.bendStart = &graph.Graph{Name: n.Name, Directed: true}, []int{0}
	steps := []func() error{n.chooseSpace, n.pickRoads, n.chooseIDs, n.chooseLevels, n.chooseDirections, n.addRoads}
	if n.Origin != nil {
		steps = []func() error{n.chooseSpace, n.addWritten}
	}
	for _, step := range steps {
		if err := cmp.Or(step(), ctx.Err()); err != nil {
			return err
		}
	}
	if n.opts.Layer.CloseGaps > 0 && (n.byIDs() || n.Origin != nil) {
		n.ignored.Add("no gaps are closed, because the ids of their ends say where lines join", "all features")
	}
	n.chooseCost()
	return nil
}

func (n *Network) chooseSpace() error {
	if !slices.ContainsFunc(n.Features, func(f *feature.Feature) bool { return f.Kind() != 0 }) {
		return nil
	}
	n.graph.Geometry = graph.Geometry{Space: graph.Plane, CRS: n.CRS, Bends: n.bendsOf}
	f, at := n.firstOffEarth()
	switch {
	case n.Origin != nil && n.Origin.Plane && n.CRS == "":
	case crs.InGrads(n.CRS):
		return n.Errorf(nil, "%s is in grads; reproject the layer with: ogr2ogr -t_srs EPSG:4326 OUT.gpkg IN", crs.Label(n.CRS))
	case n.CRS != "" && !crs.IsGeographic(n.CRS):
	case f == nil:
		n.graph.Space = graph.Geographic
	case n.CRS == "" && !n.OnlyDegrees:
		n.warnf("the layer names no coordinate system and is not in longitude and latitude, so stops must be in its own x and y; " +
			"name its system with: ogr2ogr -a_srs EPSG:CODE OUT.gpkg IN")
	default:
		return n.Errorf(f, "the position [%v, %v] is not longitude and latitude; reproject the layer with: "+
			"ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 OUT.geojson IN", at.X, at.Y)
	}
	return nil
}

// firstOffEarth returns the first line with a position that cannot be in degrees, or nil.
func (n *Network) firstOffEarth() (*feature.Feature, graph.Point) {
	for _, f := range n.Features {
		for _, part := range f.Lines {
			for _, v := range part {
				if !geo.OnEarth(v.Point) {
					return f, v.Point
				}
			}
		}
	}
	return nil, graph.Point{}
}

func (n *Network) pickRoads() error {
	lacksIDs := func(f *feature.Feature) bool {
		return len(f.Lines) > 0 && (f.Fields.Text(sourceField) == "" || f.Fields.Text(targetField) == "")
	}
	if !slices.ContainsFunc(n.Features, lacksIDs) && n.names.Find(sourceField) != "" && n.names.Find(targetField) != "" {
		n.idFields = [2]string{sourceField, targetField}
	}
	rings, all := n.ringRoads(), make([]road, 0, len(n.Features))
	for i, f := range n.Features {
		lines := f.Lines
		if len(lines) == 0 {
			lines = rings[f]
		}
		switch parts := n.usable(lines); {
		case len(lines) == 0:
			n.ignored.Add("features that are not lines are not routed", f.String())
		case len(parts) == 0:
			n.ignored.Add("lines without two different positions are not routed", f.String())
		default:
			all = append(all, road{Feature: f, index: i, parts: parts})
			n.roads = append(n.roads, &all[len(all)-1])
		}
	}
	if len(n.roads) == 0 {
		return n.Errorf(nil, "the layer has no LineString or MultiLineString to route on; a layer of points goes to Stops.List")
	}
	return nil
}

// usable leaves out repeated positions, and lines of no length. Between two ids, such a line is still a link.
func (n *Network) usable(lines [][]vertex) (parts [][]vertex) {
	if !slices.ContainsFunc(lines, func(line []vertex) bool { return len(line) < 2 || hasRepeats(line) }) {
		return lines
	}
	for _, line := range lines {
		line = withoutRepeats(slices.Clone(line))
		if len(line) > 1 || n.byIDs() {
			parts = append(parts, line)
		}
	}
	return parts
}

func hasRepeats(line []vertex) bool {
	for i := 1; i < len(line); i++ {
		if line[i].Point == line[i-1].Point {
			return true
		}
	}
	return false
}

func withoutRepeats(line []vertex) []vertex {
	return slices.CompactFunc(line, func(a, b vertex) bool { return a.Point == b.Point })
}

// ends returns where a road starts and ends.
func (r *road) ends() [2]graph.Point {
	last := r.parts[len(r.parts)-1]
	return [2]graph.Point{r.parts[0][0].Point, last[len(last)-1].Point}
}

func (n *Network) addRoads() error {
	cut := func(r *road) []piece {
		return []piece{n.between(r, r.Fields.Text(n.idFields[0]), r.Fields.Text(n.idFields[1]))}
	}
	if !n.byIDs() {
		n.mendGaps()
		cut = newJunctions(n).cut
	}
	for _, r := range n.roads {
		n.addRoad(r, cut(r))
	}
	return nil
}

// between is a road as one piece between two nodes.
func (n *Network) between(r *road, sourceID, targetID string) piece {
	p := piece{length: math.NaN(), line: withoutRepeats(slices.Concat(r.parts...))}
	p.source, _ = n.graph.AddNode(sourceID)
	p.target, _ = n.graph.AddNode(targetID)
	if len(p.line) == 0 {
		return p
	}
	p.length = n.lengthOf(r.parts...)
	if len(p.line) == 1 {
		p.line = append(p.line, p.line[0])
	}
	n.place(p.source, p.line[0].Point)
	n.place(p.target, p.line[len(p.line)-1].Point)
	return p
}

// place gives a node the first position that comes for it.
func (n *Network) place(v graph.Node, p graph.Point) {
	if _, placed := n.graph.Point(v); !placed {
		n.graph.SetPoint(v, p)
	}
}

func (n *Network) lengthOf(lines ...[]vertex) (total float64) {
	for _, line := range lines {
		var length float64
		for i := 1; i < len(line); i++ {
			length += n.graph.Space.Distance(line[i-1].Point, line[i].Point)
		}
		total += length
	}
	return total
}

func (n *Network) addRoad(r *road, pieces []piece) {
	r.first = graph.Edge(n.graph.NumEdges())
	for i, share := range newShares(pieces) {
		p, closed := pieces[i], r.rules.closedAt(share)
		for _, way := range [2]graph.Direction{graph.Forward, graph.Backward} {
			if r.listed&^closed&way == 0 {
				continue
			}
			if way == graph.Backward {
				p.source, p.target, p.line = p.target, p.source, slices.Clone(p.line)
				slices.Reverse(p.line)
			}
			e := n.addEdge(p, graph.Forward)
			if r.open&way == 0 {
				n.graph.SetDirection(e, 0)
			}
			n.describe(e, r, way, share)
			n.applyTags(e, r, way, share)
		}
	}
	r.end = graph.Edge(n.graph.NumEdges())
}

// addEdge adds a piece with its shape. An end of the line that is not where its node lies is a bend.
func (n *Network) addEdge(p piece, dir graph.Direction) graph.Edge {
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

func (n *Network) bendsOf(e graph.Edge) []graph.Point {
	return slices.Clip(n.bends[n.bendStart[e]:n.bendStart[e+1]])
}

// owner returns the road that an edge comes from.
func (n *Network) owner(e graph.Edge) *road {
	return n.roads[sort.Search(len(n.roads), func(i int) bool { return n.roads[i].end > e })]
}

func (n *Network) edgeLine(e graph.Edge) int { return n.Line(n.owner(e).Feature) }
