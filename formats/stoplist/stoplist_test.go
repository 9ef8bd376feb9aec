package stoplist

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

func read(data string) (*List, error) { return Read(formats.Source{Name: "f", Data: []byte(data)}) }

func describe(l *List) string {
	var stops []string
	for _, s := range l.Stops {
		place := "node " + s.Node
		if s.At != nil {
			place = fmt.Sprint(*s.At)
		}
		stops = append(stops, strings.TrimSuffix(fmt.Sprintf("%s at %s %v", s.ID, place, s.Fields), " []"))
	}
	return strings.Join(stops, "; ")
}

const (
	cleanCSV = "id,lat,lon,desc\n007,46.5,11.25,\"a, b\"\nCafé,-46.125,11,\n"
	clean    = "007 at {11.25 46.5} [{desc a, b}]; Café at {11 -46.125} [{desc }]"

	cleanGeoJSON = `{"features": [
{"geometry": {"coordinates": [11.25, 46.5, 300], "type": "Point"}, "properties": {"desc": "a, b", "ID": "007", "no": null}},
{"id": "Caf\u00e9", "properties": {"desc": ""}, "geometry": {"type": "MultiPoint", "coordinates": [[11, -46.125]]}}
], "type": "FeatureCollection"}`
	cleanGPX = `<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="46.5" lon="11.25"><name>007</name><desc>a, b</desc><extensions><x/></extensions></wpt>
<wpt lon="11" lat="-46.125"><name><![CDATA[Café]]></name><desc/></wpt></gpx>`
)

func encoded(enc text.Encoding) string { return string(enc.Encode([]byte(cleanCSV), nil)) }

var lists = []struct{ name, data, want string }{
	{"plain", cleanCSV, clean},
	{"byte-order mark", encoded(text.Encoding{BOM: true}), clean},
	{"UTF-16", encoded(text.Encoding{Charset: text.UTF16LE, BOM: true}), clean},
	{"Latin-1", encoded(text.Encoding{Charset: text.Latin1}), clean},
	{"decimal commas", "Monday;;\r\n\r\nName;Longitude ;LAT;desc;\r\n007;11,25;46,5;a, b;\r\n;;;\r\nCafé;11;−46,125;;\r\n", clean},
	{"tabs", "y\tx\tid\tdesc\n46.5\t1.125e1\t007\ta, b\n-46.125\t11\tCafé\t", clean},
	{"well-known text", "WKT,id,desc\n\"POINT (11.25 46.5)\",007,\"a, b\"\nMultiPoint Z ((11 -46.125 3)),Café,\n", clean},
	{"code fence", "```csv\n" + cleanCSV + "```\n", clean},
	{"remarks", "# Monday\nsep=,\nnode\n7\n", "7 at node 7"},
	{"GeoJSON", cleanGeoJSON, clean},
	{"GPX", cleanGPX, clean},
	{"GPX route", `<gpx><rte><name>r</name><rtept lat="1" lon="2"/></rte></gpx>`, "stop-1 at {2 1}"},
	{"bare point", `{"type": "Point", "coordinates": [2, 1]}`, "stop-1 at {2 1}"},
	{"ids", "# Monday\n007\r\n\r\n a b \n\"(0, 1)\"", "007 at node 007; a b at node a b; (0, 1) at node (0, 1)"},
	{"a node called node", "a\nnode\nid\n", "a at node a; node at node node; id at node id"},
	{"node column", "Monday\n\nnode\n7\n-3\n", "7 at node 7; -3 at node -3"},
	{"ArcGIS's names", "id,POINT_X,POINT_Y\n1,2,3\n", "1 at {2 3}"},
	{"QGIS's names", "id,xcoord,ycoord\n1,2,3\n", "1 at {2 3}"},
	{"id column", "id,day\na,1\n", "a at node a [{day 1}]"},
	{"nodes and positions", "id,node,x,y\na,7,1,2\nb,,3,4\n", "a at node 7; b at {3 4}"},
	{"defused formula", "id,node\n'=a,7\n", "=a at node 7"},
	{"shared ids", "id,node\na,1\na,2\na (2),3\na,1\na,2\n", "a at node 1; a (3) at node 2; a (2) at node 3; a at node 1; a (3) at node 2"},
}

