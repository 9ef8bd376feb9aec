package tsplib

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

const (
	square   = "NAME: square\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n3 3e0 4.0\n2 3 0\nEOF\n"
	oneWay   = "TYPE : ATSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n-1 2.5\n0 9999\nEOF\n"
	network  = "NAME: n\nTYPE: STTSP\nDIMENSION: 4\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n2 1 5\n2 3 6\n2 3 7\n-1\nREQUIRED_NODES_SECTION\n3\n1\n-1\nEOF\n"
	adjacent = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: MAN_2D\nEDGE_DATA_FORMAT: ADJ_LIST\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 5 1\nEDGE_DATA_SECTION\n1 2 -1\n2 1 3 -1\n-1\n"
)

func TestKindsOfInstance(t *testing.T) {
	for data, want := range map[string]string{
		square:   "1-2=3 1-3=5 2-3=4 true [0 1 2]",
		oneWay:   "1>2=2.5 2>1=0 true [0 1]",
		network:  "2-1=5 2-3=6 2-3=7 false [2 0]",
		adjacent: "1-2=2 2-3=4 true [0 1 2]",
		strings.Replace(oneWay, "ATSP", "TSP", 1): "1>2=2.5 2>1=0 true [0 1]",
	} {
		for _, saved := range [][]byte{
			[]byte(data), []byte(strings.ToLower(data)), []byte(strings.ReplaceAll(data, "\n", " \r\n\r\n")), []byte(strings.ReplaceAll(data, "\n", "\r")),
			[]byte(strings.TrimSuffix(data, "\nEOF\n")), text.Encoding{Charset: text.UTF16LE, BOM: true}.Encode([]byte(data), nil),
		} {
			doc := formattest.Clean(t, Format(), saved)
			if got := fmt.Sprint(formattest.Edges(doc.Graph, "cost"), " ", doc.Graph.Direct, doc.Stops); got != want {
				t.Errorf("%q: got %s, want %s", saved, got, want)
			}
			formattest.Annotate(t, Format(), doc, formattest.Notes(doc.Graph, 1))
		}
	}
}

func TestLayouts(t *testing.T) {
	for layout, numbers := range map[string]string{
		"FULL_MATRIX":    "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0",
		"UPPER_ROW":      "12 13 14 23 24 34",
		"LOWER_ROW":      "12 13 23 14 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0",
		"UPPER_COL":      "12 13 23 14 24 34",
		"LOWER_COL":      "12 13 14 23 24 34",
		"UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
		"LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
	} {
		g := formattest.Read(t, Format(), "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "+layout+"\nEDGE_WEIGHT_SECTION "+numbers).Graph
		if got := formattest.Edges(g, "cost"); got != "1-2=12 1-3=13 1-4=14 2-3=23 2-4=24 3-4=34" {
			t.Errorf("%s: got %s", layout, got)
		}
	}
}

