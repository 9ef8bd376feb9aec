package osm_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

func sample(t testing.TB) []byte {
	data, err := os.ReadFile(filepath.Join(testenv.Root(t), "samples", "wilmington.osm.pbf"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// portrait spells all of a graph.
func portrait(g *graph.Graph) string {
	var out strings.Builder
	for e := range graph.Edge(g.NumEdges()) {
		fmt.Fprintln(&out, path(g, e.Dart()), g.AppendLine(nil, e.Dart()))
	}
	for _, column := range slices.Concat(g.NodeAttrs.Columns(), g.EdgeAttrs.Columns()) {
		for row, value := range column.All() {
			out.WriteString(column.Name + strconv.Itoa(row) + value)
		}
	}
	fmt.Fprintln(&out, g.Turns)
	return out.String()
}

func TestEveryEncodingGivesTheSameGraph(t *testing.T) {
	data := sample(t)
	want := portrait(read(t, osmium(t, data, "cat", "-f", "osm"), formats.OSMOptions{}).Graph)
	for name, variant := range map[string][]byte{
		"dense":             data,
		"plain nodes":       osmium(t, data, "cat", "-f", "pbf,pbf_dense_nodes=false,pbf_compression=none"),
		"locations on ways": osmium(t, data, "add-locations-to-ways", "-f", "pbf"),
	} {
		if portrait(read(t, variant, formats.OSMOptions{}).Graph) != want {
			t.Errorf("%s differs from XML", name)
		}
	}
}

func TestHistoryInPBF(t *testing.T) {
	history := file(
		`<node id="1" version="1" lat="0" lon="0"/><node id="2" version="2" lat="0" lon="0.002"/><node id="2" version="1" lat="0" lon="0.001"/>`,
		`<node id="3" version="1" lat="1" lon="1"/><node id="3" version="2" visible="false"/>`, way(1, oneway, 1, 2, 3))
	g := read(t, osmium(t, history, "cat", "-f", "osh.pbf"), formats.OSMOptions{}).Graph
	if length, _ := g.EdgeAttrs.Column("length").Get(0); edges(g) != "1>2" || length != "222.39" {
		t.Errorf("the edges are %s, the first %s long", edges(g), length)
	}
}

func message(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func number(field protowire.Number, value int) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, field, protowire.VarintType), uint64(value))
}

func framed(kind string, blob ...[]byte) []byte {
	header := slices.Concat(message(1, []byte(kind)), number(3, len(slices.Concat(blob...))))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, slices.Concat(blob...))
}

var (
	emptyHeader = framed("OSMHeader", message(1, message(4, []byte("DenseNodes"))))
	// tinyContent is the road 1 to 2, with its nodes after it in the same block.
	tinyContent = slices.Concat(
		message(1, message(1), message(1, []byte("highway")), message(1, []byte("road"))),
		message(2, message(3, number(1, 7), message(2, []byte{1}), message(3, []byte{2}), message(8, []byte{2, 2}))),
		message(2, message(2, message(1, []byte{2, 2}), message(8, []byte{0, 0}), message(9, []byte{0, 2}))),
		number(17, 1_000_000), number(20, 5_000_000_000))
	tinyBlock = framed("OSMData", message(1, tinyContent))
)

func TestGranularityAndOffset(t *testing.T) {
	g := read(t, slices.Concat(emptyHeader, tinyBlock), formats.OSMOptions{}).Graph
	if got := fmt.Sprint(g.AppendLine(nil, 0)); got != "[{5 0} {5.001 0}]" {
		t.Errorf("the road is %s", got)
	}
}

