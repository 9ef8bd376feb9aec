// Package readtest adds to formattest the stricter checks of the formats that keep
// a graph exactly: its types and geometry too, and with a tour's styling.
package readtest

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/testenv"
	"github.com/graphtsp/graphtsp/internal/tsv"
)

// Awkward holds text that a writer may get wrong.
var Awkward = []string{
	"", " ", `"`, `\`, `\\`, `a\`, `\"`, `\\"`, `a\nb`, "a\nb", "\n", "\\\n", "a\r\nb", "\\\r\n", "\"\n\"", "\t", "<b>x</b>", "<", "&#65; &amp;",
	"*/", "/*tsp{*/", "// #", "a:b", "Node", "1e-5", "007", "-", "é", "日本語 🚚", ";", "[x]", strings.Repeat(`long é\\" `, 3000),
}

// Read reads a file that must be good.
func Read[Data string | []byte](t testing.TB, format formats.Format, data Data) *formats.Document {
	t.Helper()
	return formattest.Read(t, format, string(data))
}

// Refused checks that reading fails as bad input, with a message that starts with "in:" and then want.
func Refused(t testing.TB, format formats.Format, data, want string) {
	t.Helper()
	_, err := formattest.Parse(t, format, data)
	if !errors.Is(err, fault.ErrInput) || !strings.HasPrefix(err.Error(), "in:"+want) {
		t.Errorf("%.200q: got %v, want in:%s", data, err, want)
	}
}

// Corpus runs a test on each public file of a folder, with its row of SOURCES.tsv.
func Corpus(t *testing.T, folder string, test func(t *testing.T, source tsv.Row, data []byte)) {
	rows, err := tsv.Read(testenv.Shared(t, "corpus", "SOURCES.tsv"))
	rows = slices.DeleteFunc(rows, func(row tsv.Row) bool { return !strings.HasPrefix(row["file"], folder+"/") })
	if err != nil || len(rows) == 0 {
		t.Fatalf("no files in %s: %v", folder, err)
	}
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			data, err := os.ReadFile(testenv.Shared(t, "corpus", row["file"]))
			if err != nil {
				t.Fatal(err)
			}
			test(t, row, data)
		})
	}
}

// Edges spells a graph's edges in order, such as "a>b=1 b-c c<d", with their values of one attribute.
func Edges(g *graph.Graph, attribute string) string {
	edges := make([]string, g.NumEdges())
	for e := range graph.Edge(g.NumEdges()) {
		source, target := g.Ends(e)
		edges[e] = g.ID(source) + string(" ><-"[g.Direction(e)]) + g.ID(target)
		if value, ok := g.EdgeAttrs.Column(attribute).Get(int(e)); ok {
			edges[e] += "=" + value
		}
	}
	return strings.Join(edges, " ")
}

// Dump spells all of a graph, so that two can be compared.
func Dump(g *graph.Graph) string {
	lines := []string{fmt.Sprintf("%q %v %v %v", g.Name, g.Directed, g.Direct, g.Space), Edges(g, "\x00")}
	for v := range graph.Node(g.NumNodes()) {
		p, placed := g.Point(v)
		lines = append(lines, fmt.Sprintf("%q %v %v", g.ID(v), p, placed))
	}
	for e := graph.Edge(0); g.Bends != nil && int(e) < g.NumEdges(); e++ {
		if bends := g.Bends(e); len(bends) > 0 {
			lines = append(lines, fmt.Sprint(e, bends))
		}
	}
	return strings.Join(lines, "\n") + dumpTables(&g.Attrs, &g.NodeAttrs, &g.EdgeAttrs)
}

func dumpTables(tables ...*graph.Table) string {
	var lines []string
	for i, table := range tables {
		for _, column := range table.Columns() {
			for row, value := range column.All() {
				lines = append(lines, fmt.Sprintf("\n%d %q %d %d %q", i, column.Name, column.Type, row, value))
			}
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

// Notes returns annotations for about one in every so many of a graph's nodes and edges.
func Notes(g *graph.Graph, every int) *formats.Annotations {
	notes := &formats.Annotations{}
	notes.Graph.Add(formats.Prefix+"status", graph.String).Set(0, "\"日本\" &#65; */ \\")
	for v := 0; v < g.NumNodes(); v += every {
		notes.Nodes.Add(formats.StopAttr, graph.String).Set(v, fmt.Sprint(v+1))
	}
	for e := g.NumEdges() - 1; e >= 0; e -= every {
		notes.Edges.Add(formats.StepsAttr, graph.String).Set(e, fmt.Sprintf("[%d]", e+1))
	}
	return notes
}

// Annotate annotates a document, and checks that the result has the same graph,
// gives the notes back, strips to the same bytes, and is not changed by annotating again.
func Annotate(t testing.TB, format formats.Format, doc *formats.Document, notes *formats.Annotations) []byte {
	t.Helper()
	apply := func(doc *formats.Document, notes *formats.Annotations) []byte {
		data, err := doc.Annotate(notes)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	once := apply(doc, notes)
	again := Read(t, format, once)
	found := &again.Annotations
	switch {
	case Dump(again.Graph) != Dump(doc.Graph):
		t.Fatalf("annotating changed the graph:\n%.2000s", once)
	case dumpTables(&found.Graph, &found.Nodes, &found.Edges) != dumpTables(&notes.Graph, &notes.Nodes, &notes.Edges):
		t.Fatalf("other annotations were read back from:\n%.2000s", once)
	case !bytes.Equal(apply(again, nil), apply(doc, nil)):
		t.Fatalf("stripping does not undo:\n%.2000s", once)
	case !bytes.Equal(apply(again, notes), once):
		t.Fatalf("annotating twice differs from once:\n%.2000s", once)
	}
	return once
}

// Clean reads a file that has no annotations, and checks that stripping leaves it as it is.
func Clean(t testing.TB, format formats.Format, data []byte) *formats.Document {
	t.Helper()
	doc := Read(t, format, data)
	if stripped, err := doc.Annotate(nil); err != nil || !bytes.Equal(stripped, data) || !format.Detect(data) {
		t.Fatalf("not recognised, or changed by stripping (%v): %.2000q", err, data)
	}
	return doc
}

// Fuzz checks that any input is either refused as bad, or can be annotated.
func Fuzz(f *testing.F, format formats.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		const large = 10_000
		format.Detect(data)
		doc, err := formattest.Parse(t, format, string(data))
		if err != nil && !errors.Is(err, fault.ErrInput) {
			t.Fatal(err)
		}
		if err == nil && doc.Graph.NumNodes()+doc.Graph.NumEdges() < large {
			Annotate(t, format, doc, Notes(doc.Graph, 2))
		}
	})
}