func TestRead(t *testing.T) {
	for _, c := range lists {
		list, err := read(c.data)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := describe(list); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestErrorsNameLineAndCause(t *testing.T) {
	for _, c := range []struct{ data, want string }{
		{"", "f: the file lists no stops"},
		{"id,lat,lon\n", "f: the file lists no stops"},
		{"46.5,11.25\n", "f:1: this looks like coordinates"},
		{"a;b;c\nshop;46,5;11,25\n", "f:2: this looks like coordinates"},
		{"id;Breite;Länge\n1;46,5012;11,2534\n", "f:1: two columns look like coordinates"},
		{"id,lat\na,1\n", `f:1: column "lat" is only half`},
		{"lat,lon,Lat\n1,2,3\n", `f:1: two columns are called "lat"`},
		{"lat,lon\n1,2\nNaN,2\n", `f:3: lat is "NaN"`},
		{"id,lat,lon\na,1\n", `f:2: lon is ""`},
		{"id,node\na,\n", `f:2: this row has nothing in column "node"`},
		{"lat,lon\n46,5,11,25\n", "f:2: this row has 4 values"},
		{"lat,lon\n139.7,35.6\n", "may be swapped"},
		{"PK\x03\x04", "save the sheet as CSV"},
		{"// Monday\n" + cleanGeoJSON, "f:2: JSON starts here"},
		{"<kml/>", "not <gpx>"},
		{"<gpx>\n<wpt lat='1'/></gpx>", `f:2: lon is ""`},
		{"<gpx><trk/></gpx>", "a track is not"},
		{`{"type": "FeatureCollection", "features": [` + "\n" + `{"geometry": null}]}`, "f:2: this feature is not a point"},
		{`{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}`, "no points"},
		{strings.Repeat("a\n", limits.Stops+1), "which is the limit"},
		{`{"features": [` + strings.Repeat("{},", 2*limits.Stops+1), "which is the limit"},
		{"node,x\n" + strings.Repeat(",", limits.Columns), "f:2: this row has too many columns"},
		{strings.Repeat(" ", limits.StopListBytes+1), "which is the limit"},
	} {
		if _, err := read(c.data); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %s", c.data, err, c.want)
		}
	}
}

func TestTruncationIsAnError(t *testing.T) {
	for _, data := range []string{cleanGeoJSON, cleanGPX} {
		for end := range len(data) {
			if list, err := read(data[:end]); err == nil {
				t.Errorf("%q gave %s", data[:end], describe(list))
			}
		}
	}
}

func TestCorpus(t *testing.T) {
	for _, c := range []struct {
		file, marker string
		degrees      bool
	}{
		{"osm/porto-alegre-poi.csv", ",-51.", true},
		{"osm/sao-paulo-hexgrid.csv", ",-46.", true},
		{"geojson/edinburgh-schools-stops.geojson", `"Point"`, true},
		{"geojson/somerville-bus-stops.geojson", `"Point"`, false},
	} {
		data, err := os.ReadFile(testenv.Shared(t, "corpus", c.file))
		if err != nil {
			t.Fatal(err)
		}
		list, err := read(string(data))
		if err != nil {
			t.Fatal(err)
		}
		if want := strings.Count(string(data), c.marker); len(list.Stops) != want || list.Degrees != c.degrees {
			t.Errorf("%s: %d stops, want %d; degrees %v", c.file, len(list.Stops), want, list.Degrees)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range lists {
		f.Add(c.data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		list, err := read(data)
		if err != nil {
			if !errors.Is(err, fault.ErrInput) {
				t.Fatal(err)
			}
			return
		}
		for _, s := range list.Stops {
			if s.ID == "" || (s.At == nil) == (s.Node == "") || s.Line < 1 {
				t.Errorf("incomplete stop %+v", s)
			}
		}
	})
}