func TestBadPBF(t *testing.T) {
	flipped := sample(t)
	flipped[len(flipped)-1]++
	huge := framed("OSMData", number(2, limits.PBFBlockBytes), message(3, []byte{0}))
	for want, data := range map[string][]byte{
		"checksum":        flipped,
		"larger than 32":  slices.Concat(emptyHeader, framed("OSMData", number(2, limits.PBFBlockBytes+1))),
		"expands to more": slices.Concat(emptyHeader, bytes.Repeat(huge, 100)),
		"osmium cat":      slices.Concat(emptyHeader, framed("OSMData", number(2, 1), message(6, []byte{0}))),
		`feature "Moon"`:  slices.Concat(framed("OSMHeader", message(1, message(4, []byte("Moon")))), tinyBlock),
		"string 1 of 0":   slices.Concat(emptyHeader, framed("OSMData", message(1, message(2, message(3, number(1, 7), number(2, 1), number(3, 1)))))),
	} {
		if _, err := tryRead(t, data, formats.OSMOptions{}); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTruncationIsAnError(t *testing.T) {
	for _, data := range [][]byte{bytes.TrimSpace(block), slices.Concat(emptyHeader, tinyBlock)} {
		for n := range len(data) {
			if _, err := tryRead(t, data[:n], formats.OSMOptions{}); !errors.Is(err, fault.ErrInput) {
				t.Fatalf("the first %d of %d bytes give %v", n, len(data), err)
			}
		}
	}
}

// checkAnyInput wants bad input refused as such, and else rules that can be driven and an annotation that strips.
func checkAnyInput(t *testing.T, data []byte) {
	doc, err := tryRead(t, data, formats.OSMOptions{})
	if err != nil {
		if !errors.Is(err, fault.ErrInput) {
			t.Fatal(err)
		}
		return
	}
	for _, rule := range doc.Graph.Turns {
		for i, d := range rule.Darts[1:] {
			if doc.Graph.Head(rule.Darts[i]) != doc.Graph.Tail(d) {
				t.Fatalf("%s is not a walk", rule.ID)
			}
		}
	}
	var a formats.Annotations
	a.Graph.Add("tsp_cost", graph.Int).Set(0, "1")
	if !bytes.Equal(annotate(t, annotate(t, data, &a), nil), annotate(t, data, nil)) {
		t.Fatal("stripping does not give back the file")
	}
}

func FuzzXML(f *testing.F) {
	f.Add(block)
	f.Add(keypad(node(2, "barrier=block"), way(1, street, 1, 2, 3), way(2, oneway, 3, 6, 99), way(3, "route=ferry|motorcar=yes|duration=1:00", 1, 4),
		relation(1, "type=restriction|restriction=only_u_turn", "from:w3 via:w1 to:w2")))
	f.Fuzz(checkAnyInput)
}

func FuzzPBF(f *testing.F) {
	f.Add(slices.Concat(emptyHeader, tinyBlock))
	f.Add(annotate(f, slices.Concat(emptyHeader, tinyBlock), &formats.Annotations{Tour: &graph.Tour{Stops: []graph.Stop{{}}}}))
	f.Fuzz(checkAnyInput)
}

func BenchmarkReadPBF(b *testing.B) {
	data := sample(b)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		read(b, data, formats.OSMOptions{})
	}
}

func TestZstdBlocks(t *testing.T) {
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	withSize := func(size int) []byte {
		return slices.Concat(emptyHeader, framed("OSMData", number(2, size), message(7, encoder.EncodeAll(tinyContent, nil))))
	}
	if got := edges(read(t, withSize(len(tinyContent)), formats.OSMOptions{}).Graph); got != "1>2 2>1" {
		t.Errorf("the edges are %s", got)
	}
	for _, size := range []int{0, len(tinyContent) - 1, len(tinyContent) + 1} {
		if _, err := tryRead(t, withSize(size), formats.OSMOptions{}); !errors.Is(err, fault.ErrInput) {
			t.Errorf("a block of %d bytes that claims %d gives %v", len(tinyContent), size, err)
		}
	}
}

func TestBlocksInAnyOrder(t *testing.T) {
	nodes := framed("OSMData", message(1, message(2, message(2, message(1, []byte{6}), message(8, []byte{0}), message(9, []byte{0})))))
	const others = 20
	for place := range others + 1 {
		// The last way is the one that bisection finds, wherever the road stands.
		last := framed("OSMData", message(1, message(2, message(3, number(1, 8)))))
		data := slices.Concat(emptyHeader, bytes.Repeat(nodes, place), tinyBlock, bytes.Repeat(nodes, others-place))
		for _, data := range [][]byte{data, slices.Concat(data, last)} {
			doc := read(t, data, formats.OSMOptions{})
			if got := edges(doc.Graph); got != "1>2 2>1" || doc.Counts["osm_nodes"] != others+2 {
				t.Errorf("with the road in block %d, the edges are %s and the counts %v", place, got, doc.Counts)
			}
		}
	}
}
