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

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fault"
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

func render(t *testing.T, extension string, opts Options) []byte {
	t.Helper()
	g, tour := sample()
	format, _ := ForExtension(extension)
	w, err := format.Write(g, tour, opts)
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

func TestCSV(t *testing.T) {
	equal(t, string(render(t, ".CSV", Options{})), `order,id,node,lat,lon,snap_distance,leg_cost,total_cost,leg_distance,total_distance,leg_time,total_time,streets,stop_Order,zip
1,depot,1,0,0,,0,0,0,0,0,0,,,
2,"'=A1 <b>&""é\",,0.00001,0.002,1.112,0.1,0.1,222.39,222.39,15,15,High Street > Mill Lane / King's Way,'@SUM(1),007
3,depot,1,0,0,,0.2,0.3,222.39,444.78,15,30,Mill Lane / King's Way > High Street,,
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
	equal(t, file.Features[1], "{map[cost:0.2 distance:222.39 from:"+awkward+" kind:leg order:2 streets:Mill Lane / King's Way > High Street time:15 to:depot] {LineString [[0.002 0] [0.001 0] [0 0]]}}")
	equal(t, file.Features[3], "{map[id:"+awkward+" kind:stop order:2 snap_distance:1.112 stop_Order:@SUM(1) total_cost:0.1 total_distance:222.39 total_time:15 zip:007] {Point [0.002 1e-05]}}")
}

func TestGPX(t *testing.T) {
	type point struct {
		Lat  string `xml:"lat,attr"`
		Lon  string `xml:"lon,attr"`
		Name string `xml:"name"`
	}
	var file struct {
		Waypoints []point `xml:"wpt"`
		Route     []point `xml:"rte>rtept"`
		Track     []point `xml:"trk>trkseg>trkpt"`
	}
	if err := xml.Unmarshal(render(t, ".gpx", Options{Route: true}), &file); err != nil {
		t.Fatal(err)
	}
	equal(t, file.Waypoints, "[{0 0 01 depot} {0.00001 0.002 02 "+awkward+"}]")
	equal(t, len(file.Route), "3")
	equal(t, file.Track, "[{0 0 } {0 0.001 } {0 0.002 } {0 0.001 } {0 0 }]")
}

func TestTSPLIB(t *testing.T) {
	equal(t, string(render(t, ".tour", Options{Name: "a\nb", Listed: []string{awkward, "depot"}})),
		"NAME : a_b\nCOMMENT : Length = 0.3\nTYPE : TOUR\nDIMENSION : 2\nTOUR_SECTION\n2\n1\n-1\nEOF\n")
	g, tour := sample()
	tour.Stops[1].Node = 2
	if got := string(writeTSPLIB(g, tour, Options{}).Data); !strings.Contains(got, "\n1\n3\n-1") {
		t.Errorf("node numbers are not used:\n%s", got)
	}
}

func TestOneStop(t *testing.T) {
	g, tour := sample()
	for _, legs := range [][]graph.Leg{nil, {{}}} {
		for _, format := range Formats() {
			w, err := format.Write(g, &graph.Tour{Stops: tour.Stops[:1], Legs: legs, Closed: legs != nil}, Options{})
			if err != nil || (format.Extensions[0] == ".geojson" && !json.Valid(w.Data)) {
				t.Errorf("%v: %v", format.Extensions, err)
			}
		}
	}
}

func TestCoordinatesThatAFormatCannotHold(t *testing.T) {
	g, tour := sample()
	g.Space, g.CRS = graph.Plane, "epsg:27700"
	gpx, _ := ForExtension(".gpx")
	geojson, _ := ForExtension(".geojson")
	if _, err := gpx.Write(g, tour, Options{}); !errors.Is(err, fault.ErrUsage) {
		t.Errorf("projected GPX: %v", err)
	}
	if w, err := geojson.Write(g, tour, Options{}); err != nil || !strings.Contains(string(w.Data), "EPSG::27700") {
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
