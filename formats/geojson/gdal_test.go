package geojson_test

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

// gdal runs one of GDAL's programs in a folder, and returns what it prints. It must not complain.
func gdal(t *testing.T, dir, command string) []byte {
	t.Helper()
	words := strings.Fields(command)
	var complaint bytes.Buffer
	cmd := exec.Command(testenv.Program(t, words[0]), words[1:]...)
	cmd.Dir, cmd.Stderr = dir, &complaint
	out, err := cmd.Output()
	if err != nil || complaint.Len() > 0 {
		t.Fatalf("%s: %v: %s", command, err, &complaint)
	}
	return out
}

func save(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
		t.Fatal(err)
	}
}

// TestGeoPackageAndShapefile follows the recipe in docs/recipes.md.
func TestGeoPackageAndShapefile(t *testing.T) {
	dir := t.TempDir()
	// The east side of a block is one-way, so the tour to the middle of it goes all the way round.
	save(t, dir, "block.geojson", projected(
		line(`"oneway": "no"`, "325300,673000 325000,673000 325000,673400 325300,673400"),
		line(`"oneway": "yes"`, "325300,673000 325300,673400")))
	stops, err := stoplist.Read(formats.Source{Name: "stops.csv", Data: []byte("id,lat,lon\nsouth,55.9443,-3.2000\neast,55.9461,-3.1976\n")})
	if err != nil {
		t.Fatal(err)
	}
	for _, layer := range []string{"roads.gpkg", "roads.shp"} {
		gdal(t, dir, "ogr2ogr "+layer+" block.geojson -nln roads")
		piped := gdal(t, dir, "ogr2ogr -f GeoJSON -t_srs EPSG:4326 /vsistdout/ "+layer+" roads")
		m, err := graphtsp.Load(t.Context(), "-", bytes.NewReader(piped), graphtsp.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		solution, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{List: stops}})
		if err != nil {
			t.Fatal(err)
		}
		if cost := solution.Report.Cost; math.Abs(cost-1400) > 5 {
			t.Errorf("%s: the tour is %v m, want 1400", layer, cost)
		}
		annotated, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{})
		if err != nil {
			t.Fatal(err)
		}
		save(t, dir, "solved.geojson", annotated.Data)
		if listing := string(gdal(t, dir, "ogrinfo -al solved.geojson")); !strings.Contains(listing, "Feature Count: 2") || !strings.Contains(listing, "tsp_steps (IntegerList)") {
			t.Errorf("ogrinfo lists:\n%s", listing)
		}
	}
}
