package formats_test

import (
	"errors"
	"path"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/formattest"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// refusals gives the reason for each public file that cannot be read.
var refusals = map[string]string{"graphml/primer-hyperedges.graphml": "hyperedges"}

// mostEdgesAnnotated spares the largest TSPLIB matrices a slow check that the smaller ones make too.
const mostEdgesAnnotated = 50_000

// TestCorpus reads each public file, and compares it with what an independent tool counted.
func TestCorpus(t *testing.T) {
	for _, row := range must(tsv.Read(testenv.Shared(t, "corpus", "SOURCES.tsv")))(t) {
		t.Run(row["file"], func(t *testing.T) {
			t.Parallel()
			data := must(unpack.File(t.Context(), testenv.Shared(t, "corpus", row["file"])))(t)
			src := formats.Source{Name: row["file"], Data: data}
			if path.Ext(src.Name) == ".csv" || strings.HasSuffix(src.Name, "-stops.geojson") {
				checkCount(t, "stops", []int{len(must(stoplist.Read(src))(t).Stops)}, row["nodes"])
				return
			}
			format, known := graphtsp.Formats().Detect(data)
			if !known {
				t.Fatal("its content is not recognised")
			}
			checkFile(t, format, src, row)
		})
	}
}

func checkFile(t *testing.T, format formats.Format, src formats.Source, row tsv.Row) {
	var nodes, edges []int
	for number, graphs := 0, 1; number < graphs; number++ {
		doc, err := format.Read(t.Context(), src, formats.ReadOptions{Graph: number})
		if reason, refused := refusals[src.Name]; refused {
			if !errors.Is(err, graphtsp.ErrInput) || !strings.Contains(err.Error(), reason) {
				t.Errorf("got %v, want a refusal that names %s", err, reason)
			}
			return
		}
		n, m := counts(must(doc, err)(t), path.Dir(src.Name))
		nodes, edges, graphs = append(nodes, n), append(edges, m), doc.Graphs
	}
	checkCount(t, "nodes", nodes, row["nodes"])
	checkCount(t, "edges", edges, row["edges"])
	if path.Dir(src.Name) == "osm" {
		checkTourStrips(t, src)
	} else if edges[0] <= mostEdgesAnnotated {
		formattest.Annotates(t, format, string(src.Data))
	}
}

// counts returns what the independent tool counted in a folder's files.
func counts(doc *formats.Document, folder string) (nodes, edges int) {
	switch folder {
	case "osm":
		return doc.Counts["osm_nodes"], doc.Counts["ways"]
	case "geojson":
		return doc.Counts["points"], doc.Counts["lines"]
	}
	return doc.Graph.NumNodes(), doc.Graph.NumEdges()
}

// checkCount compares with a cell such as "7", or "2+2" for a file of two graphs.
func checkCount(t *testing.T, what string, counted []int, want string) {
	var parts []string
	for _, count := range counted {
		parts = append(parts, strconv.Itoa(count))
	}
	if got := strings.Join(parts, "+"); got != want && want != "" {
		t.Errorf("%s %s, want %s", got, what, want)
	}
}

// checkTourStrips annotates with a real tour, which OpenStreetMap's route relation needs.
func checkTourStrips(t *testing.T, src formats.Source) {
	m := load(t, &graphtsp.File{Data: src.Data})
	solution := must(m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{Random: 3}, SkipUnreachable: true}))(t)
	annotated := must(solution.Annotated(t.Context(), graphtsp.WriteOptions{}))(t)
	if got := must(load(t, annotated).Strip())(t).Data; string(got) != string(src.Data) || len(annotated.Data) <= len(got) {
		t.Errorf("stripping did not restore the file\n%s", formattest.Difference(string(got), string(src.Data)))
	}
}
