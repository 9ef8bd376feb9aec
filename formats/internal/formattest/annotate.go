package formattest

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/gpkg"
)

// Marks returns annotations on every stride-th node and edge of a graph.
func Marks(g *graph.Graph, stride int) *formats.Annotations {
	a := &formats.Annotations{Plain: true}
	a.Graph.Add(formats.Prefix+"note", graph.String).Set(0, strconv.Itoa(stride)+" "+strconv.QuoteToASCII(Awkward))
	a.Graph.Add(formats.Prefix+"cost", graph.Float).Set(0, "12.50")
	for v := 0; v < g.NumNodes(); v += stride {
		a.Nodes.Add(formats.StopAttr, graph.Int).Set(v, strconv.Itoa(v+1))
	}
	for e := 0; e < g.NumEdges(); e += stride {
		a.Edges.Add(formats.StepsAttr, graph.JSON).Set(e, fmt.Sprintf("[%d, %d]", e+1, stride))
	}
	return a
}

// Notes is like Marks, but asks for styling and has text beyond ASCII, for formats that can hold it in any encoding.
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

func apply(t testing.TB, doc *formats.Document, a *formats.Annotations) []byte {
	t.Helper()
	data, err := doc.Annotate(a)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Annotate annotates a document, and checks that the result has the same graph, gives the
// annotations back, strips to the same bytes, and takes later annotations in their place.
func Annotate(t testing.TB, format formats.Format, doc *formats.Document, a *formats.Annotations) []byte {
	t.Helper()
	once, g := apply(t, doc, a), doc.Graph
	again := Read(t, format, once)
	same := func(problem, got, want string) {
		t.Helper()
		if got != want {
			t.Fatalf("%s\n%s", problem, Difference(got, want))
		}
	}
	same("annotating changed the graph", Dump(again.Graph), Dump(g))
	if g.NumNodes() > 0 {
		same("the annotations read back differently", describeAnnotations(g, &again.Annotations), describeAnnotations(g, a))
	}
	// A database keeps its content, but not its bytes.
	content := func(data []byte) string {
		if !gpkg.Detect(data) {
			return string(data)
		}
		doc := Read(t, format, data)
		return Dump(doc.Graph) + describeAnnotations(doc.Graph, &doc.Annotations)
	}
	same("stripping does not undo annotating", content(apply(t, again, nil)), content(apply(t, doc, nil)))
	same("annotating twice differs from once", content(apply(t, again, a)), content(once))
	other := Marks(g, 3)
	same("earlier annotations leave a trace", content(apply(t, again, other)), content(apply(t, doc, other)))
	return once
}

// Annotates runs the checks of Annotate on a file that has no annotations.
func Annotates(t testing.TB, format formats.Format, text string) {
	t.Helper()
	doc := Read(t, format, text)
	unchanged(t, doc, text)
	Annotate(t, format, doc, Marks(doc.Graph, 2))
}

// Clean reads a file that has no annotations, and checks that it is recognised and that stripping leaves it as it is.
func Clean(t testing.TB, format formats.Format, data []byte) *formats.Document {
	t.Helper()
	if !format.Detect(data) {
		t.Fatalf("not recognised: %.2000q", data)
	}
	doc := Read(t, format, data)
	unchanged(t, doc, string(data))
	return doc
}

func unchanged(t testing.TB, doc *formats.Document, text string) {
	t.Helper()
	if got := string(apply(t, doc, nil)); got != text {
		t.Fatalf("stripping changed the file\n%s", Difference(got, text))
	}
}
