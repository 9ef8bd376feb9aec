package dot

import (
	"bytes"
	"strings"
	"testing"

	gonumast "gonum.org/v1/gonum/graph/formats/dot"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

func TestAnnotatedText(t *testing.T) {
	doc := formattest.Read(t, Format(), "digraph {\n  a -> b -> c;\n  c -> a [color=blue] // home\n}\n")
	notes := &formats.Annotations{}
	notes.Nodes.Add(formats.StopAttr, graph.String).Set(0, "1")
	notes.Edges.Add(formats.StepsAttr, graph.String).Set(1, "[1]")
	notes.Edges.Add(formats.StepsAttr, graph.String).Set(2, "[2]")
	const want = `digraph {
  a -> b -> c/*tsp{*/ [key="tsp1"]/*}tsp*/;
  c -> a [color=blue]/*tsp{*/ [tsp_steps="[2]", color="#d7301f", penwidth="3"]/*}tsp*/ // home
/* graphtsp: begin */
  a [tsp_stop="1", color="#d7301f", penwidth="2", xlabel="stop 1"];
  b -> c [key="tsp1", tsp_steps="[1]", color="#d7301f", penwidth="3"];
/* graphtsp: end */
}
`
	got := formattest.Annotate(t, Format(), doc, notes)
	if string(got) != want {
		t.Errorf("got\n%s", got)
	}
	if _, err := gonumast.ParseBytes(got); err != nil {
		t.Errorf("gonum: %v", err)
	}
	if svg := graphviz(t, got, "dot", "-Tsvg"); strings.Count(svg, `<path fill="none" stroke="#d7301f" stroke-width="3"`) != 2 {
		t.Errorf("two edges should be bold in\n%s", svg)
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const plain = "graph {\n  \"Zü\\\nrich\" -- Genève -- Bern // €\n}\n"
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		for _, encoding := range []text.Encoding{{}, {BOM: true}, {Charset: text.Latin1}, {Charset: text.UTF16LE, BOM: true}, {Charset: text.UTF16BE}} {
			doc := formattest.Clean(t, Format(), encoding.Encode([]byte(strings.ReplaceAll(plain, "\n", lineEnd)), nil))
			if got := formattest.Edges(doc.Graph, ""); got != "Zürich-Genève Genève-Bern" {
				t.Errorf("%+v %q: got %s", encoding, lineEnd, got)
			}
			annotated, found, _ := text.Decode(formats.Source{Data: formattest.Annotate(t, Format(), doc, formattest.Notes(doc.Graph, 1))})
			if found != encoding || bytes.ContainsAny(bytes.ReplaceAll(annotated, []byte(lineEnd), nil), "\r\n") {
				t.Errorf("%+v %q became %+v %q", encoding, lineEnd, found, annotated)
			}
		}
	}
}

func TestOtherGraphsPassThrough(t *testing.T) {
	const original = "graph { a -- b }\ndigraph { c -> d -> c }\n"
	data := []byte(original)
	var doc *formats.Document
	for _, chosen := range []int{1, 0, 1} {
		var err error
		if doc, err = read(t.Context(), formats.Source{Data: data}, formats.ReadOptions{Graph: chosen}); err != nil {
			t.Fatal(err)
		}
		if data, _ = doc.Annotate(formattest.Notes(doc.Graph, 1)); doc.Graphs != 2 || doc.Graph.NumEdges() != chosen+1 {
			t.Errorf("graph %d of %d has %d edges", chosen, doc.Graphs, doc.Graph.NumEdges())
		}
	}
	if stripped, _ := doc.Annotate(nil); bytes.Count(data, []byte(formats.StepsAttr)) != 3 || string(stripped) != original {
		t.Errorf("annotated:\n%s\nstripped:\n%s", data, stripped)
	}
}

func TestAnnotationsOutlastGraphviz(t *testing.T) {
	doc := formattest.Read(t, Format(), "digraph { a -> b -> c [weight=2] }")
	notes := formattest.Notes(doc.Graph, 1)
	notes.Graph.Column("tsp_status").Set(0, "optimal")
	rewritten := formattest.Read(t, Format(), graphviz(t, formattest.Annotate(t, Format(), doc, notes), "dot", "-Tcanon"))
	if steps, _ := rewritten.Annotations.Edges.Column(formats.StepsAttr).Get(1); steps != "[2]" {
		t.Errorf("the second edge has steps %q", steps)
	}
	stripped, _ := rewritten.Annotate(nil)
	if got := formattest.Edges(formattest.Read(t, Format(), stripped).Graph, "weight"); got != "a>b=2 b>c=2" || bytes.Contains(stripped, []byte(formats.Prefix)) {
		t.Errorf("stripped to %s", stripped)
	}
	graphviz(t, stripped, "nop")
}

func TestEditsToAnAnnotatedFileCount(t *testing.T) {
	doc := formattest.Read(t, Format(), "graph { a -- b -- a [cost=1]; b -- c -- d }")
	annotated := string(formattest.Annotate(t, Format(), doc, formattest.Notes(doc.Graph, 1)))
	edited := formattest.Read(t, Format(), strings.Replace(strings.Replace(annotated, "cost=1", "cost=7", 1), "c -- d", "c", 1))
	if got := formattest.Edges(edited.Graph, "cost"); got != "a-b=7 b-a=7 b-c" || edited.Annotations.Edges.Column(formats.StepsAttr).Count() != 3 {
		t.Errorf("got %s", got)
	}
}
