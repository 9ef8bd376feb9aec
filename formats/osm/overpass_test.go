package osm_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/formats/osm"
)

const (
	blockWays = `{"type": "way", "id": 11, "nodes": [1, 2, 3], "tags": {"highway": "residential", "name": "Große Straße"}},
{"id": 12, "nodes": [3, 6, 5, 4, 1], "tags": {"highway": "residential"}, "type": "way"},
{"type": "relation", "id": 5, "tags": {"type": "restriction", "restriction": "no_u_turn"}, "members": [
  {"type": "way", "ref": 11, "role": "from"}, {"type": "node", "ref": 3, "role": "via", "lat": 0, "lon": 0.002}, {"type": "way", "ref": 11, "role": "to"}]}`

	// blockJSON is the file block as "out body; >; out skel;" prints it.
	blockJSON = `{"version": 0.6, "elements": [
` + blockWays + `,
{"type": "node", "id": 1, "lat": 0, "lon": 0}, {"type": "node", "id": 2, "lat": 0, "lon": 0.001}, {"type": "node", "id": 3, "lat": 0, "lon": 0.002},
{"type": "node", "id": 4, "lat": 0.001, "lon": 0}, {"type": "node", "id": 5, "lat": 0.001, "lon": 0.001}, {"type": "node", "id": 6, "lat": 0.001, "lon": 0.002},
{"type": "way", "id": 11, "nodes": [1, 2, 3]}, {"type": "relation", "id": 5, "members": []}, {"type": "count", "id": 0}
]}
`
)

var blockWithGeometry = `{"osm3s": {}, "elements": [` + strings.NewReplacer(
	`[1, 2, 3],`, `[1, 2, 3], "geometry": [{"lat": 0, "lon": 0}, {"lat": 0, "lon": 0.001}, null],`,
	`4, 1],`, `4, 1], "geometry": [{"lat": 0, "lon": 0.002}, {"lat": 0.001, "lon": 0.002}, {"lat": 0.001, "lon": 0.001}, {"lat": 0.001, "lon": 0}, null],`,
).Replace(blockWays) + `]}`

func TestJSONIsReadAsXMLIs(t *testing.T) {
	want := read(t, block, formats.OSMOptions{}).Graph
	for _, file := range []string{blockJSON, blockWithGeometry, strings.ReplaceAll(blockJSON, "\n", "\r\n")} {
		got := read(t, []byte(file), formats.OSMOptions{}).Graph
		if difference := formattest.Difference(formattest.Dump(got), formattest.Dump(want)); formattest.Dump(got) != formattest.Dump(want) || len(got.Turns) != 1 {
			t.Errorf("%d rules; %s", len(got.Turns), difference)
		}
		if !osm.JSON().Detect([]byte(file)) || !json.Valid(annotate(t, []byte(file), awkward())) {
			t.Errorf("%s is not detected, or not JSON once annotated", file)
		}
		checkRoundTrip(t, []byte(file))
	}
}

func TestOurRelationIsStrippedWhereverItStands(t *testing.T) {
	const ours = `{"type": "relation", "id": 9, "tags": {"tsp_annotation": "graphtsp"}}`
	moved := strings.Replace(blockJSON, "[\n", "[\n"+ours+",\n"+ours+", ", 1)
	if got := annotate(t, []byte(moved), nil); !bytes.Equal(got, []byte(blockJSON)) {
		t.Errorf("got %s", got)
	}
}

func TestOtherJSONIsNotTakenForAMap(t *testing.T) {
	for _, file := range []string{`{"elements": [{"data": {"id": "a", "type": "node"}}]}`, `{"type": "FeatureCollection"}`, `{"elements": {"nodes": []}}`, `[]`} {
		if osm.JSON().Detect([]byte(file)) {
			t.Errorf("%s is detected", file)
		}
	}
}

func TestBadJSONIsRefused(t *testing.T) {
	for elements, want := range map[string]string{
		`[], "remark": "runtime error: Query timed out"`:                 "stopped before the end",
		`[{"type": "node", "id": 1}]`:                                    "lacks its lat and lon",
		`[{"type": "node", "id": 1, "lat": 91, "lon": 0}]`:               "within 90",
		`[{"type": "way", "nodes": []}]`:                                 "has no id",
		`[{"type": "way", "id": 1.5}]`:                                   "whole number",
		`[{"type": "way", "id": 1, "geometry": [{"lat": 0, "lon": 0}]}]`: "out body geom",
		`[{"type": "node", "id": 1, "lat": 0, "lon": 0}]`:                "no ways",
		`[{"type": "way", "id": 1}`:                                      "comma",
	} {
		if _, err := tryRead(t, []byte(`{"elements": `+elements+`}`), formats.OSMOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", elements, err, want)
		}
	}
}

func FuzzJSON(f *testing.F) {
	f.Add([]byte(blockWithGeometry))
	f.Add(annotate(f, []byte(blockJSON), awkward()))
	f.Fuzz(checkAnyInput)
}
