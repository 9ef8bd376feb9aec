package dot

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// meanings pairs files with their edges, in order, and those edges' values of c.
var meanings = [][2]string{
	{`digraph{a->b->c[c=1]}`, "a>b=1 b>c=1"},
	{`digraph{c;b; a->{b c}->d}`, "a>c a>b c>d b>d"},
	{`digraph{a,b->c,d[c=1][c=2]}`, "a>c=2 a>d=2 b>c=2 b>d=2"},
	{`digraph{a->{edge[c=5] b->c}}`, "b>c=5 a>b a>c"},
	{`digraph{a->b edge[c=1] {b->c edge[c=2] c->d} d->a edge[c=""] a->d}`, "a>b b>c=1 c>d=2 d>a=1 a>d"},
	{`digraph{subgraph s{edge[c=1]} edge[c=2] subgraph s{a->b} subgraph t{subgraph s{b->a}}}`, "a>b=1 b>a=2"},
	{`digraph{subgraph s{x} a->subgraph s{{y}}}`, "a>x a>y"},
	{`strict graph{a--b[c=1] edge[c=3] b--a a--a a--a[c=2]}`, "a-b=1 a-a=2"},
	{`STRICT DiGraph{a->b[c=1] b->a a->b[c=9] a->b[key=k c=0]}`, "a>b=9 b>a"},
	{`graph{a--b[key=1 c=1] b--a[key=1 c=2] a--b edge[key=1] a--b}`, "a-b=2 a-b a-b"},
	{`digraph{a->b[dir=back] a->b[dir=both] edge[dir=none] a->b a->b[dir=""]}`, "a<b a-b a-b a>b"},
	{`graph{a--b[dir=forward] a--b[dir=back]}`, "a>b a<b"},
	{`graph{a:p:n--"a" <a>--1 01--1.0 -.5--"x"+"y"}`, "a-a a-1 01-1.0 -.5-xy"},
	{"graph{\"a\\\nb\"--\"c\\\r\nd\" \"\\\"\"--\"\\\\\" \"\\n\"--<<b>#</b>>}", `ab-cd "-\\ \n-<b>#</b>`},
	{"# 1\r// 2\rgraph/*3*/{a # 4\r--b;};", "a-b"},
	{`graph{a--b--a--b[c=1]}`, "a-b=1 b-a=1 a-b=1"},
	{`graph{a--b--c [key=tsp1] c--b--a}`, "a-b b-c c-b b-a"},
}

func TestMeaning(t *testing.T) {
	for _, c := range meanings {
		doc := formattest.Clean(t, Format(), []byte(c[0]))
		if got := formattest.Edges(doc.Graph, "c"); got != c[1] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[1])
		}
		formattest.Annotate(t, Format(), doc, formattest.Notes(doc.Graph, 1))
	}
}

func TestErrors(t *testing.T) {
	for data, want := range map[string]string{
		"// nothing":                      "1: expected graph or digraph, but the file ends",
		"graph {\n a -> b }":              "2: a graph joins nodes with --",
		"digraph {\r\n\r\n a -- b }":      "3: a digraph joins nodes with ->",
		"graph {\n a -- Node }":           "2: expected a node or a subgraph at the end of this edge, but found the keyword Node",
		"graph {\n edge -- a }":           "2: expected [ after the keyword edge",
		"graph { a -- b [c=1e-5] }":       `1: expected = after "e"`,
		"graph { a -- b [c=1,5] }":        `1: expected = after "5"`,
		"graph { a -- b [name:en=x] }":    `1: expected = after "name"`,
		"graph {\n a -- \"b\n\n }":        "2: the string that starts here",
		"graph { a [label=<<b>] }":        "1: the HTML string",
		"graph { a /* }":                  "1: the comment",
		"graph { a-b }":                   "1: '-' cannot stand here",
		`graph { "a" + b }`:               "1: + joins quoted strings only",
		"graph { a }\n}":                  "2: expected graph or digraph",
		"graph { a\n/*tsp{*/ }":           "2: the comment /*tsp{*/ marks an annotation",
		"graph { a /* graphtsp: end */ }": "1: the comment /* graphtsp: end */ marks",
		`graph { graphtsp="{" }`:          " the graph attribute graphtsp is damaged",
	} {
		formattest.Refused(t, Format(), data, want)
	}
}

func TestTruncation(t *testing.T) {
	const whole = `strict digraph "g" { node [a=b]; subgraph s { x:p -> {y z} [cost="1" + "2", label=<<b>>] } /* c */ }`
	for end := range len(whole) {
		formattest.Refused(t, Format(), whole[:end], "1: ")
	}
}

