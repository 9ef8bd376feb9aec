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
	cleanKML = `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Monday</name>
<Placemark><name>007</name><ExtendedData><Data name="desc"><value>a, b</value></Data></ExtendedData><Point><coordinates> 11.25, 46.5,0 </coordinates></Point></Placemark>
<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Folder><Folder><name>Tuesday</name>
<Placemark><name>Café</name><ExtendedData><SchemaData><SimpleData name="desc"/></SchemaData></ExtendedData><MultiGeometry><Polygon><outerBoundaryIs><LinearRing>
<coordinates>10,-46 12,-46 12,-46.25 10,-46</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder></Document></kml>`

	overpass     = "A at {2 1} [{shop a}]; way/2 at {4 3}; relation/3 at {6 5}; way/4 at {8 7} [{shop a}]; node/6 at {9 8} [{shop a}]"
	overpassJSON = `{"elements": [{"type": "node", "id": 1, "lat": 1, "lon": 2, "tags": {"name": "A", "shop": "a"}},
{"type": "way", "id": 2, "center": {"lat": 3, "lon": 4}, "nodes": [1, 7]},
{"type": "relation", "id": 3, "members": [{"type": "way", "ref": 9, "geometry": [{"lat": 4, "lon": 5}, null, {"lat": 6, "lon": 7}]}]},
{"type": "way", "id": 4, "nodes": [5, 6, 7], "tags": {"shop": "a"}}, {"type": "node", "id": 1, "lat": 1, "lon": 2},
{"type": "node", "id": 5, "lat": 6, "lon": 7, "tags": {"entrance": "yes"}}, {"type": "node", "id": 6, "lat": 8, "lon": 9, "tags": {"shop": "a"}},
{"type": "node", "id": 7, "lat": 7, "lon": 9}]}`
	overpassXML = `<osm><note>n</note><bounds minlat="0" minlon="0" maxlat="9" maxlon="9"/><node id="1" lat="1" lon="2"><tag k="name" v="A"/><tag k="shop" v="a"/></node>
<way id="2"><center lat="3" lon="4"/><nd ref="7"/></way><relation id="3"><bounds minlat="4" minlon="5" maxlat="6" maxlon="7"/></relation>
<way id="4"><nd ref="5"/><nd ref="6"/><tag k="shop" v="a"/></way><node id="5" lat="6" lon="7"/><node id="6" lat="8" lon="9"><tag k="shop" v="a"/></node></osm>`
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
	{"sloppy point", `{"features": [{"geometry": {"type": "point", "coordinates": ["2", "1"]}}]}`, "stop-1 at {2 1}"},
	{"bare point", `{"type": "Point", "coordinates": [2, 1]}`, "stop-1 at {2 1}"},
	{"ids", "# Monday\n007\r\n\r\n a b \n\"(0, 1)\"", "007 at node 007; a b at node a b; (0, 1) at node (0, 1)"},
	{"a node called node", "a\nnode\nid\n", "a at node a; node at node node; id at node id"},
	{"a node called geometry", "a\ngeometry\nb\n", "a at node a; geometry at node geometry; b at node b"},
	{"one column under a title", "Monday\nlatlon\n1 2\n", "stop-1 at {2 1}"},
	{"node column", "Monday\n\nnode\n7\n-3\n", "7 at node 7; -3 at node -3"},
	{"ArcGIS's names", "id,POINT_X,POINT_Y\n1,2,3\n", "1 at {2 3}"},
	{"QGIS's names", "id,xcoord,ycoord\n1,2,3\n", "1 at {2 3}"},
	{"id column", "id,day\na,1\n", "a at node a [{day 1}]"},
	{"dates are no coordinates", "id,from,to\na,13.03.2026 8:00,09:00:00.000000\n", "a at node a [{from 13.03.2026 8:00} {to 09:00:00.000000}]"},
	{"nodes and positions", "id,node,x,y\na,7,1,2\nb,,3,4\n", "a at node 7; b at {3 4}"},
	{"defused formula", "id,node\n'=a,7\n", "=a at node 7"},
	{"extra words", "Stops by latitude, long list\nName (full);GPSLatitude;Long (WGS84);desc\n007;46,5;11,25;a, b\nCafé;-46,125;11;\n", clean},
	{"a word that misleads", "id,long text,Lat deg,Lng deg\na,b,1,2\n", "a at {2 1} [{long text b}]"},
	{"units", "id,X [m],Y [m]\na,\"1,200.5\",3\n", "a at {1200.5 3}"},
	{"degrees and minutes", "id,lat,lon,desc\n007,46°30'N,11° 15.0' E,\"a, b\"\nCafé,S 46 7 30,11°,\n", clean},
	{"one cell", "id;lat, lon;desc\n007;46.5, 11.25;a, b\nCafé;(-46.125,11);\n", clean},
	{"one cell, longitude first", "LngLat\n2 1\n", "stop-1 at {2 1}"},
	{"one cell with letters", "id,where\na,1°30'S 2°E\n", "a at {2 -1.5}"},
	{"well-known text under any name", "id,the_geom\na,SRID=4326;POINT(2 1)\nb,\"POLYGON ((0 0, 4 0, 4 2, 0 0), (1 0, 2 0, 2 1, 1 0))\"\n", "a at {2 1}; b at {2 1}"},
	{"outlines", `{"features": [{"geometry": {"type": "MultiPolygon", "coordinates": [[[[9, 9], [9, 8], [8, 8]]], [[[0, 0], [4, 0], [4, 2]]]]}}]}`, "stop-1 at {2 1}"},
	{"blank feature", `{"features": [{"properties": {"name": " "}, "geometry": null}, {"geometry": {"type": "Point", "coordinates": [2, 1]}}]}`, "stop-1 at {2 1}"},
	{"features without geometry", `{"features": [{"properties": {"name": "a", "lat": 1, "lon": "2"}, "geometry": null}]}`, "a at {2 1}"},
	{"sequence", "\x1e" + `{"type": "Point", "coordinates": [2, 1]}` + "\n\x1e" + `{"geometry": {"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [4, 3]}]}}`, "stop-1 at {2 1}; stop-2 at {4 3}"},
	{"KML", cleanKML, clean},
	{"Overpass", overpassJSON, overpass},
	{"Overpass XML", overpassXML, overpass},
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
		{"id;Breite;Länge\n1;46,5012;11,2534\n", "f:1: the columns seem to hold coordinates"},
		{"id,lat\na,1\n", `f:1: column "lat" is only half`},
		{"lat,lon,Lat\n1,2,3\n", `f:1: two columns are called "lat"`},
		{"lat,lon\n1,2\nNaN,2\n", `f:3: lat is "NaN"`},
		{"id,lat,lon\na,1\n", `f:2: lon is ""`},
		{"id,node\na,\n", `f:2: this row has nothing in column "node"`},
		{"lat,lon\n46,5,11,25\n", "f:2: this row has 4 values"},
		{"lat,lon\n139.7,35.6\n", "may be swapped"},
		{"PK\x03\x04", "cut short"},
		{"id,position\n1,\"46.5012, 11.2534\"\n", "f:1: the columns seem to hold coordinates"},
		{"from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n", `f:1: both "from_lon" and "to_lon"`},
		{"Lat (N),Lon (E)\n,2\n1,2\n", `f:2: Lat (N) is ""`},
		{"name,Lat (N),Lon (E)\na,#N/A,2\nb,1,2\n", `f:2: Lat (N) is "#N/A"`},
		{"lat,lon\n5°W,43°N\n", "f:2: lat is \"5°W\", which has the letter of the other"},
		{"<kml><Placemark>\n<name>a</name></Placemark></kml>", "f:1: this feature is not a point"},
		{"<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>", "does not fetch"},
		{`{"elements": [{"type": "way", "id": 2, "nodes": [1]}]}`, "f:1: way/2 has no position"},
		{`{"elements": [{"type": "node", "id": 2, "lat": 1, "lon": 1}], "remark": "runtime error: timed out"}`, "did not finish"},
		{"// Monday\n" + cleanGeoJSON, "f:2: JSON starts here"},
		{"<svg/>", "not <gpx>"},
		{"<gpx>\n<wpt lat='1'/></gpx>", `f:2: lon is ""`},
		{"<gpx><trk/></gpx>", "a track is not"},
		{`{"type": "FeatureCollection", "features": [` + "\n" + `{"geometry": null, "properties": {"name": "a"}}]}`, "f:2: this feature is not a point"},
		{`{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}`, "no points"},
		{strings.Repeat("a\n", limits.Stops+1), "which is the limit"},
		{`{"features": [` + strings.Repeat("{},", 2*limits.Stops+2), "which is the limit"},
		{"node,x\n" + strings.Repeat(",", limits.Columns), "f:2: this row has too many columns"},
		{strings.Repeat(" ", limits.StopListBytes+1), "which is the limit"},
	} {
		if _, err := read(c.data); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %s", c.data, err, c.want)
		}
	}
}

