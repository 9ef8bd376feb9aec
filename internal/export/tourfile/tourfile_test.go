package tourfile

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

const awkward = `=A1 <b>&"é\`

// sample is a closed tour along the equator, where 0.001 degrees are 111.195 m:
// from node 1 past node 2 to the middle of the next edge, and back.
func sample() (*graph.Graph, *graph.Tour) {
	g := &graph.Graph{Geometry: graph.Geometry{Space: graph.Geographic}}
	for i, x := range []float64{0, 0.001, 0.003} {
		v, _ := g.AddNode(fmt.Sprint(i + 1))
		g.SetPoint(v, graph.Point{X: x})
	}
	for i, name := range []string{"High Street", `['Mill Lane', "King's Way"]`} {
		g.AddEdge(graph.Node(i), graph.Node(i+1), graph.Both)
		g.EdgeAttrs.Add("name", graph.String).Set(i, name)
		g.EdgeAttrs.Add("time", graph.Float).Set(i, "10")
	}
	return g, &graph.Tour{
		Closed: true,
		Stops: []graph.Stop{
			{ID: "depot", Node: 0},
			{ID: awkward, Node: graph.NoNode, Edge: 1, Fraction: 0.5, Asked: &graph.Point{X: 0.002, Y: 0.00001}, SnapDistance: 1.112,
				Fields: []graph.Field{{Name: "Order", Value: "@SUM(1)"}, {Name: "zip", Value: "007"}}},
		},
		Legs: []graph.Leg{
			{Cost: 0.1, Steps: []graph.Step{{Dart: 0, To: 1}, {Dart: 2, To: 0.5}}},
			{Cost: 0.2, Steps: []graph.Step{{Dart: 3, From: 0.5, To: 1}, {Dart: 1, To: 1}}},
		},
	}
}

func write(format Format, g *graph.Graph, tour *graph.Tour, opts Options) (*formats.Written, error) {
	if err := format.Check(g); err != nil {
		return nil, err
	}
	return format.Write(book(g, tour), opts)
}

func book(g *graph.Graph, tour *graph.Tour) *roadbook.Book {
	return roadbook.New(itinerary.New(g, tour), directions.NewGuide(g), topology.New(g), roadbook.Caption{Cost: 0.3, CostName: "toll", Optimal: true})
}

func render(t *testing.T, extension string, opts Options) []byte {
	t.Helper()
	g, tour := sample()
	format, _ := ForExtension(extension)
	w, err := write(format, g, tour, opts)
	if err != nil {
		t.Fatal(err)
	}
	return w.Data
}

func equal(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got\n%v\nwant\n%s", got, want)
	}
}

const wayBack = "Turn around and head west on Mill Lane / King's Way [110 m] > Continue onto High Street [110 m] > Arrive at depot"

func TestCSV(t *testing.T) {
	equal(t, string(render(t, ".CSV", Options{})), `order,id,node,lat,lon,snap_distance,leg_cost,total_cost,leg_distance,total_distance,leg_time,total_time,streets,directions,stop_Order,zip
1,depot,1,0,0,,0,0,0,0,0,0,,,,
2,"'=A1 <b>&""é\",,0.00001,0.002,1.112,0.1,0.1,222.39,222.39,15,15,High Street > Mill Lane / King's Way,"Head east on High Street [110 m] > Continue onto Mill Lane / King's Way [110 m] > Arrive at =A1 <b>&""é\",'@SUM(1),007
3,depot,1,0,0,,0.2,0.3,222.39,444.78,15,30,Mill Lane / King's Way > High Street,`+wayBack+`,,
`)
}

func TestTextWithAClock(t *testing.T) {
	b := book(sample())
	b.Units, b.Skipped = "imperial", []string{"is\nland"}
	b.Clock = []itinerary.Times{{Arrive: 28800, Begin: 28800, Leave: 28800}, {Arrive: 28815, Begin: 30600, Leave: 30900}, {Arrive: 30915, Begin: 30915, Leave: 30915, Late: 120}}
	w, _ := writeText(&tour{Book: b})
	equal(t, string(w.Data), `Tour
2 stops, toll 0.3, distance 0.3 mi, time 30 s, 08:00 to 08:35 with 30 min of waiting, 1 stop late by 2 min in all, proved optimal; 1 skipped
Skipped as unreachable: is land

  1.  depot
      * leave 08:00

      Head east on High Street [360 ft]
      Continue onto Mill Lane / King's Way [360 ft]
      Arrive at `+awkward+`
  2.  `+awkward+` (toll 0.1, 730 ft, 15 s; so far toll 0.1, 730 ft, 15 s)
      * arrive 08:00, wait until 08:30, leave 08:35
      * Order: @SUM(1)
      * zip: 007

      Turn around and head west on Mill Lane / King's Way [360 ft]
      Continue onto High Street [360 ft]
      Arrive at depot
  1.  depot (toll 0.2, 730 ft, 15 s; so far toll 0.3, 0.3 mi, 30 s)
      * arrive 08:35, 2 min late
