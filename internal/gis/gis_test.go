package gis

import (
	"archive/zip"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
)

func collection(features ...string) string {
	return `{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:27700"}}, "features": [` + strings.Join(features, ",\n") + `]}`
}

func item(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, properties, kind, coordinates)
}

var layers = map[string]string{
	"roads": collection(
		item(`"name": "Улица 'x'; --", "cost": 288.7, "lanes": 2`, "MultiLineString", "[[[1, 2, 3], [4.5, 5, 6]], [[7, 8, 9], [1, 1, 1]]]"),
		item(`"name": "a \"b\"", "cost": null, "lanes": null`, "MultiLineString", "[[[0, 0, 0], [1, 0, 0]]]")),
	"stops": collection(item(`"name": "007"`, "Point", "[325000, 673000]")),
	"zones": collection(item(`"name": "park"`, "Polygon", "[[[0, 0], [0, 9], [9, 9], [0, 0]], [[1, 5], [2, 6], [1, 6], [1, 5]]]")),
}

func save(t testing.TB, dir, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func source(t testing.TB, dir, name string) formats.Source {
	t.Helper()
	path := filepath.Join(dir, name)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return formats.Source{Name: name, Data: data, Beside: func(extension string) (*formats.Source, error) {
		if data, err := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + extension); err == nil {
			return &formats.Source{Data: data}, nil
		}
		return nil, nil
	}}
}

func zipped(t *testing.T, dir string) formats.Source {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	if err := errors.Join(w.AddFS(os.DirFS(dir)), w.Close()); err != nil {
		t.Fatal(err)
	}
	return formats.Source{Name: "all.zip", Data: archive.Bytes()}
}

func portrait(t *testing.T, src formats.Source, opts Options) string {
	t.Helper()
	l, err := Read(t.Context(), src, opts)
	if err != nil {
		t.Fatal(err)
	}
	toDegrees, err := crs.Transform(l.CRS, "")
	if err != nil {
		t.Fatal(err)
	}
	out := fmt.Sprintf("%q %.5f", l.Names, toDegrees(graph.Point{X: 325000, Y: 673000}))
	for _, f := range l.Features {
		out += fmt.Sprint("\n", f.Shape)
		for _, field := range f.Fields {
			out += fmt.Sprintf(" %s=%v %q", field.Name, field.Value.Kind, field.Value.Text())
		}
	}
	return out
}

func TestEachContainerGivesWhatGDALPutIn(t *testing.T) {
	dir := t.TempDir()
	for name, kind := range map[string]feature.Kind{"roads": feature.Lines, "stops": feature.Points, "zones": feature.Polygons} {
		save(t, dir, name+".geojson", layers[name])
		want := portrait(t, source(t, dir, name+".geojson"), Options{})
		for file, flags := range map[string]string{
			"all.gpkg":    "-update -append",
			name + ".shp": "-lco ENCODING=CP1251",
			name + ".csv": "-lco GEOMETRY=AS_WKT -lco CREATE_CSVT=YES -lco SEPARATOR=SEMICOLON",
		} {
			testenv.GDAL(t, dir, "ogr2ogr", append(strings.Fields(flags), file, name+".geojson")...)
			if got := portrait(t, source(t, dir, file), Options{Want: kind}); got != want {
				t.Errorf("%s in %s:\n%s\nwant\n%s", name, file, got, want)
			}
		}
		if got := portrait(t, zipped(t, dir), Options{Want: kind}); got != want {
			t.Errorf("%s in an archive:\n%s\nwant\n%s", name, got, want)
		}
	}
	testenv.GDAL(t, dir, "ogr2ogr", "-update", "-nln", "paths", "all.gpkg", "roads.geojson")
	testenv.GDAL(t, dir, "ogrinfo", "all.gpkg", "-sql", "CREATE VIEW endless AS WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x FROM c) SELECT x FROM c")
	testenv.GDAL(t, dir, "ogrinfo", "all.gpkg", "-sql", "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('endless', 'attributes')")
	all, alone := source(t, dir, "all.gpkg"), source(t, dir, "roads.shp")
	alone.Beside = nil
	cut := formats.Source{Name: "cut.gpkg", Data: all.Data[:len(all.Data)/2]}
	for want, c := range map[string]struct {
		src  formats.Source
		opts Options
	}{
		"has 2 layers of lines; choose one with Layer": {all, Options{Want: feature.Lines, Option: "Layer"}},
		`has no layer "x'; DROP"`:                      {all, Options{Layer: "x'; DROP"}},
		`layer "endless": it is a view`:                {all, Options{Layer: "ENDLESS"}},
		"damaged, cut short":                           {cut, Options{Layer: "paths"}},
		"roads.dbf, which holds the fields":            {alone, Options{}},
		"is no GeoJSON":                                {formats.Source{Data: []byte("a,b\n1,2\n")}, Options{}},
	} {
		if _, err := Read(t.Context(), c.src, c.opts); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestASmallArchiveCannotStandForAHugeLayer(t *testing.T) {
	dir := t.TempDir()
	shapes := source(t, filepath.Join(testenv.Root(t), "cmd", "graphtsp", "testdata", "cases"), "shapefile-roads/roads.shp")
	save(t, dir, "a.shp", string(shapes.Data))
	save(t, dir, "a.dbf", "\x03\x00\x00\x00\x00\x00\x00\x10\x41\x00\x02\x00"+strings.Repeat("\x00", 100))
	if _, err := Read(t.Context(), zipped(t, dir), Options{Want: feature.Lines}); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "which is the limit") {
		t.Errorf("got %v", err)
	}
}

func TestArcsAreFollowed(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "arcs.csv", "WKT,n\n\"COMPOUNDCURVE ((0 -5, 0 0), CIRCULARSTRING (0 0, 10 10, 20 0, 30 -10, 40 0, 41 0, 42 0))\",1\n")
	testenv.GDAL(t, dir, "ogr2ogr", "arcs.gpkg", "arcs.csv")
	l, err := Read(t.Context(), source(t, dir, "arcs.gpkg"), Options{Want: feature.Lines})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := graph.Plane.Length(feature.Plan(l.Features[0].Lines[0])), 7+20*math.Pi; math.Abs(got-want) > 0.02 {
		t.Errorf("the length is %v, want %v", got, want)
	}
}

