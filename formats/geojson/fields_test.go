package geojson_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/geojson"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
)

type layerCase struct {
	features      []string
	want, warning string
}

// check compares the edges with their lengths. Each case has the one warning that it names, or none.
func check(t *testing.T, opts formats.ReadOptions, cases map[string]layerCase) {
	t.Helper()
	for name, c := range cases {
		doc, err := geojson.Format().Read(t.Context(), formats.Source{Data: projected(c.features...)}, opts)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		warnings := strings.Join(doc.Warnings, "\n")
		if got := edges(doc.Graph, "length"); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %s and %q, want %s and %q", name, got, warnings, c.want, c.warning)
		}
	}
}

// overpass is four one-way lines that end at one point: two that go east, and two that go north.
func overpass(first, second string, values ...any) (features []string) {
	for i, positions := range []string{"0,0 10,0", "10,0 30,0", "10,-5 10,0", "10,0 10,7"} {
		features = append(features, line(fmt.Sprintf(`%s, %q: %#v, %q: %#v`, oneway, first, values[2*i], second, values[2*i+1]), positions))
	}
	return features
}

func TestWhereLinesJoin(t *testing.T) {
	const joined, apart, named = "1>2=10 2>3=20 4>2=5 2>5=7", "1>2=10 2>3=20 4>5=5 5>6=7", "a>b=10 b>c=20 d>e=5 e>f=7"
	cases := map[string]layerCase{
		"heights":                  {overpass("from_elev", "to_elev", 9.5, 12.1, 12.2, 8, 3, 12.1, 12, 9), joined, "from_elev, to_elev"},
		"cross streets":            {overpass("FROM", "TO", "A St", "B St", "B St", "C St", "D St", "A St", "A St", "E St"), joined, "ends far from"},
		"house numbers":            {overpass("from", "to", 1, 9, 11, 19, 2, 8, 10, 20), joined, "different ones"},
		"a name is no level":       {[]string{line(oneway+`, "layer": "main"`, "0,0 10,0 30,0"), line(oneway+`, "layer": "2019"`, "10,-5 10,0 10,7")}, joined, ""},
		"another name for a level": {[]string{line(oneway+`, "Z_LEVEL": 0`, "0,0 10,0 30,0"), line(oneway+`, "Z_LEVEL": 1`, "10,-5 10,0 10,7")}, "1>2=30 3>4=12", ""},
		"a doubtful level":         {[]string{line(oneway+`, "Level": 0`, "0,0 10,0 30,0"), line(oneway+`, "Level": 1`, "10,-5 10,0 10,7")}, joined, "look like levels"},
	}
	for _, pair := range [][2]string{{"F_ELEV", "T_ELEV"}, {"FromZLev", "ToZLev"}, {"start_grade_separation", "end_grade_separation"}, {"NodeLevelF", "NodeLevelT"}} {
		cases[pair[0]] = layerCase{overpass(pair[0], pair[1], 0, 0, 0, 0, 0, 1, 1, 0), apart, ""}
	}
	for _, pair := range [][2]string{{"FNODE_", "TNODE_"}, {"startNode", "endNode"}, {"from_node_", "to_node_id"}, {"REF_IN_ID", "NREF_IN_ID"}, {"TNIDF", "TNIDT"}, {"u", "v"}} {
		cases[pair[0]] = layerCase{overpass(pair[0], pair[1], "a", "b", "b", "c", "d", "e", "e", "f"), named, ""}
	}
	check(t, formats.ReadOptions{}, cases)
}

func TestGapsBetweenJunctions(t *testing.T) {
	corners := []string{line(oneway, "0,0 10,0"), line(oneway, "10,0 10,9"), line(oneway, "10.5,-9 10.5,0"), line(oneway, "10.5,0 20,0")}
	check(t, formats.ReadOptions{}, map[string]layerCase{"are reported": {corners, "1>2=10 2>3=9 4>5=9 5>6=9.5", "CloseGaps joins them"}})
	check(t, formats.ReadOptions{Layer: formats.LayerOptions{CloseGaps: 2}}, map[string]layerCase{
		"and closed":            {corners, "1>2=10 2>3=9 4>5=9 5>2=0.5 2>5=0.5 5>6=9.5", ""},
		"a short line is none":  {append(corners, line(oneway, "10,0 10.5,0")), "1>2=10 2>3=9 4>5=9 5>6=9.5 2>5=0.5", ""},
		"a corner meets a line": {[]string{line(oneway, "0,0 30,0"), line(oneway, "7,5 10,1"), line(oneway, "10,1 13,5")}, "1>2=10 2>3=20 4>5=5 5>2=1 2>5=1 5>6=5", ""},
	})
}

