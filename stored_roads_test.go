package graphtsp_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"strings"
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

func TestVerifyNamesTheWayAndTheCorrectedRule(t *testing.T) {
	for name, c := range map[string]struct {
		tourHolds bool
		want      string
	}{
		"locked-gate":          {false, "way 101: at node 2, a locked gate blocks"},
		"too-narrow-for-car":   {false, `way 101: sizes that no car fits ("maxwidth=1.2")`},
		"destination-only":     {false, "(way 102: no through traffic"},
		"maxspeed-type":        {false, "way 101: implied speed limits"},
		"via-way-loop":         {false, "way 101: the via ways of a restriction may loop"},
		"turning-circle":       {true, "way 102: at node 3, a turning place"},
		"multipolygon-square":  {true, "way 104: a square"},
		"overpass-bare-repeat": {true, "way 101: a repeat without tags"},
		"walk-on-pier":         {true, ""}, // The pier cuts the tour's street, and changes nothing.
		"passed-stop":          {true, ""}, // The way back passes a stop, where its cost is rounded once more.
	} {
		m := load(t, string(readStored(t, "corrected", name+".osm")))
		if _, err := m.Verify(t.Context(), graphtsp.VerifyOptions{}); (err == nil) != c.tourHolds {
			t.Errorf("%s: the tour alone gives %v", name, err)
		}
		_, err := m.Verify(t.Context(), graphtsp.VerifyOptions{Proof: storedSource(t, "corrected", name+".proof")})
		named := errors.Is(err, graphtsp.ErrRejected) && strings.Contains(err.Error(), c.want)
		if c.want == "" && err != nil || c.want != "" && !named {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestAFalseClaimOfVersion1IsStillRejected(t *testing.T) {
	annotated := strings.ReplaceAll(string(readStored(t, "corrected", "walk-on-pier.osm")), `v="519.997`, `v="519.996`)
	if _, err := load(t, annotated).Verify(t.Context(), graphtsp.VerifyOptions{}); !errors.Is(err, graphtsp.ErrRejected) {
		t.Errorf("a cost that is a millimetre too low gives %v", err)
	}
}
