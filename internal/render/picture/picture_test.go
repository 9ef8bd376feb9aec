package picture

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

const markup = `</title></svg><script>document.title="changed"</script> & "x"`

// block returns a square of streets at a longitude and 60° north, and an
// anticlockwise tour of it from the south-west corner. The second stop is in mid-street.
func block(west float64) (*graph.Graph, *graph.Tour) {
	g := &graph.Graph{}
	g.Space = graph.Geographic
	east := math.Remainder(west+0.02, 360)
	for i, p := range []graph.Point{{X: west, Y: 60}, {X: east, Y: 60}, {X: east, Y: 60.01}, {X: west, Y: 60.01}} {
		v, _ := g.AddNode(fmt.Sprint("n", i))
		g.SetPoint(v, p)
		e := int(g.AddEdge(v, (v+1)%4, graph.Both))
		g.EdgeAttrs.Add("name", graph.String).Set(e, []string{"South Street", markup, "North Street", "West Street"}[i])
		g.EdgeAttrs.Add("osmid", graph.Int).Set(e, "1")
	}
	return g, &graph.Tour{
		Closed: true,
		Stops: []graph.Stop{
			{ID: "depot"}, {ID: markup + "\x01", Node: graph.NoNode, Edge: 1, Fraction: 0.5, Fields: []graph.Field{{Name: markup, Value: markup}}},
		},
		Legs: []graph.Leg{
			{Cost: 1668, Steps: []graph.Step{{Dart: 0, To: 1}, {Dart: 2, To: 0.5}}},
			{Cost: 2780, Steps: []graph.Step{{Dart: 2, From: 0.5, To: 1}, {Dart: 4, To: 1}, {Dart: 6, To: 1}}},
		},
	}
}

func book(g *graph.Graph, tour *graph.Tour, caption roadbook.Caption) *roadbook.Book {
	return roadbook.New(itinerary.New(g, tour), directions.NewGuide(g), topology.New(g), caption)
}

// drawing is what an XML parser finds in a picture.
type drawing struct {
	texts      []string
	transforms map[string][]string // by class
}

func parse(t *testing.T, svg []byte) drawing {
	t.Helper()
	if s := string(svg); strings.Contains(s, "NaN") || strings.Contains(s, "Inf") || strings.Contains(s, "<script") {
		t.Fatalf("damaged picture:\n%s", s)
	}
	d, decoder := drawing{transforms: map[string][]string{}}, xml.NewDecoder(strings.NewReader(string(svg)))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return d
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			d.texts = append(d.texts, string(token))
		case xml.StartElement:
			attributes := map[string]string{}
			for _, a := range token.Attr {
				attributes[a.Name.Local] = a.Value
			}
			d.transforms[attributes["class"]] = append(d.transforms[attributes["class"]], attributes["transform"])
		}
	}
}

func (d drawing) hasTexts(t *testing.T, texts ...string) {
	t.Helper()
	for _, want := range texts {
		if !slices.Contains(d.texts, want) {
			t.Errorf("no text %q among %q", want, d.texts)
		}
	}
}

func TestMapIsTrueToShape(t *testing.T) {
	for _, west := range []float64{10, 179.99} {
		g, tour := block(west)
		d := parse(t, SVG(book(g, tour, roadbook.Caption{Title: markup, Cost: 4448, LowerBound: 4448, CostName: "length", Optimal: true})))
		d.hasTexts(t, "1", "2", markup, "2 stops, length 4.4 km, proved optimal", "© OpenStreetMap contributors", "100 m")
		if got := d.transforms["stop"]; !slices.Equal(got, []string{"translate(949.9,500)", "translate(50.1,950)"}) {
			t.Errorf("the stops are at %q", got)
		}
		var headings []string
		for _, transform := range d.transforms["arrow"] {
			_, heading, _ := strings.Cut(transform, " ")
			headings = append(headings, heading)
		}
		if got := slices.Compact(headings); !slices.Equal(got, []string{"rotate(0)", "rotate(-90)", "rotate(180)", "rotate(90)"}) {
			t.Errorf("the arrows point %q, not east, north, west and south", got)
		}
	}
}

func TestNoCoordinates(t *testing.T) {
	g, tour := block(10)
	g.Geometry = graph.Geometry{}
	d := parse(t, SVG(book(g, tour, roadbook.Caption{Cost: 300, LowerBound: 299.999, Skipped: []string{"x"}})))
	d.hasTexts(t, "depot", "n1", "n2", "n3", "2 stops, cost 300, not proved optimal: lower bound 299.999, gap 0.01%; 1 skipped")
	if len(d.transforms["leg"]) != 2 || len(d.transforms["passed"]) != 3 {
		t.Errorf("drawn: %q", d.transforms)
	}
}

func TestToursThatStandStill(t *testing.T) {
	streets, _ := block(10)
	dot, bare := &graph.Graph{}, &graph.Graph{}
	dot.AddNode("a")
	dot.SetPoint(0, graph.Point{X: 1, Y: 1})
	bare.AddNode("a")
	for _, g := range []*graph.Graph{streets, dot, bare} {
		for _, tour := range []*graph.Tour{
			{Stops: make([]graph.Stop, 1)},
			{Stops: make([]graph.Stop, 1), Legs: make([]graph.Leg, 1), Closed: true},
			{Stops: make([]graph.Stop, 2), Legs: make([]graph.Leg, 1)},
		} {
			if d := parse(t, SVG(book(g, tour, roadbook.Caption{}))); len(d.transforms["stop"]) != len(tour.Stops) {
				t.Errorf("drawn: %q", d.transforms)
			}
			if page, err := HTML(book(g, tour, roadbook.Caption{})); err != nil || strings.Count(string(page), `class="visit"`) != len(tour.Legs)+1 {
				t.Errorf("%v\n%s", err, page)
			}
		}
	}
}
