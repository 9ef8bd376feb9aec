package dimacs

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

const (
	arcs   = "c café\np sp 3 3\na 1 2 5\nc\na 2 1 0\na 1 2 7\n"
	places = "c\np aux sp co 3\nv 1 -73530767 41085396\nv 3 0 0\nv 2 1 2\n"
)

func TestRead(t *testing.T) {
	for _, saved := range [][]byte{
		[]byte(arcs), []byte(strings.ToUpper(arcs)), []byte(strings.ReplaceAll(arcs, "\n", "\t\r\n\r\n")), []byte(strings.ReplaceAll(arcs, "\n", "\r")),
		[]byte(strings.ReplaceAll(strings.TrimSpace(arcs), " ", "\t")),
		text.Encoding{Charset: text.Latin1}.Encode([]byte(arcs), nil), text.Encoding{Charset: text.UTF16BE, BOM: true}.Encode([]byte(arcs), nil),
	} {
		doc := formattest.Clean(t, Format(), saved)
		if got := formattest.Edges(doc.Graph, "cost"); got != "1>2=5 2>1=0 1>2=7" || doc.Graph.NumNodes() != 3 {
			t.Errorf("%q: got %s", saved, got)
		}
		formattest.Annotate(t, Format(), doc, formattest.Notes(doc.Graph, 1))
	}
	if line := formattest.Read(t, Format(), arcs).EdgeLine(1); line != 5 {
		t.Errorf("the second arc is on line 5, not %d", line)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"sp 3 3", "edge 3 3", `2: the problem is "edge"`},
		{"sp 3 3", "sp 3", "2: the problem line is written"},
		{"sp 3 3", "sp 3 2", "6: there are more arcs"},
		{"sp 3 3", "sp 3 9000000000", "7: the file ends after 3 of its 9000000000 arcs"},
		{"sp 3 3", "sp 20000000 3", "2: 20000000 nodes are declared"},
		{"p sp 3 3\n", "", `2: the line "p sp NODES ARCS" must come`},
		{"c\n", "p sp 3 3\n", "4: this is a second problem line"},
		{"a 2 1", "a 0 1", `5: there is no node "0"`},
		{"a 2 1", "e 2 1", "5: a line of a DIMACS graph starts with"},
		{"2 5", "2 5,5", `3: the weight "5,5" is not a number`},
		{"c café", `c graphtsp: id 1 "2"`, `1: the comments give two nodes the id "2"`},
		{"c café", `c graphtsp: edges "4"`, "1: the comments describe 4 edges"},
	} {
		formattest.Refused(t, Format(), strings.Replace(arcs, c[0], c[1], 1), c[2])
	}
	for end := range len(arcs) - 1 {
		formattest.Refused(t, Format(), arcs[:end], "")
	}
}

func readWith(t *testing.T, data, coordinates string) (*formats.Document, error) {
	beside := func(extension string) (*formats.Source, error) {
		return &formats.Source{Name: "in" + extension, Data: []byte(coordinates)}, nil
	}
	return read(t.Context(), formats.Source{Data: []byte(data), Beside: beside}, formats.ReadOptions{})
}

func TestCoordinates(t *testing.T) {
	for _, c := range [][3]string{
		{arcs, places, "{-73.530767 41.085396} true"},
		{arcs + places, "not read", "{-73.530767 41.085396} true"},
		{arcs, strings.Replace(places, "-73530767 41085396", "30 40", 1), "{30 40} false"},
		{arcs, strings.TrimSuffix(places, "v 2 1 2\n"), "in.co:5: the coordinates end before"},
		{arcs, "p aux sp co 1\nv 1 5 5", "{0 0} false [the coordinates in in.co are ignored"},
		{arcs, "", "in.co:1: the coordinates end before"},
		{arcs, places + "v 4 0 0", "in.co:6: there is no node 4"},
		{arcs, places + "v 2 0", "in.co:6: coordinates are written"},
	} {
		doc, err := readWith(t, c[0], c[1])
		got := fmt.Sprint(err)
		if err == nil {
			p, _ := doc.Graph.Point(0)
			got = fmt.Sprint(p, doc.Graph.Space == graph.Geographic, doc.Warnings)
		}
		if !strings.HasPrefix(got, c[2]) {
			t.Errorf("%q: got %s, want %s", c[1], got, c[2])
		}
	}
}

func TestWrite(t *testing.T) {
	g := &graph.Graph{}
	g.Space = graph.Geographic
	for i, id := range []string{"2", "b"} {
		v, _ := g.AddNode(id)
		g.SetPoint(v, graph.Point{X: 13.4000004, Y: float64(50 + i)})
		g.EdgeAttrs.Add("length", graph.Int).Set(int(g.AddEdge(0, 1, graph.Both-graph.Direction(i))), fmt.Sprint(7+i))
	}
	written, err := write(g)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(string(written.Data), "\np sp 2 3\na 1 2 7\na 2 1 7\na 2 1 8\n") || !slices.Equal(written.Darts, []graph.Dart{0, 2, graph.NoDart, 4}) {
		t.Errorf("darts %v in\n%s", written.Darts, written.Data)
	}
	if got := string(written.Beside[".co"]); got != "p aux sp co 2\nv 1 13400000 50000000\nv 2 13400000 51000000\n" {
		t.Errorf("the coordinates are\n%s", got)
	}
	back := formattest.Clean(t, Format(), written.Data).Graph
	if p, _ := back.Point(1); formattest.Edges(back, "length") != "2>b=7 b>2=7 b>2=8" || p.X != 13.4000004 || back.Space != g.Space {
		t.Errorf("read back as %s", formattest.Dump(back))
	}
}

func TestCommentsKeepAnyTextButNoCostIsMadeUp(t *testing.T) {
	g := &graph.Graph{Directed: true, Name: "a\nname"}
	for _, s := range formattest.AwkwardTexts {
		v, _ := g.AddNode(s)
		g.EdgeAttrs.Add(s, graph.JSON).Set(int(g.AddEdge(0, v, graph.Forward)), s)
	}
	written, err := write(g)
	if err != nil || len(written.Warnings) != 2 {
		t.Fatalf("got %v and %q", err, written.Warnings)
	}
	if got := formattest.Dump(formattest.Clean(t, Format(), written.Data).Graph); got != formattest.Dump(g) {
		t.Errorf("read back as %.2000s", got)
	}
}

func TestCorpus(t *testing.T) {
	formattest.Corpus(t, "dimacs", func(t *testing.T, source tsv.Row, data []byte) {
		doc := formattest.Clean(t, Format(), data)
		if got := fmt.Sprint(doc.Graph.NumNodes(), doc.Graph.NumEdges()); got != source["nodes"]+" "+source["edges"] {
			t.Errorf("got %s nodes and edges", got)
		}
		formattest.Annotate(t, Format(), doc, formattest.Notes(doc.Graph, 9))
		if written, err := write(doc.Graph); err != nil || len(written.Warnings) > 0 || !strings.HasSuffix(string(data), string(written.Data)) {
			t.Errorf("writing it afresh changes more than its comments: %v", err)
		}
	})
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, Format(), arcs, arcs+places,
		"c graphtsp: weights \"w\"\nc graphtsp: type node x \"int\"\nc graphtsp: node 1 x \"1\"\nc graphtsp: + \"2\"\nc graphtsp: edge 0 tsp_steps \"[1]\"\n"+arcs)
}
