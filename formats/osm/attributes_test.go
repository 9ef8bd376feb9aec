package osm_test

import (
	"bytes"
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/osm"
	"github.com/graphtsp/graphtsp/graph"
)

func TestColumnsCountTheirValues(t *testing.T) {
	g := read(t, sample(t), formats.OSMOptions{Profile: "bicycle"}).Graph
	for _, column := range slices.Concat(g.NodeAttrs.Columns(), g.EdgeAttrs.Columns()) {
		if values := len(maps.Collect(column.All())); values == 0 || values != column.Count() {
			t.Errorf("%s has %d values, and counts %d", column.Name, values, column.Count())
		}
	}
}

func TestTheLastOfTagsWithOneNameCounts(t *testing.T) {
	g := read(t, keypad(way(1, street+"|name=a|length=1|name=b|osm:length=2|ref=", 1, 2), way(2, street, 2, 3)), formats.OSMOptions{}).Graph
	for name, want := range map[string]string{"name": "b", "osm:length": "2", "ref": ""} {
		column := g.EdgeAttrs.Column(name)
		if got := maps.Collect(column.All()); !maps.Equal(got, map[int]string{0: want, 1: want}) || column.Count() != 2 {
			t.Errorf("%s has the %d values %v", name, column.Count(), got)
		}
	}
}

func TestATimeTooLongForAnIntegerStaysText(t *testing.T) {
	g := read(t, keypad(way(1, street+"|maxspeed=0.00000000000000000001", 1, 2)), formats.OSMOptions{}).Graph
	text, _ := g.EdgeAttrs.Column("time").Get(0)
	if seconds, _ := strconv.ParseFloat(text, 64); seconds < 5e22 || seconds > 5.01e22 {
		t.Errorf("the time is %s", text)
	}
}

func TestNodesAreFoundOnlyByTheirOwnSpelling(t *testing.T) {
	g := read(t, keypad(node(2, "barrier=block"), way(1, street, 1, 2, 3, 6)), formats.OSMOptions{}).Graph
	for v := range graph.Node(g.NumNodes()) {
		if found, ok := g.Lookup(g.ID(v)); !ok || found != v {
			t.Errorf("%s is node %d, not %d", g.ID(v), v, found)
		}
	}
	for _, id := range []string{"01", "+1", " 1", "3", "0", "-0", "a", ""} {
		if v, ok := g.Lookup(id); ok {
			t.Errorf("%q finds %s", id, g.ID(v))
		}
	}
}

func TestPartsAndStripAgreeWithAnnotate(t *testing.T) {
	var a formats.Annotations
	a.Graph.Add("tsp_cost", graph.Int).Set(0, "1")
	plain := sample(t)
	annotated := annotate(t, plain, &a)
	// Another program moves our relation into a block with others.
	for _, data := range [][]byte{plain, annotated, osmium(t, annotated, "cat", "-f", "pbf")} {
		parts, err := read(t, data, formats.OSMOptions{}).AnnotateInParts(&a)
		if err != nil || !bytes.Equal(slices.Concat(parts...), annotate(t, data, &a)) || &parts[0][0] != &data[0] {
			t.Errorf("the parts differ from the whole, or are a copy (%v)", err)
		}
		stripped, err := osm.PBF().Strip(t.Context(), formats.Source{Data: data})
		if err != nil || !bytes.Equal(stripped, annotate(t, data, nil)) {
			t.Errorf("Strip differs from Annotate (%v)", err)
		}
	}
}
