package crs

import (
	"flag"
	"fmt"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

var everyGrid = flag.Bool("every-grid", false, "compare each row of grids.txt with PROJ, which takes minutes")

func gdal(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, program), args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v", program, args, err)
	}
	return string(out)
}

// proj returns where PROJ puts places of WGS 84 in a system.
func proj(t *testing.T, system string, places []graph.Point) []graph.Point {
	t.Helper()
	var input string
	for _, p := range places {
		input += fmt.Sprintln(p.X, p.Y)
	}
	out := strings.NewReader(gdal(t, input, "gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", system, "-output_xy"))
	points := make([]graph.Point, len(places))
	for i := range points {
		if _, err := fmt.Fscan(out, &points[i].X, &points[i].Y); err != nil {
			t.Fatal(system, err)
		}
	}
	return points
}

// compare checks both directions against PROJ's points.
func compare(t *testing.T, name string, places, points []graph.Point, metres float64) {
	t.Helper()
	there, err := Transform("", name)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	back, _ := Transform(name, "")
	for i, place := range places {
		off := graph.Geographic.Distance(back(points[i]), place)
		astray := graph.Geographic.Distance(back(there(place)), place)
		if !(off <= metres && astray <= 0.2) {
			t.Errorf("%s at %v: %.2f m from PROJ, and %.2f m after a round trip", name, place, off, astray)
		}
	}
}

func TestEachSpellingAgreesWithPROJ(t *testing.T) {
	for code, places := range map[int][]graph.Point{
		27700: {{X: -1.39, Y: 52.6}, {X: -7.3, Y: 57.6}, {X: 1.7, Y: 52.5}}, // transverse Mercator, seven parameters
		25833: {{X: 5.3, Y: 60.4}, {X: 30, Y: 70.4}},                        // far outside its zone, as Norway uses it
		32756: {{X: 151.2, Y: -33.9}},
		2048:  {{X: 18.4, Y: -33.9}},                    // axes west and south
		2263:  {{X: -73.9, Y: 40.7}},                    // Lambert, in feet
		31370: {{X: 4.35, Y: 50.85}},                    // Lambert from the pole
		3112:  {{X: 115.9, Y: -32}},                     // Lambert in the south
		27572: {{X: 2.35, Y: 48.85}},                    // one parallel, grads and the meridian of Paris
		3395:  {{X: 24.9, Y: 60.2}},                     // Mercator
		3857:  {{X: -70.6, Y: -33.4}},                   // Web Mercator
		28992: {{X: 6.57, Y: 53.2}},                     // oblique stereographic
		2056:  {{X: 6.14, Y: 46.2}},                     // Swiss
		2100:  {{X: 23.7, Y: 38}},                       // a shifted datum on a modern ellipsoid
		4230:  {{X: -3.7, Y: 40.4}, {X: 10.2, Y: 56.2}}, // a shift for each region
	} {
		t.Run(strconv.Itoa(code), func(t *testing.T) {
			name := "EPSG:" + strconv.Itoa(code)
			points := proj(t, name, places)
			spellings := []string{name, WKT(name)}
			for _, part := range strings.Split(gdal(t, "", "gdalsrsinfo", "--single-line", "-o", "wkt_all", name), "\n") {
				if isWKT(part) {
					spellings = append(spellings, part)
				}
			}
			if len(spellings) < 5 {
				t.Fatalf("GDAL gave only %q", spellings)
			}
			for _, spelling := range spellings {
				compare(t, spelling, places, points, 2)
			}
		})
	}
}

func TestPROJStringsAndTheirWKTAgreeWithPROJ(t *testing.T) {
	places := []graph.Point{{X: 13.9, Y: 51.2}, {X: 9, Y: 47}}
	for _, name := range []string{
		"+proj=utm +zone=33 +ellps=WGS84 +datum=WGS84 +units=m +no_defs +type=crs",
		"+proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7 +units=ft",
		"+proj=merc +lat_ts=50 +lon_0=10 +datum=WGS84",
		"+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs",
	} {
		compare(t, name, places, proj(t, WKT(name), places), 0.05)
		compare(t, name, places, proj(t, name, places), 0.05)
	}
}

