package osm_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/osm"
	"github.com/graphtsp/graphtsp/graph"
)

// tagsXML spells tags given as "key=value|key=value".
func tagsXML(tags string) (out string) {
	for pair := range strings.SplitSeq(tags, "|") {
		if key, value, ok := strings.Cut(pair, "="); ok {
			out += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value)
		}
	}
	return out
}

// node lies as on a keypad, in rows of three that are 0.001° apart.
func node(id int, tags string) string {
	return fmt.Sprintf(`<node id="%d" lat="%.3f" lon="%.3f">%s</node>`, id, float64((id-1)/3)/1000, float64((id-1)%3)/1000, tagsXML(tags))
}

func way(id int, tags string, nodes ...int) string {
	out := fmt.Sprintf(`<way id="%d">`, id)
	for _, ref := range nodes {
		out += fmt.Sprintf(`<nd ref="%d"/>`, ref)
	}
	return out + tagsXML(tags) + "</way>"
}

const street = "highway=residential"

// relation takes members such as "from:w1 via:n5 to:w2".
func relation(id int, tags, members string) string {
	out := fmt.Sprintf(`<relation id="%d">`, id)
	for _, m := range strings.Fields(members) {
		role, ref, _ := strings.Cut(m, ":")
		out += fmt.Sprintf(`<member type="%s" ref="%s" role="%s"/>`, map[byte]string{'n': "node", 'w': "way"}[ref[0]], ref[1:], role)
	}
	return out + tagsXML(tags) + "</relation>"
}

func file(objects ...string) []byte {
	return []byte("<osm version=\"0.6\">\n" + strings.Join(objects, "\n") + "\n</osm>\n")
}

// keypad is a file with the nodes 1 to 9 and then these objects.
func keypad(objects ...string) []byte {
	var nodes []string
	for id := 1; id <= 9; id++ {
		nodes = append(nodes, node(id, ""))
	}
	return file(append(nodes, objects...)...)
}

func tryRead(t testing.TB, data []byte, opts formats.OSMOptions) (*formats.Document, error) {
	format := osm.XML()
	if len(data) > 0 && data[0] == 0 && data[min(1, len(data)-1)] == 0 {
		format = osm.PBF()
	}
	if bytes.HasPrefix(data, []byte("{")) {
		format = osm.JSON()
	}
	return format.Read(t.Context(), formats.Source{Name: "map", Data: data}, formats.ReadOptions{OSM: opts})
}

func read(t testing.TB, data []byte, opts formats.OSMOptions) *formats.Document {
	t.Helper()
	doc, err := tryRead(t, data, opts)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// path spells consecutive darts by all their nodes, as "1>2>3".
func path(g *graph.Graph, darts ...graph.Dart) string {
	out := g.ID(g.Tail(darts[0]))
	for _, d := range darts {
		for _, id := range g.BendIDs(d.Edge()) {
			out += fmt.Sprintf(">%d", id)
		}
		out += ">" + g.ID(g.Head(d))
	}
	return out
}

func edges(g *graph.Graph) string {
	var all []string
	for e := range graph.Edge(g.NumEdges()) {
		all = append(all, path(g, e.Dart()))
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

// checkWarning wants one warning that has this text, or none when it is empty.
func checkWarning(t *testing.T, doc *formats.Document, want string) {
	t.Helper()
	if want == "" && len(doc.Warnings) > 0 || want != "" && (len(doc.Warnings) == 0 || !strings.Contains(doc.Warnings[0], want)) {
		t.Errorf("the warnings are %q, want %q", doc.Warnings, want)
	}
}
