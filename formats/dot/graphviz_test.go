package dot

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// graphviz runs one of Graphviz's programs, which must not even warn.
func graphviz(t *testing.T, data []byte, program string, args ...string) string {
	t.Helper()
	var warnings bytes.Buffer
	cmd := exec.Command(testenv.Program(t, program), args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(data), &warnings
	out, err := cmd.Output()
	if err != nil || warnings.Len() > 0 && !strings.HasPrefix(warnings.String(), "Fontconfig") {
		t.Fatalf("%s: %v: %.500s\n%.2000s", program, err, &warnings, data)
	}
	return string(out)
}

// listing has gvpr print each graph as records of fields, parted by the control characters 1, 2 and 3.
const listing = `
BEGIN { string a; }
N { printf("N\001"); printf("%s", $.name);
    for (a = fstAttr($G, "N"); a != ""; a = nxtAttr($G, "N", a)) printf("\001%s=%s", a, aget($, a));
    printf("\002"); }
E { printf("E\001%s>%s", $.tail.name, $.head.name);
    for (a = fstAttr($G, "E"); a != ""; a = nxtAttr($G, "E", a)) printf("\001%s=%s", a, aget($, a));
    printf("\002"); }
END_G { printf("\003"); }`

// seenByGraphviz lists the nodes and edges of each graph in a file.
func seenByGraphviz(t *testing.T, data []byte) (graphs [][]string) {
	t.Helper()
	out, _ := text.Read(formats.Source{Data: []byte(graphviz(t, data, "gvpr", "-q", listing))})
	for listed := range strings.SplitSeq(strings.TrimSuffix(string(out), "\x03"), "\x03") {
		var records []string
		for record := range strings.FieldsFuncSeq(listed, func(r rune) bool { return r == 2 }) {
			records = append(records, canonical(strings.Split(record, "\x01")))
		}
		graphs = append(graphs, slices.Sorted(slices.Values(records)))
	}
	return graphs
}

// canonical sorts a record's attributes. It drops those that gvpr does not show, or shows for none.
func canonical(fields []string) string {
	attributes := slices.DeleteFunc(fields[2:], func(a string) bool {
		name, value, _ := strings.Cut(a, "=")
		return value == "" || name == "key"
	})
	slices.Sort(attributes)
	return fmt.Sprintf("%q %q", fields[:2], attributes)
}

// seenByUs lists a graph as seenByGraphviz does, with the values of its annotations.
func seenByUs(g *graph.Graph, notes *formats.Annotations) (records []string) {
	record := func(kind, name string, row int, tables ...*graph.Table) {
		fields := []string{kind, name}
		for _, table := range tables {
			for _, column := range table.Columns() {
				value, _ := column.Get(row)
				fields = append(fields, column.Name+"="+value)
			}
		}
		records = append(records, canonical(fields))
	}
	for v := range g.NumNodes() {
		record("N", g.ID(graph.Node(v)), v, &g.NodeAttrs, &notes.Nodes)
	}
	for e := range g.NumEdges() {
		source, target := g.Ends(graph.Edge(e))
		record("E", g.ID(source)+">"+g.ID(target), e, &g.EdgeAttrs, &notes.Edges)
	}
	return slices.Sorted(slices.Values(records))
}

func compare(t *testing.T, data []byte, ours, theirs []string) {
	t.Helper()
	for i := range max(len(ours), len(theirs)) {
		if i >= len(ours) || i >= len(theirs) || ours[i] != theirs[i] {
			t.Fatalf("we see %.300s\nGraphviz %.300s\nin %.2000s", ours[i:min(i+1, len(ours))], theirs[i:min(i+1, len(theirs))], data)
		}
	}
}

func TestCorpus(t *testing.T) {
	formattest.Corpus(t, "dot", func(t *testing.T, source tsv.Row, data []byte) {
		doc := formattest.Clean(t, Format(), data)
		nodes, _, _ := strings.Cut(source["nodes"], "+")
		edges, _, _ := strings.Cut(source["edges"], "+")
		if got := fmt.Sprint(doc.Graph.NumNodes(), doc.Graph.NumEdges()); got != nodes+" "+edges {
			t.Errorf("got %s nodes and edges, want %s %s", got, nodes, edges)
		}
		if len(data) > 1<<18 {
			return
		}
		notes := formattest.Notes(doc.Graph, 2)
		formattest.Annotate(t, Format(), doc, notes)
		notes.Plain = true
		annotated := formattest.Annotate(t, Format(), doc, notes)
		compare(t, annotated, seenByUs(doc.Graph, notes), seenByGraphviz(t, annotated)[0])
	})
}

// generator writes random files from the whole grammar, with few names so that they meet often.
type generator struct {
	*rand.Rand
	operator string
	strict   bool
}

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) repeat(least, most int, separator string, part func() string) string {
	parts := make([]string, least+g.IntN(most-least+1))
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

func (g generator) lists(least int, names ...string) string {
	return g.repeat(least, 2, "", func() string {
		return "[" + g.repeat(0, 2, g.pick(",", ";", " "), func() string { return g.pick(names...) + "=" + g.pick("1", "2", `"x y"`, `""`) }) + "]"
	})
}

func (g generator) operand(depth int) string {
	if depth < 3 && g.IntN(4) == 0 {
		return g.pick("", "subgraph ", "subgraph s ", "SubGraph t ") + g.body(depth+1)
	}
	return g.repeat(1, 1+g.IntN(2), ",", func() string {
		return g.pick("a", `"a"`, "b", "c", "1", "01", `"d" + "e"`, "de") + g.pick("", "", "", "", ":p", ":q:n")
	})
}

func (g generator) body(depth int) string {
	return "{" + g.repeat(0, 6-2*depth, g.pick(";", " ", "\n", " // x\n"), func() string {
		switch g.IntN(6) {
		case 0:
			return g.pick("node", "edge", "graph") + g.lists(1, "c", "d")
		case 1:
			return g.operand(depth) + g.lists(0, "c", "d")
		}
		names := []string{"c", "d", "c", "d", "key"}
		if g.strict && (depth > 0 || g.operator == "--") { // there, a key makes Graphviz break its own rule
			names = names[:2]
		}
		return g.repeat(2, 3, g.operator, func() string { return g.operand(depth) }) + g.lists(0, names...)
	}) + "}"
}

func (g generator) file() string {
	kind := g.pick("graph", "digraph")
	if g.operator, g.strict = "--", g.IntN(3) == 0; kind == "digraph" {
		g.operator = "->"
	}
	if g.strict {
		kind = "strict " + kind
	}
	return kind + g.body(0) + "\n"
}

func TestRandomFilesMeanWhatGraphvizSays(t *testing.T) {
	g := generator{Rand: rand.New(rand.NewPCG(1, 2))}
	var files [][]byte
	var ours [][]string
	for range 300 {
		data := []byte(g.file())
		doc := formattest.Clean(t, Format(), data)
		notes := formattest.Notes(doc.Graph, 1+g.IntN(3))
		notes.Plain = true
		files = append(files, data, formattest.Annotate(t, Format(), doc, notes))
		ours = append(ours, seenByUs(doc.Graph, &formats.Annotations{}), seenByUs(doc.Graph, notes))
	}
	theirs := seenByGraphviz(t, bytes.Join(files, nil))
	for i, data := range files {
		compare(t, data, ours[i], theirs[i])
	}
}