func TestEveryGrid(t *testing.T) {
	if !*everyGrid {
		t.Skip("needs -every-grid")
	}
	for row := range rows(gridTable) {
		codes := strings.FieldsFunc(row[0], func(r rune) bool { return r == ',' || r == '-' })
		name := "EPSG:" + codes[len(codes)-1]
		_, box, _ := strings.Cut(gdal(t, "", "gdalsrsinfo", "--single-line", "-o", "wkt2", name), "BBOX")
		var south, west, north, east float64
		if _, err := fmt.Sscanf(box, "[%g,%g,%g,%g]", &south, &west, &north, &east); err != nil {
			t.Fatal(name, err)
		}
		var places []graph.Point
		for _, share := range []float64{0.3, 0.5, 0.7} {
			places = append(places, graph.Point{X: math.Remainder(west+share*math.Mod(east-west+360, 360), 360), Y: south + share*(north-south)})
		}
		compare(t, name, places, proj(t, name, places), 2)
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct {
		name       string
		code       int
		geographic bool
	}{
		{"urn:ogc:def:crs:OGC:1.3:CRS84", 4326, true},
		{"urn:ogc:def:crs:EPSG:6.6:6318", 6318, true},
		{"http://www.opengis.net/def/crs/EPSG/0/7844", 7844, true},
		{"+init=epsg:4617", 4617, true},
		{"{'init': 'epsg:4326'}", 4326, true},
		{"WGS 84", 4326, true},
		{"4612", 4612, true},
		{"+proj=longlat +ellps=bessel", 0, true},
		{`GEOGCS["GCS_Mars",DATUM["D_Mars",SPHEROID["Mars",3396190,169.9]],UNIT["Degree",0.0174532925199433]]`, 0, true},
		{"EPSG:4647", 4647, false}, // a grid among the geographic codes
		{"EPSG:4807", 4807, false}, // grads
		{"urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", 27700, false},
		{"ESRI:102100", 3857, false},
		{"{'datum': 'WGS84', 'proj': 'utm', 'zone': 33}", 0, false},
		{`LOCAL_CS["site"]`, 0, false},
		{"pixels", 0, false},
	} {
		if code, geographic := Code(c.name), IsGeographic(c.name); code != c.code || geographic != c.geographic {
			t.Errorf("%s: code %d, geographic %t", c.name, code, geographic)
		}
	}
}

func TestOtherSystemsAreRefusedWithTheRemedy(t *testing.T) {
	for name, cause := range map[string]string{
		"EPSG:5514":                        "only its code",
		"+proj=laea +lat_0=52 +lon_0=10":   "laea",
		"+proj=tmerc +ellps=airy":          "datum",
		"+proj=tmerc +lon_0=9d30 +k=1":     "plain number",
		`LOCAL_CS["site",UNIT["metre",1]]`: "not tied",
	} {
		_, err := Transform("", name)
		if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), "ogr2ogr -t_srs") {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := Transform(name, name); err != nil {
			t.Errorf("%s to itself: %v", name, err)
		}
	}
	if Doubt("", "EPSG:4616") == "" || Doubt("", "EPSG:4277") != "" || Doubt("EPSG:4616", "epsg:4616") != "" {
		t.Error("only a datum without a known shift is in doubt")
	}
}

func FuzzNames(f *testing.F) {
	f.Add(WKT("EPSG:27572"))
	f.Add("+proj=utm +zone=33 +south +towgs84=1,2")
	f.Fuzz(func(t *testing.T, name string) {
		carry, err := Transform("", name)
		if err != nil {
			return
		}
		if p := carry(graph.Point{X: 9, Y: 47}); math.IsInf(p.X+p.Y, 0) {
			t.Errorf("%s (%s) gives %v", Label(name), WKT(name), p)
		}
	})
}
