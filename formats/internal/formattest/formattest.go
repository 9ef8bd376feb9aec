// Package formattest holds the checks that every format must pass.
package formattest

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Awkward is text that each format has to escape in some way.
const Awkward = "a \"quote\", it's; back\\slash <b>&amp;</b> ]]> -->\ttab\nline é 日本 😀"

// Parse reads text as a file called "in".
func Parse(t testing.TB, format formats.Format, text string) (*formats.Document, error) {
	t.Helper()
	return format.Read(t.Context(), formats.Source{Name: "in", Data: []byte(text)}, formats.ReadOptions{})
}

// Read parses a file that must be good.
func Read(t testing.TB, format formats.Format, text string) *formats.Document {
	t.Helper()
	doc, err := Parse(t, format, text)
	if err != nil {
		t.Fatalf("%v\nin %.2000q", err, text)
	}
	return doc
}

// Samples are named pairs of a file and what Describe says of its graph.
type Samples map[string][2]string

// Check tries detecting, reading and annotating on each sample.
func (samples Samples) Check(t *testing.T, format formats.Format) {
	for name, sample := range samples {
		t.Run(name, func(t *testing.T) {
			file, want := sample[0], sample[1]
			if !format.Detect([]byte(file)) {
				t.Error("the format is not detected")
			}
			if got := Describe(Read(t, format, file).Graph); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
			Annotates(t, format, file)
		})
	}
}

// Files lists the samples' files, as seeds for Fuzz.
func (samples Samples) Files() (files []string) {
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		files = append(files, samples[name][0])
	}
	return files
}

// Refuses checks that each file is bad input, with a message that holds the text beside it.
func Refuses(t *testing.T, format formats.Format, messages map[string]string) {
	t.Helper()
	for text, want := range messages {
		if _, err := Parse(t, format, text); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q: got %v, want %q", text, err, want)
		}
	}
}

// Describe lists a graph's nodes, then its edges, each with its attributes: a{x=1} b a>b{cost=2}.
func Describe(g *graph.Graph) string {
	var parts []string
	for v := range graph.Node(g.NumNodes()) {
		parts = append(parts, g.ID(v)+Row(&g.NodeAttrs, int(v)))
	}
	arrows := map[graph.Direction]string{graph.Forward: ">", graph.Backward: "<", graph.Both: "-"}
	for e := range graph.Edge(g.NumEdges()) {
		source, target := g.Ends(e)
		parts = append(parts, g.ID(source)+arrows[g.Direction(e)]+g.ID(target)+Row(&g.EdgeAttrs, int(e)))
	}
	return strings.Join(parts, " ")
}

// Row lists a row's values by name, in braces, or returns "" if it has none.
func Row(table *graph.Table, row int) string {
	var pairs []string
	for _, column := range table.Columns() {
		if value, ok := column.Get(row); ok {
			pairs = append(pairs, column.Name+"="+value)
		}
	}
	if slices.Sort(pairs); pairs == nil {
		return ""
	}
	return "{" + strings.Join(pairs, ",") + "}"
}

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

func describeAnnotations(g *graph.Graph, a *formats.Annotations) string {
	parts := []string{Row(&a.Graph, 0)}
	for v := range g.NumNodes() {
		parts = append(parts, Row(&a.Nodes, v))
	}
	for e := range g.NumEdges() {
		parts = append(parts, Row(&a.Edges, e))
	}
	return strings.Join(parts, "|")
}

// Annotates checks, on a file without annotations, that annotating leaves the graph
// alone, reads back, replaces earlier annotations, and strips to the same bytes.
func Annotates(t testing.TB, format formats.Format, text string) {
	t.Helper()
	annotate := func(doc *formats.Document, a *formats.Annotations) []byte {
		t.Helper()
		data, err := doc.Annotate(a)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	plain := Read(t, format, text)
	first, second := Marks(plain.Graph, 2), Marks(plain.Graph, 3)
	data := annotate(plain, first)
	marked := Read(t, format, string(data))
	if got, want := Describe(marked.Graph), Describe(plain.Graph); got != want {
		t.Errorf("annotating changed the graph\n%s", Difference(got, want))
	}
	if got, want := describeAnnotations(plain.Graph, &marked.Annotations), describeAnnotations(plain.Graph, first); got != want && plain.Graph.NumNodes() > 0 {
		t.Errorf("the annotations read back differently\n%s", Difference(got, want))
	}
	if got := string(annotate(marked, nil)); got != text {
		t.Errorf("stripping did not restore the file\n%s", Difference(got, text))
	}
	if !bytes.Equal(annotate(marked, first), data) || !bytes.Equal(annotate(marked, second), annotate(plain, second)) {
		t.Error("annotating twice differs from annotating once")
	}
}

// Difference shows where two texts first part.
func Difference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	const context = 100
	at = max(0, at-context)
	return fmt.Sprintf(" got %.300q\nwant %.300q", got[at:], want[at:])
}

// Fuzz checks that any file is either refused as bad input, or can be stripped, annotated and converted.
func Fuzz(f *testing.F, format formats.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		format.Detect([]byte(text))
		doc, err := Parse(t, format, text)
		if err != nil {
			if !errors.Is(err, fault.ErrInput) {
				t.Fatalf("not reported as bad input: %v", err)
			}
			return
		}
		stripped, err := doc.Annotate(nil)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(text, formats.Prefix) {
			Annotates(t, format, string(stripped))
		}
		written, err := format.Write(doc.Graph)
		if err != nil {
			t.Fatal(err)
		}
		if back := Read(t, format, string(written.Data)).Graph; back.NumEdges() < doc.Graph.NumEdges() {
			t.Fatalf("writing lost edges: %q", written.Data)
		}
	})
}