func TestDirectionFields(t *testing.T) {
	two := func(first, second string) []string { return []string{line(first, "0,0 1,0"), line(second, "1,0 3,0")} }
	const forwardAndBoth, backAndBoth, both = "1>2=1 2>3=2 3>2=2", "2>1=1 2>3=2 3>2=2", "1>2=1 2>1=1 2>3=2 3>2=2"
	check(t, formats.ReadOptions{}, map[string]layerCase{
		"Y and N":               {two(`"OneWay": "Y"`, `"OneWay": "N"`), forwardAndBoth, ""},
		"whether and which way": {two(`"ONEWAY": "Y", "ONEWAYDIR": "TF"`, `"ONEWAY": "N"`), backAndBoth, ""},
		"spelled apart":         {two(`"One-Way": "tf"`, `"One-Way": null`), backAndBoth, ""},
		"HERE":                  {two(`"DIR_TRAVEL": "T"`, `"DIR_TRAVEL": "B"`), backAndBoth, ""},
		"OS Highways":           {two(`"directionality": "in direction"`, `"directionality": "both directions"`), forwardAndBoth, ""},
		"TransCAD":              {two(`"Dir": -1`, `"Dir": 0`), backAndBoth, ""},
		"ArcGIS":                {two(`"ONE_WAY": "FT"`, `"ONE_WAY": "N"`), forwardAndBoth, `"ONE_WAY" looks like a direction, but its value "N"`},
		"codes":                 {two(`"ONEWAY_CD": 1`, `"ONEWAY_CD": 2`), both, "ONEWAY_CD"},
		"an address":            {two(`"PREDIR": "N"`, `"PREDIR": "W"`), both, ""},
		"cut short":             {two(`"cost": -1, "reverse_co": 2`, `"cost": 1, "reverse_co": 2`), "2>1= 2>3= 3>2=", ""},
		"each direction":        {[]string{line(`"reversed": false, "oneway": false`, "0,0 1,0"), line(`"reversed": true, "oneway": false`, "1,0 0,0")}, "1>2=1 2>1=1", ""},
		"a roundabout":          {two(`"other_tags": "\"junction\"=>\"roundabout\"", "highway": "primary"`, `"highway": "motorway", "oneway": "no"`), forwardAndBoth, ""},
		"a footway":             {two(`"highway": "footway"`, `"highway": "primary"`), both, "footways"},
		"Overture": {two(`"access_restrictions": [{"access_type": "denied", "when": {"heading": "forward"}}]`,
			`"access_restrictions": [{"access_type": "denied", "when": {"mode": ["bicycle"]}}]`), backAndBoth, ""},
	})
}

func TestProfiles(t *testing.T) {
	features := []string{
		line(`"highway": "residential", "oneway": true, "oneway_bicycle": "no"`, "0,0 1,0"),
		line(`"highway": "['cycleway', 'path']"`, "1,0 3,0"),
		line(`"highway": "service", "other_tags": "\"motor_vehicle\"=>\"no\""`, "3,0 6,0"),
		line(`"waterway": "stream"`, "6,0 9,0"),
		line(`"highway": "residential", "oneway": "yes"`, "0,9 0,4 0,0"),
		`{"properties": {"barrier": "bollard"}, "geometry": {"type": "Point", "coordinates": [0, 4]}}`,
	}
	for profile, want := range map[string]string{"car": "1>2=1 3>4=5 5>1=4", "bicycle": "1>2=1 2>1=1 2>3=2 3>2=2 3>4=3 4>3=3 5>1=9"} {
		check(t, formats.ReadOptions{OSM: formats.OSMOptions{Profile: profile}}, map[string]layerCase{profile: {features, want, "not lines"}})
	}
}

func TestSequences(t *testing.T) {
	first, second := line(oneway, "0,0 1,0"), `{"type": "Feature", "properties": null, "geometry": {"type": "LineString", "coordinates": [[1, 0], [1, 1]]}}`
	for _, file := range []string{first + "\n" + second, "\x1e" + second + "\n\x1e" + first + "\n", "\ufeff" + first + "\r\n\r\n" + second + "\r\n"} {
		doc := formattest.Clean(t, geojson.Sequence(), []byte(file))
		if doc.Graph.NumEdges() != 3 || geojson.Format().Detect([]byte(file)) {
			t.Errorf("%q gives %s", file, edges(doc.Graph, ""))
		}
		formattest.Annotates(t, geojson.Sequence(), file)
	}
}