`)
}

func TestGeoJSON(t *testing.T) {
	var file struct {
		Features []struct {
			Properties map[string]any
			Geometry   struct{ Type, Coordinates any }
		}
	}
	if err := json.Unmarshal(render(t, ".geojson", Options{}), &file); err != nil || len(file.Features) != 4 {
		t.Fatal(file, err)
	}
	equal(t, file.Features[1], "{map[cost:0.2 directions:"+wayBack+" distance:222.39 from:"+awkward+" kind:leg order:2 streets:Mill Lane / King's Way > High Street time:15 to:depot] {LineString [[0.002 0] [0.001 0] [0 0]]}}")
	equal(t, file.Features[3], "{map[id:"+awkward+" kind:stop order:2 snap_distance:1.112 stop_Order:@SUM(1) total_cost:0.1 total_distance:222.39 total_time:15 zip:007] {Point [0.002 1e-05]}}")
}

func TestGPX(t *testing.T) {
	type point struct {
		Lat  string `xml:"lat,attr"`
		Lon  string `xml:"lon,attr"`
		Name string `xml:"name"`
		Desc string `xml:"desc"`
	}
	var file struct {
		Waypoints []point `xml:"wpt"`
		Route     []point `xml:"rte>rtept"`
		Track     []point `xml:"trk>trkseg>trkpt"`
	}
	if err := xml.Unmarshal(render(t, ".gpx", Options{Route: true}), &file); err != nil {
		t.Fatal(err)
	}
	equal(t, file.Waypoints, "[{0 0 01 depot } {0.00001 0.002 02 "+awkward+" Order: @SUM(1); zip: 007}]")
	equal(t, len(file.Route), "3")
	equal(t, file.Track, "[{0 0  Head east on High Street [110 m]} {0 0.001  Continue onto Mill Lane / King's Way [110 m]} "+
		"{0 0.002  Arrive at "+awkward+". Turn around and head west on Mill Lane / King's Way [110 m]} {0 0.001  Continue onto High Street [110 m]} {0 0  Arrive at depot}]")
}

func TestTSPLIB(t *testing.T) {
	equal(t, string(render(t, ".tour", Options{Name: "a\nb", Listed: []string{awkward, "depot"}})),
		"NAME : a_b\nCOMMENT : Length = 0.3\nTYPE : TOUR\nDIMENSION : 2\nTOUR_SECTION\n2\n1\n-1\nEOF\n")
	g, tour := sample()
	tour.Stops[1].Node = 2
	format, _ := ForExtension(".tour")
	if w, _ := write(format, g, tour, Options{}); !strings.Contains(string(w.Data), "\n1\n3\n-1") {
		t.Errorf("node numbers are not used:\n%s", w.Data)
	}
}

func TestOneStop(t *testing.T) {
	g, tour := sample()
	for _, legs := range [][]graph.Leg{nil, {{}}} {
		for _, format := range Formats() {
			w, err := write(format, g, &graph.Tour{Stops: tour.Stops[:1], Legs: legs, Closed: legs != nil}, Options{})
			if err != nil || (format.Extensions[0] == ".geojson" && !json.Valid(w.Data)) {
				t.Errorf("%v: %v", format.Extensions, err)
			}
		}
	}
}

// In Web Mercator a degree of the equator is 111,319.49 units.
func TestAProjectedTourGoesOutInDegrees(t *testing.T) {
	g, tour := sample()
	g.Space, g.CRS = graph.Plane, "epsg:3857"
	for v, x := range []float64{0, 111.31949, 333.95847} {
		g.SetPoint(graph.Node(v), graph.Point{X: x})
	}
	tour.Stops[1].Asked = nil
	for extension, want := range map[string]string{
		".gpx": `<wpt lat="0" lon="0.002">`, ".geojson": "[[0, 0], [0.001, 0], [0.002, 0]]", ".html": `href="geo:0,0.002?`, ".txt": "distance 450 m",
	} {
		format, _ := ForExtension(extension)
		if w, err := write(format, g, tour, Options{}); err != nil || !strings.Contains(string(w.Data), want) || strings.Contains(string(w.Data), `"crs"`) {
			t.Errorf("%s lacks %s: %v", extension, want, err)
		}
	}
}

func TestCoordinatesThatAFormatCannotHold(t *testing.T) {
	g, tour := sample()
	g.Space, g.CRS = graph.Plane, "epsg:99999"
	gpx, _ := ForExtension(".gpx")
	geojson, _ := ForExtension(".geojson")
	if _, err := write(gpx, g, tour, Options{}); !errors.Is(err, fault.ErrUsage) {
		t.Errorf("projected GPX: %v", err)
	}
	if w, err := write(geojson, g, tour, Options{}); err != nil || !strings.Contains(string(w.Data), "EPSG::99999") {
		t.Errorf("projected GeoJSON lacks its crs: %v", err)
	}
	g.AddNode("unplaced")
	if err := geojson.Check(g); !errors.Is(err, fault.ErrUsage) {
		t.Errorf("GeoJSON without positions: %v", err)
	}
}

func TestOtherProgramsReadIt(t *testing.T) {
	for _, c := range []struct {
		extension string
		command   []string
		want      []string
	}{
		{".geojson", []string{"ogrinfo", "-al"}, []string{"Feature Count: 4", "id (String) = " + awkward, "LINESTRING (0 0,0.001 0.0,0.002 0.0)"}},
		{".gpx", []string{"ogrinfo", "-al"}, []string{"name (String) = 02 " + awkward, "MULTILINESTRING ((0 0,0.001 0.0,0.002 0.0,0.001 0.0,0 0))"}},
		{".gv", []string{"dot", "-Tsvg"}, []string{`>2. =A1 &lt;b&gt;&amp;&quot;é\</text>`, ">0.2</text>"}},
	} {
		t.Run(c.extension, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "tour"+c.extension)
			if err := os.WriteFile(path, render(t, c.extension, Options{}), 0o600); err != nil {
				t.Fatal(err)
			}
			out, err := exec.Command(testenv.Program(t, c.command[0]), c.command[1], path).CombinedOutput()
			for _, want := range c.want {
				if err != nil || !strings.Contains(string(out), want) {
					t.Fatalf("no %q (%v) in\n%s", want, err, out)
				}
			}
		})
	}
}
