package picture

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// The page, in pixels.
const (
	tourSize    = 900 // of the tour's longer side
	margin      = 50
	leastWidth  = 640 // leaves room for the caption
	leastHeight = 320
)

// scene is a tour laid out on a page, with y down.
type scene struct {
	width, height float64
	streets       []*street
	legs          [][]graph.Point
	stops         []graph.Point
	// served, deadheads and uncovered tell how a walk covers streets.
	served, deadheads, uncovered [][]graph.Point
	// passed are the nodes between stops, on a ring only.
	passed []graph.Point
	labels []label
	// metresPerPixel is 0 when there is no scale.
	metresPerPixel float64
	note           string
	// place moves a line of the graph to the page, in place. It is nil on a ring.
	place func([]graph.Point) []graph.Point
}

// street holds the lines that share a name and a rank.
type street struct {
	name  string
	rank  page.Rank
	lines [][]graph.Point
}

type label struct {
	at   graph.Point
	text string
	// side is -1 for text to the left of at, 1 for the right, and 0 for centred.
	side int
}

// newScene includes the streets that come within reach of the page.
func newScene(b *roadbook.Book, reach float64) *scene {
	g, tour, s := b.Graph, b.Tour, &scene{}
	if !s.trace(g, tour) {
		return ring(g, tour)
	}
	frame := page.Fit(g.Space, slices.Concat(s.stops, slices.Concat(s.legs...)), tourSize)
	if frame.Width+frame.Height == 0 {
		frame = page.Fit(g.Space, surroundings(b, s.stops[0]), tourSize)
	}
	s.width, s.height = math.Ceil(max(frame.Width+2*margin, leastWidth)), math.Ceil(max(frame.Height+2*margin, leastHeight))
	s.metresPerPixel = metresPerPixel(b, frame, s.stops[0])
	s.place = func(line []graph.Point) []graph.Point {
		for i, p := range frame.PlaceLine(line) {
			line[i] = graph.Point{X: p.X + (s.width-frame.Width)/2, Y: (s.height+frame.Height)/2 - p.Y}
		}
		return line
	}
	s.place(s.stops)
	for _, leg := range s.legs {
		s.place(leg)
	}
	s.addCoverage(b)
	if g.Space == graph.Plane && g.CRS == "" && !g.Direct && len(s.stops) <= mostLabels/2 {
		s.nameStops(tour)
	}
	if !g.Direct { // all pairs are joined, which would blacken the page
		s.addStreets(b, frame.Around((s.width-frame.Width)/2+reach, (s.height-frame.Height)/2+reach), reach)
	}
	return s
}

func (s *scene) addCoverage(b *roadbook.Book) {
	for _, pass := range b.Passes() {
		if pass.Serves {
			s.served = append(s.served, s.place(pass.Line))
		} else {
			s.deadheads = append(s.deadheads, s.place(pass.Line))
		}
	}
	for _, e := range b.Uncovered() {
		s.uncovered = append(s.uncovered, s.place(b.Graph.AppendLine(nil, e.Dart())))
	}
	if len(s.served) > 0 {
		s.note = "red: served, blue dashes: deadhead, black dots: cannot be covered"
	}
}

// metresPerPixel measures a short way from p on the Earth and on the page.
func metresPerPixel(b *roadbook.Book, frame page.Frame, p graph.Point) float64 {
	if b.WGS84 == nil {
		return 0
	}
	q := graph.Point{X: p.X, Y: p.Y + 0.01}
	scale := graph.Geographic.Distance(b.WGS84(p), b.WGS84(q)) / graph.Plane.Distance(frame.Place(p), frame.Place(q))
	if !numeral.Finite(scale) {
		return 0
	}
	return scale
}

// trace takes the tour's own coordinates, and reports whether it has them all.
func (s *scene) trace(g *graph.Graph, tour *graph.Tour) bool {
	for _, stop := range tour.Stops {
		p, ok := g.StopPoint(stop)
		if !ok {
			return false
		}
		s.stops = append(s.stops, p)
	}
	for _, leg := range tour.Legs {
		var line []graph.Point
		for _, step := range leg.Steps {
			before := len(line)
			line = g.AppendStep(line, step)
			if len(line) == before {
				return false
			}
		}
		s.legs = append(s.legs, slices.Compact(line))
	}
	return len(s.stops) > 0
}

// nameStops writes the ids in a small diagram, towards the middle of the page.
func (s *scene) nameStops(tour *graph.Tour) {
	for i, p := range s.stops {
		s.labels = append(s.labels, label{p, shorten(tour.Stops[i].ID, labelLetters), int(math.Copysign(1, s.width/2-p.X))})
	}
}

// surroundings is what a tour that stands still at p shows: a few hundred metres of a map, or all of a diagram.
func surroundings(b *roadbook.Book, p graph.Point) (points []graph.Point) {
	g, side := b.Graph, 500.0
	if g.Space == graph.Geographic {
		side = 0.005
	}
	if b.Meter.ToScale {
		return []graph.Point{{X: p.X - side, Y: p.Y - side}, {X: p.X + side, Y: p.Y + side}}
	}
	for v := range graph.Node(g.NumNodes()) {
		if p, ok := g.Point(v); ok {
			points = append(points, p)
		}
	}
	return points
}

func (s *scene) addStreets(b *roadbook.Book, area geo.Box, reach float64) {
	type kind struct {
		name string
		rank page.Rank
	}
	var edges []graph.Edge
	b.Index.StreetsWithin(area, func(e graph.Edge) { edges = append(edges, e) })
	slices.Sort(edges)
	streets, highway := map[kind]*street{}, b.Graph.EdgeAttrs.Column("highway")
	for _, e := range slices.Compact(edges) {
		line := s.place(b.Graph.AppendLine(nil, e.Dart()))
		if len(line) == 0 || !s.comesWithin(line, reach) {
			continue
		}
		k := kind{page.Label(b.Meter, e), page.RankOf(highway, e)}
		if streets[k] == nil {
			streets[k] = &street{name: k.name, rank: k.rank}
			s.streets = append(s.streets, streets[k])
		}
		streets[k].lines = append(streets[k].lines, line)
	}
	slices.SortStableFunc(s.streets, func(a, b *street) int { return cmp.Compare(a.rank, b.rank) })
}

func (s *scene) comesWithin(line []graph.Point, reach float64) bool {
	return geo.BoxOf(line).Meets(geo.Between(graph.Point{X: -reach, Y: -reach}, graph.Point{X: s.width + reach, Y: s.height + reach}))
}
