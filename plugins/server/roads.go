package server

import (
	"cmp"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// maxRoads limits the lines of one view. In a wider view the longest stand for the rest.
const maxRoads = 30_000

type box struct{ west, south, east, north float64 }

var emptyBox = box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}

func boxOf(line []graph.Point) box {
	b := emptyBox
	for _, p := range line {
		b = b.with(box{p.X, p.Y, p.X, p.Y})
	}
	return b
}

func (b box) with(o box) box {
	return box{min(b.west, o.west), min(b.south, o.south), max(b.east, o.east), max(b.north, o.north)}
}

func (b box) meets(o box) bool {
	return b.west <= o.east && o.west <= b.east && b.south <= o.north && o.south <= b.north
}

type road struct {
	edge graph.Edge
	box
}

// atlas holds what the page draws: each street once, the longest first.
type atlas struct {
	graph  *graph.Graph
	roads  []road
	extent box
}

func newAtlas(g *graph.Graph) *atlas {
	type street struct {
		low, high graph.Node
		box
	}
	a, seen := &atlas{graph: g, extent: emptyBox}, map[street]bool{}
	var line []graph.Point
	for e := range graph.Edge(g.NumEdges()) {
		line = g.AppendLine(line[:0], e.Dart())
		source, target := g.Ends(e)
		if s := (street{min(source, target), max(source, target), boxOf(line)}); len(line) > 0 && g.Direction(e) != 0 && !seen[s] {
			seen[s], a.roads, a.extent = true, append(a.roads, road{e, s.box}), a.extent.with(s.box)
		}
	}
	size := func(r road) float64 { return r.east - r.west + r.north - r.south }
	slices.SortStableFunc(a.roads, func(x, y road) int { return cmp.Compare(size(y), size(x)) })
	return a
}

type roadView struct {
	Geographic bool       `json:"geographic"`
	Extent     [4]float64 `json:"extent"`
	Credit     string     `json:"credit,omitempty"`
	// Complete is false when a closer view would show more.
	Complete bool           `json:"complete"`
	Lines    [][][2]float64 `json:"lines"`
}

func (a *atlas) view(area box) roadView {
	v := roadView{Geographic: a.graph.Space == graph.Geographic, Complete: true, Lines: [][][2]float64{}}
	if a.graph.BendIDs != nil {
		v.Credit = "Map data © OpenStreetMap contributors"
	}
	if len(a.roads) > 0 {
		v.Extent = [4]float64{a.extent.west, a.extent.south, a.extent.east, a.extent.north}
	}
	var line []graph.Point
	for _, r := range a.roads {
		if !r.meets(area) {
			continue
		}
		if v.Complete = len(v.Lines) < maxRoads; !v.Complete {
			break
		}
		line = a.graph.AppendLine(line[:0], r.edge.Dart())
		v.Lines = append(v.Lines, positions(line))
	}
	return v
}

// roads answers the page's GET /roads?box=WEST,SOUTH,EAST,NORTH.
func (s *server) roads(r *http.Request) (any, error) {
	area := box{math.Inf(-1), math.Inf(-1), math.Inf(1), math.Inf(1)}
	if text := r.URL.Query().Get("box"); text != "" {
		sides, ok := parseNumbers(text, 4)
		if !ok {
			return nil, invalid("InvalidQuery", "box is WEST,SOUTH,EAST,NORTH")
		}
		area = box{sides[0], sides[1], sides[2], sides[3]}
	}
	return s.gate.pass(r.Context(), func() (any, error) { return s.atlas().view(area), nil })
}

// parseNumbers reads exactly n finite numbers with commas between them.
func parseNumbers(text string, n int) ([]float64, bool) {
	var numbers []float64
	for _, part := range strings.SplitN(text, ",", n) {
		x, err := strconv.ParseFloat(part, 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, false
		}
		numbers = append(numbers, x)
	}
	return numbers, len(numbers) == n
}

// position keeps six decimals, as OSRM does: a decimetre, in degrees.
func position(p graph.Point) [2]float64 {
	return [2]float64{math.Round(p.X*polyline6) / polyline6, math.Round(p.Y*polyline6) / polyline6}
}

func positions(line []graph.Point) [][2]float64 {
	out := make([][2]float64, len(line))
	for i, p := range line {
		out[i] = position(p)
	}
	return out
}