func TestMetrics(t *testing.T) {
	for _, c := range [][3]string{
		{"EUC_2D", "1.5 2 9", "3"}, {"EUC_2D", "1 1", "1"}, {"EUC_3D", "2 3 6", "7"}, {"CEIL_2D", "1 1", "2"}, {"CEIL_3D", "2 3 6.1", "8"},
		{"MAN_2D", "1.3 -1.3", "3"}, {"MAN_3D", "1 2 3", "6"}, {"MAX_2D", "1.4 -2.5", "3"}, {"MAX_3D", "1 2 4", "4"},
		{"ATT", "30 10", "10"}, {"ATT", "30 11", "11"}, {"GEO", "0 1.30", "167"}, {"GEO", "-0.30 0", "56"}, {"GEO", "0 0", "1"},
		{"XRAY1", "350 2 3", "1000"}, {"XRAY2", "350 2 3", "800"}, {"XRAY2", "1 3 2", "200"}, {"XRAY2", "1 1 2.3", "200"},
	} {
		g := formattest.Read(t, Format(), "DIMENSION: 2\nEDGE_WEIGHT_TYPE: "+c[0]+"\nNODE_COORD_SECTION\n1 0 0 0\n2 "+c[1]).Graph
		if got := formattest.Edges(g, "cost"); got != "1-2="+c[2] {
			t.Errorf("%s to %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
	g := formattest.Read(t, Format(), "DIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 -16.30 96.00").Graph
	if p, _ := g.Point(0); g.Space != graph.Geographic || p.X != 96 || math.Abs(p.Y+16.5) > 1e-9 {
		t.Errorf("16°30′ S, 96° E lies at %v", p)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range [][4]string{
		{square, "TSP", "CVRP", "2: TYPE CVRP is another problem"},
		{square, "TSP", "TOUR", "2: this is a tour"},
		{square, ": 3", ": 3001", "3: DIMENSION is 3001, but the limit"},
		{square, ": 3", ": three", "3: DIMENSION must be"},
		{square, ": 3", ": 4", "8: the NODE_COORD_SECTION ends after 3 of 4"},
		{square, "EUC_2D", "SPECIAL", "4: SPECIAL weights"},
		{square, "EUC_2D", "ROUND", "4: EDGE_WEIGHT_TYPE must be"},
		{square, "EUC_2D", "EUC_3D", "6: a line of the NODE_COORD_SECTION"},
		{square, "4.0", "4,0", `7: "4,0" is not a number`},
		{square, "4.0", "NaN", `7: "NaN" is not a number`},
		{square, "2 3 0", "1 3 0", "8: node 1 has coordinates already"},
		{square, "EOF", "FIXED_EDGES_SECTION\n1 2\n-1", "9: a tour cannot be made to use given edges"},
		{square, "EOF", "DIMENSION: 3", "9: DIMENSION is given twice"},
		{oneWay, "9999", "9999 1", "7: the matrix has more than"},
		{oneWay, "0 9999", "INF 9999", `7: "INF" is not a number`},
		{oneWay, "FULL_MATRIX", "FUNCTION", "4: explicit weights need"},
		{network, "2 3 6", "2 5 6", `7: there is no node "5"`},
		{network, "2 3 6", "2 3", "7: this edge has no weight"},
		{network, ": 4", ": 20000000", "3: 20000000 nodes are declared"},
		{network, "-1\nEOF", "-1\n2", "14: the REQUIRED_NODES_SECTION goes on"},
	} {
		formattest.Refused(t, Format(), strings.Replace(c[0], c[1], c[2], 1), c[3])
	}
}

func TestTruncation(t *testing.T) {
	for whole, lastNumber := range map[string]string{square: "0\nEOF\n", oneWay: "9999\nEOF\n", network: "1\nEOF\n"} {
		for end := range len(whole) - len(lastNumber) + 1 {
			formattest.Refused(t, Format(), whole[:end], "")
		}
	}
}

func TestEdgeLines(t *testing.T) {
	for data, want := range map[string]int{oneWay: 7, network: 7, square: 5} {
		if got := formattest.Read(t, Format(), data).EdgeLine(1); got != want {
			t.Errorf("%q: the second edge is on line %d, not %d", data, want, got)
		}
	}
}

// shortestCycle solves a small complete graph by the recurrence over subsets.
func shortestCycle(g *graph.Graph) int {
	n := g.NumNodes()
	cost, best := make([]int, n*n), slices.Repeat([]int{math.MaxInt32}, n<<(n-1))
	for d := range graph.Dart(2 * g.NumEdges()) {
		if weight, _ := g.EdgeAttrs.Column("cost").Get(int(d.Edge())); g.Open(d) {
			cost[int(g.Tail(d))*n+int(g.Head(d))], _ = strconv.Atoi(weight)
		}
	}
	best[n-1] = 0 // the last node is the start
	shortest, all := math.MaxInt32, 1<<(n-1)-1
	for i, length := range best {
		seen, at := i/n, i%n
		for next := 0; next < n-1 && length < math.MaxInt32; next++ {
			if j := (seen|1<<next)*n + next; seen&(1<<next) == 0 {
				best[j] = min(best[j], length+cost[at*n+next])
			}
		}
		if seen == all {
			shortest = min(shortest, length+cost[at*n+n-1])
		}
	}
	return shortest
}

func TestCorpus(t *testing.T) {
	for _, folder := range []string{"tsplib", "steiner"} {
		optima, err := tsv.Read(testenv.Shared(t, "corpus", folder, "optima.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		formattest.Corpus(t, folder, func(t *testing.T, source tsv.Row, data []byte) {
			known := optima[slices.IndexFunc(optima, func(row tsv.Row) bool { return row["file"] == path.Base(source["file"]) })]
			doc := formattest.Clean(t, Format(), data)
			g, n := doc.Graph, source.Number("nodes")
			want := map[string][3]float64{"TSP": {n, n * (n - 1) / 2, n}, "ATSP": {n, n * (n - 1), n}, "": {n, source.Number("edges"), known.Number("stops")}}[known["type"]]
			if got := [3]float64{float64(g.NumNodes()), float64(g.NumEdges()), float64(len(doc.Stops))}; got != want || len(doc.Warnings) > 0 {
				t.Errorf("nodes, edges and stops are %v, want %v; warnings %q", got, want, doc.Warnings)
			}
			if n <= 17 && float64(shortestCycle(g)) != known.Number("optimum") {
				t.Errorf("the optimum is %d, want %s", shortestCycle(g), known["optimum"])
			}
			if g.NumEdges() < 2000 {
				formattest.Annotate(t, Format(), doc, formattest.Notes(g, 7))
			}
		})
	}
}

func TestWrite(t *testing.T) {
	for _, data := range []string{square, oneWay, network} {
		doc := formattest.Read(t, Format(), data)
		doc.Graph.Name = "two\nlines"
		written, err := write(doc.Graph)
		if err != nil {
			t.Fatal(err)
		}
		back := formattest.Clean(t, Format(), written.Data)
		if formattest.Edges(back.Graph, "cost") != formattest.Edges(doc.Graph, "cost") || back.Graph.Direct != doc.Graph.Direct ||
			back.Graph.Name != doc.Graph.Name || back.Graph.Space != doc.Graph.Space || !slices.Equal(back.Stops, slices.Sorted(slices.Values(doc.Stops))) {
			t.Errorf("%q became %q", data, written.Data)
		}
	}
	g := formattest.Read(t, Format(), network).Graph
	g.SetDirection(0, graph.Forward)
	if _, err := write(g); err == nil || !strings.Contains(err.Error(), "graphtsp matrix") {
		t.Errorf("a one-way network: got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, Format(), square, oneWay, network, adjacent, "COMMENT: graphtsp: id 1 \"a\"\nCOMMENT: graphtsp: + \"b\"\n"+square)
}

func TestEverySpellingOfAStopIsWritten(t *testing.T) {
	g := &graph.Graph{}
	for _, value := range []string{"yes", "no", " TRUE", "1", "0"} {
		v, _ := g.AddNode(value)
		g.NodeAttrs.Add("stop", graph.String).Set(int(v), value)
	}
	written, err := write(g)
	if err != nil || !strings.HasSuffix(string(written.Data), requiredSection+"\n1\n3\n4\n-1\nEOF\n") {
		t.Errorf("%v in %+v", err, written)
	}
}
