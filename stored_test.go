package graphtsp_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
)

const version1 = "testdata/version1"

func readStored(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(version1, filepath.Join(path...)))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func loadAndStrip(t *testing.T, name string) *graphtsp.Map {
	t.Helper()
	m := load(t, string(readStored(t, "annotated", name)))
	if file, err := m.Strip(); err != nil || !bytes.Equal(file.Data, readStored(t, "plain", name)) {
		t.Errorf("stripping %s does not give the plain file: %v", name, err)
	}
	return m
}

func TestToursOfVersion1StillVerifyAndStrip(t *testing.T) {
	// A side of the block is 111.195 m. Only OpenStreetMap holds the banned turn that forces a detour.
	costs := map[string]float64{
		"block.osm": 822.843, "block.osm.pbf": 822.843, "block.geojson": 27, "block.geojsonl": 34, "three.tsp": 12, "matrix.csv": 6.5, "chains.gv": 8,
		"block.osm.json": 444.78, "block.gv": 444.78, "block.graphml": 444.78, "block.json": 444.78, "block.csv": 444.78, "block.gr": 444.78,
	}
	stored := map[string]bool{"gpkg": true, "shapefile": true} // one has a test of its own, and the other holds no tour
	for name, want := range costs {
		m := loadAndStrip(t, name)
		stored[m.Format()] = true
		if verdict, err := m.Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if *verdict.Cost != want {
			t.Errorf("%s costs %v, want %v", name, *verdict.Cost, want)
		}
	}
	for _, format := range graphtsp.Formats().Names() {
		if !stored[format] {
			t.Errorf("no file in %s is stored", format)
		}
	}
}

func TestAGeoPackageOfVersion1StillVerifiesAndStrips(t *testing.T) {
	m := load(t, string(readStored(t, "annotated", "block.gpkg")))
	if verdict, err := m.Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil || *verdict.Cost != 34 {
		t.Errorf("%v in %+v", err, verdict)
	}
	if file, err := m.Strip(); err != nil || bytes.Contains(file.Data, []byte(formats.Prefix)) {
		t.Errorf("stripping leaves a trace: %v", err)
	}
}

// Release 1 joined these lines by their positions and numbered the nodes, where today their ids name them.
func TestALayerThatIsNowReadOtherwiseStillVerifies(t *testing.T) {
	const name = "linked.geojson"
	if verdict, err := loadAndStrip(t, name).Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil || *verdict.Cost != 30 {
		t.Errorf("%v in %+v", err, verdict)
	}
	oneWay := strings.ReplaceAll(string(readStored(t, "annotated", name)), `"ONE_WAY": "B"`, `"ONE_WAY": "FT"`)
	if _, err := load(t, oneWay).Verify(t.Context(), graphtsp.VerifyOptions{}); !errors.Is(err, graphtsp.ErrRejected) {
		t.Errorf("a tour against a one-way street gives %v", err)
	}
}

func TestAnEmbeddingOfVersion1StillVerifiesAndStrips(t *testing.T) {
	e, err := loadAndStrip(t, "embedded.gv").Embed(t.Context(), graphtsp.EmbedOptions{Check: true})
	if err != nil || e.Report.Source != "annotation" || e.Report.Faces != 3 {
		t.Errorf("%v in %+v", err, e)
	}
}

func TestAReportAndAProofOfVersion1StillVerify(t *testing.T) {
	report := &formats.Source{Name: "report.json", Data: readStored(t, "report.json")}
	proof := &formats.Source{Name: "report.proof", Data: readStored(t, "report.proof")}
	verdict, err := load(t, string(readStored(t, "plain", "block.osm"))).Verify(t.Context(), graphtsp.VerifyOptions{Report: report, Proof: proof})
	if err != nil || *verdict.Cost != 125.4289 || verdict.CostAttribute != "time" || !verdict.Proof.Optimal {
		t.Errorf("%v in %+v", err, verdict)
	}
}
