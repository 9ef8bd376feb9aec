package graphtsp_test

import (
	"bytes"
	"math"
	"os"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
)

func storedSource(t *testing.T, folder, name string) *formats.Source {
	t.Helper()
	return &formats.Source{Name: name, Data: readStored(t, folder, name)}
}

func TestACityOfVersion1StillVerifiesAndStrips(t *testing.T) {
	const cost = 23931.089005782236
	sample, err := os.ReadFile("samples/wilmington.osm.pbf")
	if err != nil {
		t.Fatal(err)
	}
	annotated, plain := load(t, string(readStored(t, "city", "annotated.osm.pbf"))), load(t, string(sample))
	if file, err := annotated.Strip(); err != nil || !bytes.Equal(file.Data, sample) {
		t.Errorf("stripping does not give the sample: %v", err)
	}
	report, proof := storedSource(t, "city", "report.json"), storedSource(t, "city", "report.proof")
	if v, err := annotated.Verify(t.Context(), graphtsp.VerifyOptions{Proof: proof}); err != nil || *v.Cost != cost || !v.Proof.Optimal {
		t.Errorf("the annotation and the proof: %v in %+v", err, v)
	}
	if v, err := plain.Verify(t.Context(), graphtsp.VerifyOptions{Report: report, Proof: proof}); err != nil || *v.Cost != cost || !v.Proof.Optimal {
		t.Errorf("the report and the proof: %v in %+v", err, v)
	}
	if v, err := plain.Verify(t.Context(), graphtsp.VerifyOptions{Proof: proof}); err != nil || math.Abs(v.Proof.LowerBound-cost) > 0.001 {
		t.Errorf("the proof alone: %v in %+v", err, v)
	}
}
