package server

import (
	"cmp"
	"math"
	"net/http"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// maxRoads limits the lines of one view. In a wider view the longest stand for the rest.
const maxRoads = 30_000

type road struct {
	edge graph.Edge
	geo.Box
}

// atlas holds what the page draws: each street once, the longest first.
type atlas struct {
	graph  *graph.Graph
	roads  []road
	extent geo.Box
}

func newAtlas(g *graph.Graph) *atlas {
	type street struct {
		low, high graph.Node
		geo.Box
	}
	a, seen := &atlas{graph: g}, map[street]bool{}
	var line []graph.Point
	for e := range graph.Edge(g.NumEdges()) {
		line = g.AppendLine(line[:0], e.Dart())
		source, target := g.Ends(e)
		if s := (street{min(source, target), max(source, target), geo.BoxOf(line)}); len(line) > 0 && g.Direction(e) != 0 && !seen[s] {
			if len(a.roads) == 0 {
				a.extent = s.Box
			}
			seen[s], a.roads, a.extent = true, append(a.roads, road{e, s.Box}), a.extent.Union(s.Box)
		}
	}
	size := func(r road) float64 { return r.Width() + r.Height() }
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

func (a *atlas) view(area geo.Box) roadView {
	v := roadView{Geographic: a.graph.Space == graph.Geographic, Credit: page.Credit(a.graph), Complete: true, Lines: [][][2]float64{}}
	v.Extent = [4]float64{a.extent.Low.X, a.extent.Low.Y, a.extent.High.X, a.extent.High.Y}
	var line []graph.Point
	for _, r := range a.roads {
		if !r.Meets(area) {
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
	area := geo.Between(graph.Point{X: math.Inf(-1), Y: math.Inf(-1)}, graph.Point{X: math.Inf(1), Y: math.Inf(1)})
	if text := r.URL.Query().Get("box"); text != "" {
		sides, ok := parseNumbers(text, 4)
		if !ok {
			return nil, invalid("InvalidQuery", "box is WEST,SOUTH,EAST,NORTH")
		}
		area = geo.Box{Low: graph.Point{X: sides[0], Y: sides[1]}, High: graph.Point{X: sides[2], Y: sides[3]}}
	}
	return s.gate.pass(r.Context(), func() (any, error) { return s.atlas().view(area), nil })
}

// parseNumbers reads exactly n finite numbers with commas between them.
func parseNumbers(text string, n int) ([]float64, bool) {
	var numbers []float64
	for _, part := range strings.SplitN(text, ",", n) {
		x, ok := numeral.Parse(part)
		if !ok {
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
