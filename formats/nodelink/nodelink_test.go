package nodelink

import (
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
)

var samples = formattest.Samples{
	"NetworkX 3": {
		`{"directed": true, "multigraph": true, "graph": {}, "nodes": [{"id": 7, "tags": {"a": 1}}, {"id": "b"}], "edges": [{"cost": 1.50, "source": 7, "target": "b", "key": 0}]}`,
		`7{tags={"a": 1}} b 7>b{cost=1.50,key=0}`,
	},
	"NetworkX 1": {
		`{"graph": [["name", "old"]], "nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0, "w": NaN}]}`,
		"a b b-a{w=NaN}",
	},
	"vis.js": {`{"nodes": [{"id": 1}, {"id": 2}], "edges": [{"from": 1, "to": 2.0, "arrows": "from"}, {"from": 1, "to": 2}]}`, "1 2 1<2{arrows=from} 1-2"},
	"an edge's own kind": {
		`{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": 1, "target": 2, "directed": false}, {"source": 1, "target": 2}]}`,
		"1 2 1-2{directed=false} 1>2",
	},
	"oneway describes a street": {`{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": 1, "target": 2, "oneway": false}]}`, "1 2 1>2{oneway=false}"},
	"pgRouting": {
		`{"nodes": [{"id": 1}, {"id": 2}], "edges": [{"u": 1, "v": 2, "cost": -1, "rcost": 3, "a": "x"}, {"u": 1, "v": 2, "cost": 4, "rcost": 5}]}`,
		"1 2 2>1{a=x,cost=3} 1>2{cost=4} 2>1{cost=5}",
	},
	"positions":    {"{\r\n\"links\": [{\"source\": 0, \"target\": 1}],\r\n\"nodes\": [{}, { }]\r\n}", "0 1 0-1"},
	"names":        {`{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a", "w": null}]}`, "a{name=a} b{name=b} b-a"},
	"tuples":       {`{"nodes": [{"id": [0, 1]}], "edges": [{"source": [0,` + "\n" + `1], "target": [0,1]}]}`, "[0,1] [0,1]-[0,1]"},
	"Latin-1":      {"{\"nodes\": [{\"id\": \"\xe9\"}], \"edges\": []}", "é"},
	"marked UTF-8": {"\ufeff" + `{"nodes": [{"id": "\u00e9"}], "edges": []}`, "é"},
}

func TestSamples(t *testing.T) { samples.Check(t, Format()) }

func TestBadFiles(t *testing.T) {
	formattest.Refuses(t, Format(), map[string]string{
		`[]`:            "an object",
		`{"nodes": []}`: `a list "edges"`,
		`{"nodes": [], "edges": [], "links": []}`:                                  "second list",
		`{"directed": "yes"}`:                                                      "true or false",
		`{"nodes": [{"id": 1}, {}], "edges": []}`:                                  `no "id"`,
		`{"nodes": [{"id": 1},` + "\n" + `{"id": "1"}], "edges": []}`:              `in:2: the node "1" is listed twice`,
		`{"nodes": [{"id": 1}], "edges": [{"source": 1}]}`:                         `lacks a "source" or a "target"`,
		`{"nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": 0, "target": 1}]}`: `ends at "0"`,
		`{"nodes": [{"id": "a"}], "edges": [{"source": 0, "target": 1}]}`:          `ends at "1"`,
		`{"nodes": [], "edges": []`:                                                "cut short",
	})
}

func TestWriteRenamesWhatNetworkXWouldMisread(t *testing.T) {
	g := &graph.Graph{}
	v, _ := g.AddNode("a")
	g.NodeAttrs.Add("id", graph.Int).Set(0, "4")
	for e := range 2 {
		g.AddEdge(v, v, graph.Both)
		g.EdgeAttrs.Add("key", graph.Int).Set(e, "0")
		g.EdgeAttrs.Add("source", graph.String).Set(e, "survey")
		g.EdgeAttrs.Add("target", graph.String).Set(e, "a")
	}
	written, err := write(g)
	if err != nil {
		t.Fatal(err)
	}
	got := formattest.Describe(formattest.Read(t, Format(), string(written.Data)).Graph)
	if got != "a{id_=4}"+strings.Repeat(" a-a{key_=0,source_=survey}", 2) || len(written.Warnings) != 1 {
		t.Errorf("got %s, warnings %q", got, written.Warnings)
	}
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, Format(), samples.Files()...)
}
