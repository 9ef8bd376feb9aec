package geojson_test

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/geojson"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// line takes properties without their braces, and positions as "0,0 10,0".
func line(properties, positions string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"coordinates": [[%s]], "type": "LineString"}}`,
		properties, strings.ReplaceAll(positions, " ", "], ["))
}

// projected is a layer in metres, with each feature on its own line from the second.
func projected(features ...string) []byte {
	return []byte(`{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}, "features": [` +
		"\n" + strings.Join(features, ",\n") + "\n]}\n")
}

func tryRead(t testing.TB, data []byte, opts formats.LayerOptions) (*formats.Document, error) {
	return geojson.Format().Read(t.Context(), formats.Source{Name: "roads", Data: data}, formats.ReadOptions{Layer: opts})
}

func read(t testing.TB, data []byte, opts formats.LayerOptions) *formats.Document {
	t.Helper()
	doc, err := tryRead(t, data, opts)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// edges spells each edge as "1>2=10", with its value of an attribute.
func edges(g *graph.Graph, attribute string) string {
	var all []string
	for e := range graph.Edge(g.NumEdges()) {
		value, _ := g.EdgeAttrs.Column(attribute).Get(int(e))
		source, target := g.Ends(e)
		all = append(all, g.ID(source)+">"+g.ID(target)+"="+value)
	}
	return strings.Join(all, " ")
}

const oneway = `"oneway": true`

func TestNoding(t *testing.T) {
	across, bridge := line(oneway, "0,0 10,0 30,0"), oneway+`, "layer": 1`
	for name, c := range map[string]struct {
		features      []string
		gap           float64
		want, warning string
	}{
		"at a shared vertex":    {[]string{across, line(oneway, "10,-5 10,0,7 10,5")}, 0, "1>2=10 2>3=20 4>2=5 2>5=5", ""},
		"not at a crossing":     {[]string{across, line(oneway, "20,-5 20,5")}, 0, "1>2=30 3>4=10", ""},
		"not between layers":    {[]string{across, line(bridge, "10,-5 10,0 10,5")}, 0, "1>2=30 3>4=10", ""},
		"no layer is layer 0":   {[]string{across, line(oneway+`, "layer": "0"`, "10,-5 10,0 10,5")}, 0, "1>2=10 2>3=20 4>2=5 2>5=5", ""},
		"an end on any layer":   {[]string{across, line(bridge, "10,-5 10,0")}, 0, "1>2=10 2>3=20 4>2=5", ""},
		"an end on its own":     {[]string{across, line(bridge, "10,-5 10,0 10,5"), line(bridge, "7,4 10,0")}, 0, "1>2=30 3>4=5 4>5=5 6>4=5", ""},
		"a loop is halved":      {[]string{line(oneway, "0,0 3,0 3,0 3,4 0,0")}, 0, "1>2=3 2>1=9", ""},
		"ids decide":            {[]string{line(oneway+`, "source": 5.0, "target": "b"`, "0,0 9,0"), line(oneway+`, "source": "b", "target": 5`, "0,0 4,0")}, 0, "5>b=9 b>5=4", ""},
		"unless one lacks them": {[]string{line(oneway+`, "source": 5, "target": 6`, "0,0 9,0"), line(oneway, "9,0 9,4")}, 0, "1>2=9 2>3=4", `feature 1 has no "source"`},
		"a gap is reported":     {[]string{across, line(oneway, "20,0.5 20,9")}, 0, "1>2=30 3>4=8.5", "LayerOptions.CloseGaps joins them): feature 1"},
		"and closed on request": {[]string{across, line(oneway, "20,2 20,9"), line(oneway, "25,-9 25,-1")}, 2, "1>2=20 2>3=5 3>4=5 2>5=9 6>3=9", ""},
		"ends meet at a corner": {[]string{across, line(oneway, "30,0 30,9"), line(oneway, "31,0 39,0")}, 2, "1>2=30 2>3=9 2>4=9", ""},
		"others are counted": {[]string{across, `{"geometry": null}`, `{"geometry": {"type": "Point", "coordinates": [1, 2]}}`}, 0,
			"1>2=30", "not routed: feature 1, feature 2"},
		"parts are lines of their own": {[]string{`{"properties": {"oneway": 1}, "geometry": {"type": "MultiLineString", "coordinates": [[[0,0],[5,0]], [[9,9],[9,2]]]}}`}, 0,
			"1>2=5 3>4=7", ""},
	} {
		doc := read(t, projected(c.features...), formats.LayerOptions{CloseGaps: c.gap})
		warnings := strings.Join(doc.Warnings, "\n")
		if got := edges(doc.Graph, "length"); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %s and %q, want %s and %q", name, got, warnings, c.want, c.warning)
		}
	}
}

func TestDirections(t *testing.T) {
	check := func(opts formats.LayerOptions, want string, properties ...string) {
		for _, p := range properties {
			if got := edges(read(t, projected(line(p, "0,0 1,0")), opts).Graph, ""); got != want {
				t.Errorf("%s with %+v: got %s, want %s", p, opts, got, want)
			}
		}
	}
	const forward, backward, both = "1>2=", "2>1=", "1>2= 2>1="
	var none formats.LayerOptions
	check(none, forward, `"oneway": "Yes"`, `"ONEWAY": 1.0`, `"oneway": "FT"`, `"oneway": "F"`, `"other_tags": "\"lit\"=>\"no\",\"oneway\"=>\"yes\""`)
	check(none, backward, `"oneway": -1`, `"oneway": "reverse"`, `"oneway": "tf"`, `"oneway": "T"`, `"cost_s": -1, "reverse_cost_s": 4`)
	check(none, both, ``, `"oneway": null`, `"oneway": ""`, `"oneway": "B"`, `"oneway": false`, `"oneway": "N", "cost": 0, "reverse_cost": 2`)
	qgis := formats.LayerOptions{DirectionField: "dir", Forward: "N", Both: "2", DefaultDirection: "backward"}
	check(qgis, forward, `"dir": "N", "oneway": -1`)
	check(qgis, both, `"dir": 2`)
	check(qgis, backward, `"dir": "yes"`, `"dir": null`)
}

func TestCosts(t *testing.T) {
	side := line(`"oneway": 1, "cost": 1, "minutes": 1, "length": 1`, "10,0 10,5")
	doc := read(t, projected(line(`"cost": 8, "reverse_cost": "20", "minutes": 2`, "0,0 10,0 40,0"), side), formats.LayerOptions{})
	if got := edges(doc.Graph, "cost"); got != `1>2=2 2>1=5 2>3=6 3>2=15 2>4=1` || !slices.Equal(doc.Costs, []string{"cost"}) || doc.CostWarning != "" {
		t.Errorf("got %s, by %v", got, doc.Costs)
	}
	timed, err := doc.ForCost(t.Context(), "minutes")
	if err != nil {
		t.Fatal(err)
	}
	if got := edges(timed.Graph, "minutes"); got != "1>2=0.5 2>1=0.5 2>3=1.5 3>2=1.5 2>4=1" {
		t.Errorf("got %s", got)
	}
	doc = read(t, projected(line(oneway, "0,0 3,4"), line(oneway+`, "length": 1`, "3,4 3,6")), formats.LayerOptions{})
	if got := edges(doc.Graph, doc.Costs[1]); got != "1>2=5 2>3=2" || !strings.Contains(doc.CostWarning, "geometry") {
		t.Errorf("got %s, and the warning %q", got, doc.CostWarning)
	}
}

func TestPiecesAddUpToTheirFeature(t *testing.T) {
	for _, total := range []string{"100", "0.00001", "78.4772784991451", "1e9", "7"} {
		g := read(t, projected(line(oneway+`, "cost": `+total, "0,0 10,0 20,0 30,0"), line(`"cost": -1, "reverse_cost": -1`, "10,0 15,5 20,0")), formats.LayerOptions{}).Graph
		left, _ := new(big.Rat).SetString(total)
		for _, text := range g.EdgeAttrs.Column("cost").All() {
			part, _ := new(big.Rat).SetString(text)
			left.Sub(left, part)
		}
		if left.Sign() != 0 || g.NumEdges() != 3 {
			t.Errorf("%s is shared as %s", total, edges(g, "cost"))
		}
	}
}

func TestCoordinateSystems(t *testing.T) {
	for crs, want := range map[string]string{
		"urn:ogc:def:crs:OGC:1.3:CRS84": "1>2=111.195",
		"EPSG:4326":                     "1>2=111.195",
		"urn:ogc:def:crs:EPSG::4277":    "1>2=111.195",
		"a grid in kilometres":          "1>2=0.001",
	} {
		data := strings.Replace(string(projected(line(oneway, "0,0 0.001,0"))), "urn:ogc:def:crs:EPSG::27700", crs, 1)
		if got := edges(read(t, []byte(data), formats.LayerOptions{}).Graph, "length"); got != want {
			t.Errorf("%s: got %s, want %s", crs, got, want)
		}
	}
	if got := edges(read(t, projected(line(oneway, "0,0 0.0123456,0")), formats.LayerOptions{}).Graph, "length"); got != "1>2=0.0123456" {
		t.Errorf("a short line gives %s", got)
	}
}

func TestBadLayers(t *testing.T) {
	for want, data := range map[string][]byte{
		`roads:3: feature 1: oneway="N"`: projected(line("", "0,0 1,1"), line(`"oneway": "N"`, "0,0 1,0")),
		"reproject":                      []byte(`{"features": [` + line("", "325965,673152 325971,673135") + `]}`),
		"two numbers":                    projected(line("", "0,0 1")),
		"no place on a map":              projected(line("", "0,0 NaN,1")),
		"Stops.List":                     projected(`{"geometry": {"type": "Point", "coordinates": [1, 2]}}`),
		"FeatureCollection":              []byte(`{"type": "Topology"}`),
		"cut short":                      projected(line("", "0,0 1,1"))[:200],
	} {
		if _, err := tryRead(t, data, formats.LayerOptions{}); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := tryRead(t, projected(line("", "0,0 1,1")), formats.LayerOptions{DirectionField: "dirr"}); !errors.Is(err, fault.ErrInput) {
		t.Errorf("a field that no line has gives %v", err)
	}
}

func TestCorpus(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "corpus", "SOURCES.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	layers := 0
	for row := range strings.Lines(string(table)) {
		cells := strings.Split(row, "\t")
		if !strings.HasPrefix(cells[0], "geojson/") || strings.HasSuffix(cells[0], "-stops.geojson") {
			continue
		}
		data, err := os.ReadFile(testenv.Shared(t, "corpus", cells[0]))
		if err != nil {
			t.Fatal(err)
		}
		layers++
		if got := read(t, data, formats.LayerOptions{}).Counts["lines"]; fmt.Sprint(got) != cells[7] || !geojson.Format().Detect(data) {
			t.Errorf("%s: %d lines, want %s", cells[0], got, cells[7])
		}
		checkAnyInput(t, data)
	}
	if layers == 0 {
		t.Error("the corpus lists no layer")
	}
}
