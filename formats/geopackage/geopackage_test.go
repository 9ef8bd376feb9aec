package geopackage_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func save(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, dir, name, layer string) *graphtsp.Map {
	t.Helper()
	return must(graphtsp.LoadFile(t.Context(), filepath.Join(dir, name), graphtsp.LoadOptions{Layer: formats.LayerOptions{Name: layer}}))(t)
}

func wantAll(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
	if strings.Contains(text, "Warning") {
		t.Errorf("GDAL complains:\n%s", text)
	}
}

// The east side of this block is one-way, so a tour to the middle of it goes all the way round.
const block = `{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:27700"}}, "features": [
{"type": "Feature", "properties": {"oneway": "no", "a\"; DROP": "x"}, "geometry": {"type": "LineString", "coordinates": [[325300, 673000], [325000, 673000], [325000, 673400], [325300, 673400]]}},
{"type": "Feature", "properties": {"oneway": "yes"}, "geometry": {"type": "LineString", "coordinates": [[325300, 673000], [325300, 673400]]}}]}`

func solveBlock(t *testing.T, m *graphtsp.Map) *graphtsp.Solution {
	t.Helper()
	stops := must(stoplist.Read(formats.Source{Data: []byte("id,x,y,FID,\"n\"\"); --\"\n007,325100,673000,a,=1\n'); DROP TABLE roads,325300,673200,b,\n")}))(t)
	solution := must(m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{List: stops}}))(t)
	if solution.Report.Cost != 1400 {
		t.Fatalf("the tour is %v m, want 1400", solution.Report.Cost)
	}
	return solution
}

var tourListing = []string{
	"Layer name: tsp_route", "Layer name: tsp_legs", "Layer name: tsp_stops", `ID["EPSG",27700]]`, "Geometry: Line String", "Geometry: Point",
	"order (Integer64) = 2", "cost (Real) = 1400", "optimal (Integer(Boolean)) = 1", "id (String) = 007", "id (String) = '); DROP TABLE roads",
	`n"); -- (String) = =1`, "POINT (325300 673200)",
}

func TestATourIsNewLayersAndStripTakesThemOut(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "block.geojson", []byte(block))
	testenv.GDAL(t, dir, "ogr2ogr", "net.gpkg", "block.geojson", "-nln", `the "roads"`)
	testenv.GDAL(t, dir, "ogr2ogr", "-update", "net.gpkg", "block.geojson", "-nln", "paths")
	list := func() string { return testenv.GDAL(t, dir, "ogrinfo", "-ro", "-al", "net.gpkg") }
	before := list()
	solution := solveBlock(t, load(t, dir, "net.gpkg", `The "Roads"`))
	save(t, dir, "net.gpkg", must(solution.Annotated(t.Context(), graphtsp.WriteOptions{}))(t).Data)
	wantAll(t, list(), append(tourListing, before)...)
	wantAll(t, testenv.GDAL(t, dir, "ogrinfo", "net.gpkg", "-sql", "PRAGMA integrity_check"), "= ok")

	// A copy by GDAL has spatial indexes on our layers too.
	testenv.GDAL(t, dir, "ogr2ogr", "copy.gpkg", "net.gpkg")
	for _, name := range []string{"net.gpkg", "copy.gpkg"} {
		m := load(t, dir, name, "")
		if verdict := must(m.Verify(t.Context(), graphtsp.VerifyOptions{}))(t); *verdict.Cost != 1400 {
			t.Errorf("%s: %+v", name, verdict)
		}
		save(t, dir, name, must(solveBlock(t, m).Annotated(t.Context(), graphtsp.WriteOptions{}))(t).Data)
		stripped := must(load(t, dir, name, "").Strip())(t).Data
		save(t, dir, "net.gpkg", stripped)
		if after := list(); after != before || strings.Contains(string(stripped), "DROP TABLE roads") {
			t.Errorf("stripping %s gives\n%s\nwant\n%s", name, after, before)
		}
	}
}

func TestFreshFilesOpenInGDAL(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "block.geojson", []byte(block))
	m := load(t, dir, "block.geojson", "")
	solution := solveBlock(t, m)
	save(t, dir, "tour.gpkg", must(solution.TourFile(graphtsp.TourOptions{Extension: ".gpkg"}))(t).Data)
	wantAll(t, testenv.GDAL(t, dir, "ogrinfo", "-al", "tour.gpkg"), tourListing...)
	save(t, dir, "all.gpkg", must(solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: "gpkg"}))(t).Data)
	wantAll(t, testenv.GDAL(t, dir, "ogrinfo", "-al", "all.gpkg"), append(tourListing, "Layer name: edges", "length (Real) = 400", "oneway (Integer(Boolean)) = 1")...)

	for system, want := range map[string]string{"EPSG:5514": "Krovak", "+proj=utm +zone=33 +south": `"False northing",10000000`} {
		g := &graph.Graph{Geometry: graph.Geometry{Space: graph.Plane, CRS: system}}
		v, _ := g.AddNode("a")
		g.SetPoint(v, graph.Point{X: 1, Y: 2})
		save(t, dir, "one.gpkg", must(graphtsp.FromGraph(g).Convert(t.Context(), graphtsp.WriteOptions{Format: "gpkg"}))(t).Data)
		wantAll(t, testenv.GDAL(t, dir, "ogrinfo", "one.gpkg", "nodes"), want)
	}
}

func TestCorpusCostsTheSameInEachContainer(t *testing.T) {
	corpus, dir := testenv.Shared(t, "corpus", "geojson"), t.TempDir()
	names, _ := filepath.Glob(filepath.Join(corpus, "*.geojson"))
	for _, name := range names {
		if strings.HasSuffix(name, "-stops.geojson") {
			continue
		}
		name = filepath.Base(name)
		cost := func(m *graphtsp.Map) float64 {
			return must(m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{Random: 6}}))(t).Report.Cost
		}
		want := cost(load(t, corpus, name, ""))
		for _, extension := range []string{".gpkg", ".shp"} {
			copied := strings.TrimSuffix(name, ".geojson") + extension
			testenv.GDAL(t, dir, "ogr2ogr", copied, filepath.Join(corpus, name))
			if got := cost(load(t, dir, copied, "")); want == 0 || math.Abs(got-want) > 1e-9*want {
				t.Errorf("%s costs %v, and %v as GeoJSON", copied, got, want)
			}
		}
	}
}
