package edgelist

import (
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

var samples = formattest.Samples{
	"plain":                 {"source,target,cost\n007,b,1.50\nb,007,2", "007 b 007>b{cost=1.50} b>007{cost=2}"},
	"spreadsheet":           {"\ufeffRoads;;\r\nFrom;To;km\r\n\r\na;\"b;c\";1,5\r\n;;\r\n", "a b;c a>b;c{km=1.5}"},
	"short rows":            {"u\tv\tcost\tnote\na\tb\t1\nb\ta\t2\tx\t\n", "a b a>b{cost=1} b>a{cost=2,note=x}"},
	"pandas":                {",source,target,directed,lanes\n0,a,b,False,\"1,2\"\n1,b,a,True,3\n", "a b a-b{lanes=1,2} b>a{lanes=3}"},
	"Gephi":                 {"Source,Target,Type,Weight\na,b,Undirected,1\n", "a b a-b{Weight=1}"},
	"one-way":               {"from_id,to_id,oneway\na,b,yes\nb,c,\nc,a,-1\n", "a b c a>b{oneway=yes} b-c c<a{oneway=-1}"},
	"OSMnx":                 {"u,v,key,oneway\n1,2,0,False\n2,1,0,False\n", "1 2 1>2{key=0,oneway=False} 2>1{key=0,oneway=False}"},
	"undirected OSMnx":      {"u,v,key,oneway,from,to\n1,2,0,False,1,2\n1,3,0,True,3,1\n", "1 2 3 1-2{key=0,oneway=False,u=1,v=2} 3>1{key=0,oneway=True,u=1,v=3}"},
	"GMNS":                  {"from_node_id,to_node_id,dir_flag,geometry_id\na,b,0,7\nb,c,-1,8\nc,a,0,\n", "a b c a-b{dir_flag=0,geometry_id=7} b>c{dir_flag=-1,geometry_id=8} c>a{dir_flag=0}"},
	"a direction in words":  {"FNODE_,TNODE_,Flow Dir\na,b,Against\nb,c,two-way\n", "a b c a<b{Flow Dir=Against} b-c{Flow Dir=two-way}"},
	"ids as floats":         {"source,target\n1,2.0\n2,3.0\n", "1 2 3 1>2 2>3"},
	"ids with fractions":    {"source,target\n1,1.0\n1.5,1\n", "1 1.0 1.5 1>1.0 1.5>1"},
	"another pair of costs": {"u,v,Length,rev_length,oneway\na,b,1,2,no\nb,c,3,4,-1\n", "a b c a>b{Length=1,oneway=no,rev_length=2} b>a{Length=2,oneway=no,rev_length=1} c>b{Length=4,oneway=-1,rev_length=3}"},
	"costs by direction":    {"u,v,FT_Minutes,TF_Minutes\na,b,1,2\n", "a b a>b{FT_Minutes=1,TF_Minutes=2} b>a{FT_Minutes=2,TF_Minutes=1}"},
	"id and rid":            {"u,v,id,rid,cost,rcost\na,b,7,8,-1,2\n", "a b b>a{cost=2,id=7,rcost=-1,rid=8}"},
	"lines":                 {"WKT;oneway;cost\nLINESTRING (0 0, 1 0);yes;1,5\n", "1 2 1>2{cost=1.5,feature=0,oneway=true,reversed=false}"},
	"pgRouting": {
		"source,target,cost,reverse_cost\na,b,1,2\nb,c,-1,3\nc,d,-1,-1\n",
		"a b c d a>b{cost=1,reverse_cost=2} b>a{cost=2,reverse_cost=1} c>b{cost=3,reverse_cost=-1}",
	},
	"pgRouting in capitals": {"SOURCE,TARGET,COST,REVERSE_COST\na,b,-1,2\n", "a b b>a{COST=2,REVERSE_COST=-1}"},
	"ends": {
		"from,to,from_lat,to_lat,from_gate,to_gate\na,b,1,2,x,y\nb,a,2,1,z,x\n",
		"a{lat=1} b{lat=2} a>b{from_gate=x,to_gate=y} b>a{from_gate=z,to_gate=x}",
	},
	"UTF-16": {string(text.Encoding{Charset: text.UTF16LE, BOM: true}.Encode([]byte("source,target\né,b\n"), nil)), "é b é>b"},
}

func TestSamples(t *testing.T) { samples.Check(t, Format()) }

func TestBadFiles(t *testing.T) {
	formattest.Refuses(t, Format(), map[string]string{
		"a,b,1\n":                                                                     "needs a header",
		"source,target\na,b\nc\n":                                                     "in:3: this row has no target",
		"source,target,cost,cost\n":                                                   "two columns",
		"source,target,directed\na,b,\n":                                              "write true or false",
		"source,target,oneway\na,b,N\n":                                               `oneway is "N"`,
		"source,target,cost\na,b,\"1,234\"\n":                                         "in:2",
		"source;target;cost\na;b;1.500\nb;a;800\n":                                    `in:2: "1.500" in column "cost" could be 1.5 or 1500`,
		"wkt,a\n\"LINESTRING (0 0, 1 1)\",1\n\"LINESTRING (0 0, 1\",2\n":              "in:3: feature 1",
		"source,target,note\na,b,\"never ends\n":                                      "quote",
		"source,target" + strings.Repeat(",", 20_000):                                 "the limit is",
		"source,target" + strings.Repeat(",", 10_000) + strings.Repeat("\na,b", 3000): "which is the limit",
	})
}

func TestDoubtsAreWarnedOf(t *testing.T) {
	for file, want := range map[string]string{
		"u,v,direction\na,b,2\n":             `"direction" looks like a direction`,
		"u,v,direction\na,b,NE\n":            "",
		"u;v;km\na;b;1.500\nb;a;800\n":       "1.5 or 1500",
		"u;v;cost\na;b;1.500\nb;a;2.250\n":   "1.5 or 1500",
		"u;v;cost\na;b;1.500\nb;a;0.25\n":    "",
		"u\tv\tcost\na\tb\t1.234\nb\ta\t8\n": "",
	} {
		if got := strings.Join(formattest.Read(t, Format(), file).Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", file, got, want)
		}
	}
}

func TestCostsIgnoreCase(t *testing.T) {
	if costs := formattest.Read(t, Format(), "source,target,WEIGHT,_length,Length\n").Costs; !slices.Equal(costs, []string{"Length", "WEIGHT"}) {
		t.Errorf("got %q", costs)
	}
}

func TestStripAfterColumnsWereMoved(t *testing.T) {
	got, err := formattest.Read(t, Format(), "tsp_steps,source,tsp_stop.source,target\n[1],a,1,b\n").Annotate(nil)
	if err != nil || string(got) != "source,target\na,b\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWriteWarnsOnceForEachLoss(t *testing.T) {
	g := &graph.Graph{}
	for _, id := range []string{"alone", "=1+1", "b"} {
		g.AddNode(id)
	}
	g.AddEdge(2, 1, graph.Backward)
	g.Attrs.Add("author", graph.String).Set(0, "x")
	g.EdgeAttrs.Add("zip", graph.String).Set(0, "12345")
	g.EdgeAttrs.Add("note", graph.String).Set(0, "")
	written, err := write(g)
	if err != nil {
		t.Fatal(err)
	}
	if got := string(written.Data); got != "source,target,directed,zip,note\n'=1+1,b,true,12345,\n" || !slices.Equal(written.Nodes, []graph.Node{-1, 0, 1}) {
		t.Errorf("got %q with nodes %v", got, written.Nodes)
	}
	wants := []string{"without edges (1", "graph's own attributes", "another type: zip", "no value, in: note"}
	if !slices.EqualFunc(written.Warnings, wants, strings.Contains) {
		t.Errorf("warnings %q", written.Warnings)
	}
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, Format(), samples.Files()...)
}
