package graphml

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

func wrap(keys, body string) string {
	return "<graphml>" + keys + `<graph edgedefault="directed">` + body + "</graph></graphml>"
}

const (
	costKey = `<key id="k" for="edge" attr.name="cost" attr.type="double"/>`
	pair    = `<node id="a"/><node id="b"/>`
	yEd     = `<graphml xmlns:y="y"><key id="n" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge" yfiles.type="edgegraphics"/>
<graph edgedefault="directed"><node id="a"><data key="n"><y:ShapeNode><y:Geometry x="0" y="10" width="4" height="2"/><y:NodeLabel>Home<y:LabelModel/>
</y:NodeLabel></y:ShapeNode></data></node>
<edge source="a" target="a"><data key="e"><y:PolyLineEdge><y:Path><y:Point x="5" y="6"/></y:Path><y:EdgeLabel>7</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>`
)

var samples = formattest.Samples{
	"defaults": {
		wrap(`<key id="k" attr.name="cost" attr.type="int"><default> 9 </default></key>`, pair+`<edge source="a" target="b"/><edge source="b" target="a"><data key="k"> 2 </data></edge>`),
		"a{cost=9} b{cost=9} a>b{cost=9} b>a{cost=2}",
	},
	"data in another order, and twice": {
		wrap(`<key id="p" for="node" attr.name="p"/><key id="q" for="node" attr.name="q"/>`,
			`<node id="a"><data key="p">1</data><data key="q">2</data></node><node id="b"><data key="q">3</data><data key="p">&lt;</data></node>`+
				`<node id="c"><data key="p">4</data><data key="p">5</data></node><node id="d"/><node id="e"> <data key="q">6</data> </node>`),
		"a{p=1,q=2} b{p=<,q=3} c{p=5} d e{q=6}",
	},
	"edges before nodes": {wrap("", `<edge source="b" target="a" directed="false" />`+pair), "a b b-a"},
	"key below the graph": {
		`<graphml><graph edgedefault="directed">` + pair + `<edge source="a" target="b"><data key="k">1</data></edge></graph>` + costKey + `</graphml>`,
		"a b a>b{cost=1}",
	},
	"one key id in two domains": {
		wrap(costKey+`<key id="k" for="node" attr.name="name"/>`, `<node id="a"><data key="k"><![CDATA[<]]>&amp;</data></node><edge source="a" target="a"><data key="k">1</data></edge>`),
		"a{name=<&} a>a{cost=1}",
	},
	"key declared for another domain": {wrap(costKey, `<node id="a"><data key="k">4</data></node>`), "a{cost=4}"},
	"our id is taken":                 {wrap(`<key id="tsp_stop" for="node" attr.name="size"/>`, `<node id="a"><data key="tsp_stop">4</data></node>`), "a{size=4}"},
	"nested graph and ports": {
		wrap("", `<node id="a"><desc>outer</desc><port name="p"/><graph edgedefault="undirected"><node id="b"/><edge source="a" target="b" sourceport="p"/></graph></node><edge source="b" target="a"/>`),
		"a{desc=outer} b a-b{sourceport=p} b>a",
	},
	"namespace prefix": {`<g:graphml xmlns:g="g"><g:graph edgedefault='undirected'><g:node id='a'/></g:graph></g:graphml>`, "a"},
	"ids that count":   {wrap("", pair+`<edge id="0" source="a" target="b"/><edge id="0" source="b" target="a"/><edge id="1" source="a" target="b"/>`), "a b a>b b>a a>b"},
	"ids that name":    {wrap("", pair+`<edge id="bus" source="a" target="b"/><edge source="b" target="a"/>`), "a b a>b{id=bus} b>a"},
	"indented, CRLF":   {wrap("\r\n\t", "\r\n\t\t<node id=\"a\">\r\n\t\t</node>\r\n\t\t<node\r\nid=\"b\" />\r\n\t"), "a b"},
	"empty graph":      {`<graphml><graph edgedefault="directed"/></graphml>`, ""},
	"yEd":              {yEd, "a{label=Home} a>a{label=7}"},
	"declared Latin-1": {`<?xml version="1.0" encoding="ISO-8859-1"?>` + wrap("", "<node id='\xc3\xa9'/>"), "Ã©"},
	"UTF-16":           {string(text.Encoding{Charset: text.UTF16BE, BOM: true}.Encode([]byte(wrap("", `<node id="é"/>`)), nil)), "é"},
}

func TestSamples(t *testing.T) { samples.Check(t, Format()) }