func TestWellKnownText(t *testing.T) {
	for text, want := range map[string]string{
		"SRID=27700;LineString Z(1 2 3,4 5 6)":                        "{[] [[{{1 2} 3} {{4 5} 6}]] []}EPSG:27700",
		"LINESTRINGM (1 2 3, 4 5 6)":                                  "{[] [[{{1 2} NaN} {{4 5} NaN}]] []}",
		"GEOMETRYCOLLECTION (MULTIPOINT (1 2, (3 4)), POLYGON EMPTY)": "{[{1 2} {3 4}] [] []}",
		"0101000020E6100000000000000000F03F0000000000000040":          "{[{1 2}] [] []}EPSG:4326",
		"LINESTRING (1 2, 3":                                          "",
		"LINESTRING (1 2, 3 4) x":                                     "",
		"007":                                                         "",
	} {
		shape, system, ok := feature.ParseWKT(text)
		if got := fmt.Sprint(shape) + system; ok != (want != "") || ok && got != want {
			t.Errorf("%s gives %s, %t", text, got, ok)
		}
	}
}

// FuzzRead takes the second input for each file beside the first.
func FuzzRead(f *testing.F) {
	cases := filepath.Join(testenv.Root(f), "cmd", "graphtsp", "testdata", "cases")
	f.Add(source(f, cases, "shapefile-roads/roads.shp").Data, source(f, cases, "shapefile-roads/roads.dbf").Data)
	f.Add(source(f, cases, "gpkg-projected/roads.gpkg").Data, []byte{})
	f.Add([]byte(layers["zones"]), []byte{})
	f.Add([]byte("wkt,a\n\"MULTIPOLYGON (((0 0, 1 1, 0 1, 0 0)))\",1\n0109000000010000000108000000010000000000000000000000000000000000F03F,2\n"), []byte{})
	f.Fuzz(func(t *testing.T, data, other []byte) {
		beside := func(extension string) (*formats.Source, error) {
			if extension != ".dbf" {
				return nil, nil
			}
			return &formats.Source{Data: other}, nil
		}
		_, err := Read(t.Context(), formats.Source{Name: "in", Data: data, Beside: beside}, Options{Want: feature.Lines})
		if err != nil && !errors.Is(err, fault.ErrInput) {
			t.Fatal(err)
		}
	})
}

var mutations = flag.Int("mutations", 150, "how many damaged copies of each file to read")

func TestDamagedFilesAreBadInput(t *testing.T) {
	cases, random := filepath.Join(testenv.Root(t), "cmd", "graphtsp", "testdata", "cases"), rand.New(rand.NewPCG(1, 2))
	damage := func(data []byte) []byte {
		data = bytes.Clone(data)
		// Most of a small database is empty, so only bytes in use are changed.
		for changes := 1 + random.IntN(4); changes > 0; {
			if at := random.IntN(len(data)); data[at] != 0 || len(data) < 4096 {
				data[at], changes = byte(random.IntN(256)), changes-1
			}
		}
		return data
	}
	for _, name := range []string{"shapefile-roads/roads.shp", "gpkg-roads-and-stops/net.gpkg", "csv-lines-as-wkt/roads.csv"} {
		whole, refused := source(t, cases, name), 0
		for range *mutations {
			src := formats.Source{Name: name, Data: damage(whole.Data), Beside: func(extension string) (*formats.Source, error) {
				other, _ := whole.Beside(extension)
				if other != nil && random.IntN(3) == 0 {
					other.Data = damage(other.Data)
				}
				return other, nil
			}}
			if _, err := Read(t.Context(), src, Options{Want: feature.Lines}); errors.Is(err, fault.ErrInput) {
				refused++
			} else if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
		if refused == 0 {
			t.Errorf("no damaged copy of %s was refused", name)
		}
	}
}
