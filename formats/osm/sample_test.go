package osm_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

// checkTour wants a proved tour of every stop of a list, which verifies once osmium has rewritten the file.
func checkTour(t *testing.T, extract, list string, count int) graphtsp.Report {
	m, err := graphtsp.LoadFile(t.Context(), extract, graphtsp.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	stops, err := stoplist.Read(formats.Source{Name: list, Data: data})
	if err != nil {
		t.Fatal(err)
	}
	solution, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{List: stops}})
	if err != nil {
		t.Fatal(err)
	}
	report := solution.Report
	if report.Status != graphtsp.Optimal || len(report.Order) != count {
		t.Errorf("the tour is %s, with %d stops", report.Status, len(report.Order))
	}
	annotated, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if m, err = graphtsp.Load(t.Context(), "rewritten", bytes.NewReader(osmium(t, annotated.Data, "cat", "-f", "pbf")), graphtsp.LoadOptions{}); err != nil {
		t.Fatal(err)
	}
	if verdict, err := m.Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil || *verdict.Cost != report.Cost {
		t.Errorf("the verdict is %+v, want the cost %v: %v", verdict, report.Cost, err)
	}
	return report
}

func TestTheSampleSolvesWithoutWarnings(t *testing.T) {
	dir := filepath.Join(testenv.Root(t), "samples")
	if report := checkTour(t, filepath.Join(dir, "wilmington.osm.pbf"), filepath.Join(dir, "wilmington-stops.csv"), 20); len(report.Warnings) > 0 {
		t.Errorf("the warnings are %q", report.Warnings)
	}
}

// One of these landmarks lies beyond the edge of the extract.
func TestACityWithItsLandmarks(t *testing.T) {
	dir := testenv.Shared(t, "corpus", "osm")
	checkTour(t, filepath.Join(dir, "porto-alegre.osm.pbf"), filepath.Join(dir, "porto-alegre-poi.csv"), 15)
}
