package osm_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// osmium runs a command of that program on a file, and returns what it prints.
func osmium(t testing.TB, data []byte, command string, args ...string) []byte {
	t.Helper()
	name := filepath.Join(t.TempDir(), "map.osm")
	if data[0] == 0 {
		name += ".pbf"
	}
	if err := os.WriteFile(name, data, 0o600); err != nil {
		t.Fatal(err)
	}
	var complaint bytes.Buffer
	cmd := exec.Command(testenv.Program(t, "osmium"), append([]string{command, name}, args...)...)
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("osmium %s: %v: %s", command, err, &complaint)
	}
	return out
}

var block = keypad(
	way(11, street+"|name=Große Straße", 1, 2, 3), way(12, street, 3, 6, 5, 4, 1),
	relation(5, "type=restriction|restriction=no_u_turn", "from:w11 via:n3 to:w11"))

// awkward is a tour out along way 11 and back, with values that a tag cannot hold as they are.
func awkward() *formats.Annotations {
	a := &formats.Annotations{Tour: &graph.Tour{
		Closed: true,
		Stops:  []graph.Stop{{Node: 0}, {Node: graph.NoNode, Edge: 2, Fraction: 0.25}},
		Legs: []graph.Leg{
			{Steps: []graph.Step{{Dart: 0, To: 1}, {Dart: 4, To: 0.25}}},
			{Steps: []graph.Step{{Dart: 6, From: 0.75, To: 1}, {Dart: 2, To: 1}}},
		},
	}}
	a.Graph.Add("tsp_long", graph.String).Set(0, strings.Repeat("街 %41", 400))
	a.Graph.Add("tsp_empty", graph.String).Set(0, "")
	a.Nodes.Add("tsp_stop", graph.String).Set(1, "<\"a\" & 'b'>\n\x00\xff")
	a.Edges.Add("tsp_steps", graph.JSON).Set(3, "[1, 7]")
	return a
}

func dump(a *formats.Annotations) (out string) {
	for i, table := range []*graph.Table{&a.Graph, &a.Nodes, &a.Edges} {
		for _, column := range table.Columns() {
			for row, value := range column.All() {
				out += fmt.Sprintf("%d %s %d %q\n", i, column.Name, row, value)
			}
		}
	}
	return out
}

func annotate(t testing.TB, data []byte, a *formats.Annotations) []byte {
	t.Helper()
	out, err := read(t, data, formats.OSMOptions{}).Annotate(a)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func checkRoundTrip(t *testing.T, original []byte) {
	t.Helper()
	once := annotate(t, original, awkward())
	if got := read(t, once, formats.OSMOptions{}); dump(&got.Annotations) != dump(awkward()) {
		t.Errorf("read back:\n%s", dump(&got.Annotations))
	}
	if !bytes.Equal(annotate(t, once, awkward()), once) {
		t.Error("annotating twice differs from once")
	}
	if !bytes.Equal(annotate(t, once, nil), original) {
		t.Error("stripping does not give back the file")
	}
}

func TestAnnotationKeepsEveryByte(t *testing.T) {
	for name, data := range map[string][]byte{
		"plain":    block,
		"one line": bytes.ReplaceAll(block, []byte("\n"), []byte("  ")),
		"CRLF":     bytes.ReplaceAll(block, []byte("\n"), []byte("\r\n")),
		"CR":       bytes.ReplaceAll(block, []byte("\n"), []byte("\r")),
		"UTF-16":   text.Encoding{Charset: text.UTF16LE, BOM: true}.Encode(block, nil),
		"Latin-1":  text.Encoding{Charset: text.Latin1}.Encode(block, nil),
	} {
		t.Run(name, func(t *testing.T) { checkRoundTrip(t, data) })
	}
	t.Run("PBF", func(t *testing.T) { checkRoundTrip(t, osmium(t, block, "cat", "-f", "pbf")) })
}

func TestOsmiumReadsTheRelation(t *testing.T) {
	for _, original := range [][]byte{block, osmium(t, block, "cat", "-f", "pbf")} {
		annotated := annotate(t, original, awkward())
		osmium(t, annotated, "check-refs", "--check-relations")
		listing := string(osmium(t, annotated, "cat", "-f", "opl"))
		for _, want := range []string{"Ttype=route,route=road,", " Mn1@stop,n2@stop,w11@forward,w11@backward\n"} {
			if !strings.Contains(listing, want) {
				t.Errorf("osmium's listing lacks %q:\n%s", want, listing)
			}
		}
		// Rewriting puts our relation into one block with the file's own.
		rewritten := osmium(t, annotated, "cat", "-f", "pbf")
		if got := read(t, rewritten, formats.OSMOptions{}); dump(&got.Annotations) != dump(awkward()) {
			t.Errorf("after osmium:\n%s", dump(&got.Annotations))
		}
		if got, want := osmium(t, annotate(t, rewritten, nil), "cat", "-f", "opl"), osmium(t, original, "cat", "-f", "opl"); !bytes.Equal(got, want) {
			t.Errorf("stripping after osmium gives:\n%s", got)
		}
	}
}
