package matrix

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
)

const oneWay = "a>b 1.5, a>c 1200.0, b>a 3, c>a 4, c>b 0"

var matrices = map[string]string{
	"from,a,b,c\na,0,1.5,1200.0\nb,3,0,\nc,4,0,0\n":                                oneWay,
	"Minutes\r\n\r\n;c;a;b;\r\na;1.200,0;x;1,5;\r\nb;n/a;3;x;\r\n\r\nc;x;4;0;\r\n": oneWay,
	"\ta\tb\tc\na\t\t1.5\t1,200.0\nb\t3\t\tInf\nc\t4\t0":                           oneWay,
	",START,End\nstart,0,7\nend,7,0\n":                                             "start-end 7",
	"from,'=a,\"b,c\"\n'=a,0,1\n\"b,c\",2,0\n":                                     "=a>b,c 1, b,c>=a 2",
	"from,a\na,0\n": "",
}

func describe(g *graph.Graph) string {
	var edges []string
	for e, cost := range g.EdgeAttrs.Column("cost").All() {
		from, to := g.Ends(graph.Edge(e))
		edges = append(edges, fmt.Sprint(g.ID(from), map[bool]string{true: ">", false: "-"}[g.Directed], g.ID(to), " ", cost))
	}
	return strings.Join(edges, ", ")
}

func TestRead(t *testing.T) {
	for file, want := range matrices {
		doc := formattest.Clean(t, Format(), []byte(file))
		if got := describe(doc.Graph); got != want || !doc.Graph.Direct || doc.Warnings != nil {
			t.Errorf("%q: got %s, %q", file, got, doc.Warnings)
		}
		formattest.Annotates(t, Format(), file)
	}
}

func TestOtherTablesAreNoMatrix(t *testing.T) {
	for _, file := range []string{"u,v,cost\nv,u,1\n", "u,v,cost\nv,u,1\nv,w,2\n", "source,target\na,b\nb,a\n", "from,to,cost\n1,2,3\n2,3,1\n3,1,2\n", "name,lat,lon\na,1,2\n", "0,1\n1,0\n2,2\n"} {
		if detect([]byte(file)) {
			t.Errorf("%q is taken for one", file)
		}
	}
}

func TestNoEdgeListOfSmallNumbersIsTakenForAMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, header := range []string{"u,v", "u,v,cost", ",u,v", "u,v,tsp_steps,tsp_stop.source", "Roads\nu,v,cost,,"} {
		for range 200 {
			file := header
			for range 1 + random.IntN(6) {
				file += fmt.Sprint("\n", random.IntN(4))
				for range strings.Count(header, ",") {
					file += fmt.Sprint(",", random.IntN(4))
				}
			}
			if detect([]byte(file)) {
				t.Fatalf("%q is taken for one", file)
			}
		}
	}
}

func TestHalfAMatrixIsNotMirrored(t *testing.T) {
	for file, want := range map[string]string{",a,b,c\na\nb,1\nc,2,3\n": "is empty", ",a,b\na,0,5\nb,0,0\n": "is 0"} {
		doc := formattest.Read(t, Format(), file)
		if !doc.Graph.Directed || len(doc.Warnings) != 1 || !strings.Contains(doc.Warnings[0], want) {
			t.Errorf("%q: %q", file, doc.Warnings)
		}
		formattest.Annotates(t, Format(), file)
	}
}

func TestBadMatrices(t *testing.T) {
	formattest.Refuses(t, Format(), map[string]string{
		"0,1\n2,0\n":                   "names in its first row",
		",a,b,c\na,0,1,2\nb,1,0,3\n":   `in:1: the column "c" has no row`,
		",a,b\na,0,1\nb,1,0\nsum,1,1":  `in:4: the row "sum" has no column`,
		",a,a\na,0,1\n":                `two columns are called "a"`,
		",a,b\na,0,1\nb,1,0\na,0,2\n":  `"a" is none`,
		",a,b\na,0,1\nb,far,0\n":       `in:3: the cost from "b" to "a" is "far"`,
		",a,b\na,0,\"1,500\"\nb,3,0\n": "could be 1500 or 1.500",
	})
}

func TestWorkbook(t *testing.T) {
	var columns []*graph.Column
	for _, values := range [][]string{{"", "", ""}, {"", "a", "b"}, {"a", "0", "2"}, {"b", "1.5", "0"}} {
		columns = append(columns, &graph.Column{Name: values[0], Type: graph.Float})
		columns[len(columns)-1].Set(0, values[1])
		columns[len(columns)-1].Set(1, values[2])
	}
	data, _ := workbook.Write(workbook.Table{Name: "notes", Columns: columns[:2], Rows: 2}, workbook.Table{Name: "km", Columns: columns, Rows: 2})
	doc, err := read(t.Context(), formats.Source{Name: "in", Data: data}, formats.ReadOptions{})
	if err != nil || !detect(data) || describe(doc.Graph) != "a>b 1.5, b>a 2" {
		t.Errorf("got %+v, %v", doc, err)
	}
}

func FuzzRead(f *testing.F) {
	var seeds []string
	for file := range matrices {
		seeds = append(seeds, file)
	}
	formattest.Fuzz(f, Format(), seeds...)
}
