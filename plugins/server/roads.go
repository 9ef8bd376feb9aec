package server

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/render/page"
)

// maxRoads limits the lines of one view.
const maxRoads = 20_000

type roadView struct {
	Geographic bool       `json:"geographic"`
	Extent     [4]float64 `json:"extent"`
	Credit     string     `json:"credit,omitempty"`
	// Complete is false when a closer view would show more.
	Complete bool           `json:"complete"`
	Lines    [][][2]float64 `json:"lines"`
	// Names and Ranks have an entry for each line.
	Names []string    `json:"names"`
	Ranks []page.Rank `json:"ranks"`
}

// roads answers the page's GET /roads?box=WEST,SOUTH,EAST,NORTH.
func (s *server) roads(r request) (any, error) {
	area := geo.Between(graph.Point{X: math.Inf(-1), Y: math.Inf(-1)}, graph.Point{X: math.Inf(1), Y: math.Inf(1)})
	if text := r.URL.Query().Get("box"); text != "" {
		sides, ok := parseNumbers(text, 4)
		if !ok {
			return nil, invalid("InvalidQuery", "box is WEST,SOUTH,EAST,NORTH")
		}
		area = geo.Box{Low: graph.Point{X: sides[0], Y: sides[1]}, High: graph.Point{X: sides[2], Y: sides[3]}}
	}
	g := s.graph
	edges, complete := s.atlas().View(area)
	v := roadView{Geographic: g.Space == graph.Geographic, Extent: sidesOf(s.atlas().Extent), Credit: page.Credit(g), Complete: complete}
	v.Lines, v.Names, v.Ranks = make([][][2]float64, len(edges)), make([]string, len(edges)), make([]page.Rank, len(edges))
	highway := g.EdgeAttrs.Column("highway")
	var line []graph.Point
	for i, e := range edges {
		line = g.AppendLine(line[:0], e.Dart())
		v.Lines[i], v.Names[i], v.Ranks[i] = positions(line), page.Label(s.meter, e), page.RankOf(highway, e)
	}
	return v, nil
}

func sidesOf(b geo.Box) [4]float64 { return [4]float64{b.Low.X, b.Low.Y, b.High.X, b.High.Y} }