func TestOptions(t *testing.T) {
	type columns = map[string]string
	for _, c := range []struct {
		data string
		opts Options
		want string
	}{
		{"Montag\nKunde;Länge;Breite;lat\na;2,5;1;9\n", Options{Columns: columns{"id": "kunde", "Latitude": "Breite", "lon": "Länge"}}, "a at {2.5 1} [{lat 9}]"},
		{"Ort,node\n1 2,7\n", Options{Columns: columns{"latlon": "Ort"}}, "stop-1 at {2 1} [{node 7}]"},
		{"Knoten\n7\n", Options{Columns: columns{"node": "Knoten"}}, "7 at node 7"},
		{"node,ab,Dauer,service\n7,8:30,5m,gold\n", Options{Columns: columns{"earliest": "ab", "service": "Dauer"}}, "7 at node 7 [{earliest 8:30} {service 5m} {other service gold}]"},
		{cleanKML, Options{Layer: "monday", Columns: columns{"id": "desc"}}, "a, b at {11.25 46.5} [{name 007}]"},
		{cleanKML, Options{Layer: "Friday"}, `f: has no folder "Friday"; Options.Layer may name "Monday", "Tuesday"`},
		{cleanCSV, Options{Layer: "Friday"}, "f: has no sheets or layers"},
		{cleanCSV, Options{Columns: columns{"id": "Kunde"}}, `f:1: there is no column "Kunde" for Options.Columns; the columns are "id", "lat", "lon", "desc"`},
		{cleanCSV, Options{Columns: columns{"colour": "desc"}}, `Options.Columns: a column cannot mean "colour"`},
	} {
		list, err := ReadWith(t.Context(), formats.Source{Name: "f", Data: []byte(c.data)}, c.opts)
		if err != nil && !strings.HasPrefix(err.Error(), c.want) || err == nil && describe(list) != c.want {
			t.Errorf("%.30q with %v: got %+v, %v", c.data, c.opts, list, err)
		}
	}
}

func TestTruncationIsAnError(t *testing.T) {
	for _, data := range []string{cleanGeoJSON, cleanGPX, cleanKML, overpassJSON, overpassXML} {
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