func numbered(format string, count int) string {
	var out strings.Builder
	for i := range count {
		fmt.Fprintf(&out, format, i)
	}
	return out.String()
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string {
		return "graph {" + strings.Repeat("{", depth) + "a" + strings.Repeat("}", depth) + "}"
	}
	formattest.Read(t, Format(), nested(limits.Nesting))
	formattest.Refused(t, Format(), nested(limits.Nesting+1), "1: subgraphs are nested more than")
	side := "{" + numbered("%d ", 3000) + "}"
	formattest.Refused(t, Format(), "graph {"+side+"--"+side+"}", "1: statements such as")
	formattest.Refused(t, Format(), "graph {"+side+"--{"+numbered("%d ", 500)+"}["+numbered("a%d=1 ", 50)+"]}", "1: defaults and subgraphs spread")

	// Each of these fans is within the limit, and none is built.
	fans := "graph {" + strings.Repeat("\n"+side+"--{"+numbered("%d ", 500)+"}", 4) + "}"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	formattest.Refused(t, Format(), fans, "5: statements such as")
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 20<<20 {
		t.Errorf("refusing took %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
	if g := formattest.Read(t, Format(), "graph {"+side+"--{"+numbered("%d ", 70)+"}}").Graph; g.NumEdges() != 3000*70 {
		t.Errorf("a large fan has %d edges", g.NumEdges())
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := read(ctx, formats.Source{Data: []byte("graph {" + numbered("%d;", 50_000) + "}")}, formats.ReadOptions{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestWarningsAndLines(t *testing.T) {
	doc := formattest.Read(t, Format(), "strict digraph {\n1a -> b\nb -> c [dir=Both]\na -> b [cost=1]\na -> b [key=2]}")
	if len(doc.Warnings) != 3 || !strings.HasPrefix(doc.Warnings[0], "in:2: the number 1 runs") ||
		!strings.HasPrefix(doc.Warnings[1], "in:5: a strict graph") || !strings.HasPrefix(doc.Warnings[2], `line 3: dir="Both"`) {
		t.Errorf("warnings: %q", doc.Warnings)
	}
	if line := doc.EdgeLine(0); line != 4 {
		t.Errorf("the edge was last named on line 4, not %d", line)
	}
}

func TestTypes(t *testing.T) {
	g := formattest.Read(t, Format(), `graph { a--b [i=1 f=2 s=7 e=1]; a--b [i="-3" f=0.5 s=007 e=""] }`).Graph
	for name, want := range map[string]graph.Type{"i": graph.Int, "f": graph.Float, "s": graph.String, "e": graph.String} {
		if got := g.EdgeAttrs.Column(name).Type; got != want {
			t.Errorf("%s has type %d, want %d", name, got, want)
		}
	}
}

func TestPositions(t *testing.T) {
	g := formattest.Read(t, Format(), `digraph { a [pos="0,0!"] b [pos="8,0,5"]
		a -> b [pos="e,8,0 0,0 0,0 4,4 4,4 4,4 8,0 8,0"]; a -> b [pos="0,0 0,8 8,8 8,0"] }`).Graph
	if got := g.AppendLine(nil, 0); g.Space != graph.Plane || !slices.Equal(got, []graph.Point{{}, {X: 4, Y: 4}, {X: 8}}) {
		t.Errorf("the polyline is %v", got)
	}
	if got := g.Bends(1); !slices.Contains(got, graph.Point{X: 4, Y: 6}) {
		t.Errorf("the curve %v misses its apex", got)
	}
	g = formattest.Read(t, Format(), `graph { a [lat=52.5, lon=13.4] }`).Graph
	if p, _ := g.Point(0); g.Space != graph.Geographic || p != (graph.Point{X: 13.4, Y: 52.5}) {
		t.Errorf("lat and lon give %v", p)
	}
}

func TestDetect(t *testing.T) {
	for _, other := range []string{"", "graph,source,target\n", "graph [\n node [ id 1 ] ]", "<graph>", `{"graph": {}}`, "graph TD\n A --> B"} {
		if detect([]byte(other)) {
			t.Errorf("%q is taken for DOT", other)
		}
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{
		`graph{a--b/*tsp{*/ [tsp_steps="[1]"]/*}tsp*/ tsp_cost=1; a[tsp_stop=1,pos="1,2"]} graph{}`,
		`graph{graphtsp="{\"space\":\"plane\"}" a[pos="0,0" true_pos="1,1" data_width=1] a--a[pos="0,0 1,1 2,2 0,0"]}`,
	}
	for _, c := range meanings {
		seeds = append(seeds, c[0])
	}
	formattest.Fuzz(f, Format(), seeds...)
}

func BenchmarkRead200000Edges(b *testing.B) {
	const nodes = 50_000
	data := []byte("digraph {\n")
	for e := range 4 * nodes {
		data = fmt.Appendf(data, "  n%d -> n%d [cost=%d.5];\n", e/4, (e/4+e%4*211+1)%nodes, e%997)
	}
	data = append(data, "}\n"...)
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		formattest.Read(b, Format(), data)
	}
}