func TestBadFiles(t *testing.T) {
	formattest.Refuses(t, Format(), map[string]string{
		"<osm/>":     "not <graphml>",
		"<graphml/>": "no <graph>",
		wrap("", pair+"\n"+`<edge source="a" target="c"/>`):                                              `in:2: this edge ends at "c"`,
		wrap("", pair+"\n\n"+pair):                                                                       `in:3: the node "a" is declared twice`,
		wrap("", `<node/>`):                                                                              "has no id",
		wrap("", pair+`<edge source="a"/>`):                                                              "has no target",
		wrap("", pair+`<edge source="a" target="b" directed="half"/>`):                                   `directed is "half"`,
		wrap("", `<node id="a"><data key="q">1</data></node>`):                                           `the key "q" is not declared`,
		wrap("", `<hyperedge/>`):                                                                         "hyperedges",
		wrap("", `<node id="a"><locator href="b.graphml"/></node>`):                                      "never opened",
		wrap(costKey+`<key id="k" attr.name="time"/>`, ""):                                               "names both",
		`<graphml><graph edgedefault="both"/></graphml>`:                                                 `edgedefault is "both"`,
		`<?xml version="1.0" encoding="klingon"?>` + wrap("", "<node id='\xc1'/>"):                       "save the file as UTF-8",
		wrap(strings.Repeat(`<key id="k" for="node"><default>1</default></key>`, 5000), manyNodes(5000)): "limit",
	})
}

func manyNodes(n int) string {
	var nodes strings.Builder
	for i := range n {
		fmt.Fprintf(&nodes, `<node id="%d"/>`, i)
	}
	return nodes.String()
}

func TestSecondGraph(t *testing.T) {
	file := `<graphml><graph edgedefault="directed"><node id="a"/><hyperedge/></graph><graph edgedefault="undirected">` + pair + `</graph></graphml>`
	second := Format()
	second.Read = func(ctx context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
		return read(ctx, src, formats.ReadOptions{Graph: 1})
	}
	if doc := formattest.Read(t, second, file); doc.Graphs != 2 || formattest.Describe(doc.Graph) != "a b" {
		t.Errorf("%d graphs, the second being %s", doc.Graphs, formattest.Describe(doc.Graph))
	}
	formattest.Annotates(t, second, file)
}

func TestStripKeepsWhatWasAddedToAnOpenedElement(t *testing.T) {
	keys := `<key id="s" for="node" attr.name="tsp_stop"/>`
	doc := formattest.Read(t, Format(), wrap(keys, `<node id="a">`+openedMark+`<data key="s">1</data><desc>new</desc></node>`))
	if got, err := doc.Annotate(nil); err != nil || string(got) != wrap("", `<node id="a">`+openedMark+`<desc>new</desc></node>`) {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestGeometry(t *testing.T) {
	const keys = `<key id="c" attr.name="crs"/><key id="x" attr.name="x"/><key id="y" attr.name="y"/><key id="g" attr.name="geometry"/>`
	const body = `<node id="a"><data key="x">1</data><data key="y">2</data></node><node id="b"><data key="x">7</data><data key="y">8</data></node>
<edge source="a" target="b"><data key="g">LINESTRING (7 8, 5 6, 3 4, 1.000000001 2)</data></edge>`
	for crs, want := range map[string]graph.Space{
		"epsg:4326": graph.Geographic, "{'init': 'epsg:4326'}": graph.Geographic, "+proj=longlat +ellps=WGS84": graph.Geographic,
		`GEOGCRS["WGS 84"]`: graph.Geographic, `PROJCRS["UTM",BASEGEOGCRS["WGS 84",ID["EPSG",4326]]]`: graph.Plane, "EPSG:32629": graph.Plane, "": graph.Plane,
	} {
		g := formattest.Read(t, Format(), wrap(keys, body+`<data key="c">`+crs+`</data>`)).Graph
		if g.Space != want || !slices.Equal(g.Bends(0), []graph.Point{{X: 3, Y: 4}, {X: 5, Y: 6}}) {
			t.Errorf("crs %q: space %d, bends %v", crs, g.Space, g.Bends(0))
		}
	}
	doc := formattest.Read(t, Format(), yEd)
	if line := doc.Graph.AppendLine(nil, 0); !slices.Equal(line, []graph.Point{{X: 2, Y: -11}, {X: 5, Y: -6}, {X: 2, Y: -11}}) || len(doc.Extras) != 1 {
		t.Errorf("yEd's loop is %v, with extras %q", line, doc.Extras)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := read(ctx, formats.Source{Data: []byte(wrap("", pair))}, formats.ReadOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, Format(), append(samples.Files(), wrap(`<key id="s" attr.name="tsp_a"/>`, `<node id="a">`+openedMark+`<data key="s">1</data></node>`))...)
}

func BenchmarkRead(b *testing.B) {
	for _, path := range []string{"bench/graphs/wilmington.graphml.gz", "corpus/graphml/osmnx1-new-york.graphml"} {
		data, err := unpack.File(b.Context(), testenv.Shared(b, path))
		if err != nil {
			b.Fatal(err)
		}
		b.Run(path, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := read(b.Context(), formats.Source{Data: data}, formats.ReadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
