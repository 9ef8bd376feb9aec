package graphtsp_test

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// TestCorpus takes public files the whole way: it compares their counts with
// another tool's, solves a small tour, verifies the annotated file and strips it.
func TestCorpus(t *testing.T) {
	corpus := testenv.Shared(t, "corpus")
	rows, err := tsv.Read(filepath.Join(corpus, "SOURCES.tsv"))
	if err != nil || len(rows) == 0 {
		t.Fatalf("no corpus: %v", err)
	}
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			t.Parallel()
			data, err := unpack.File(t.Context(), filepath.Join(corpus, row["file"]))
			if err != nil {
				t.Fatal(err)
			}
			if strings.HasSuffix(row["file"], ".csv") || strings.HasSuffix(row["file"], "-stops.geojson") {
				list, err := stoplist.Read(formats.Source{Name: row["file"], Data: data})
				if err != nil || len(list.Stops) != int(row.Number("nodes")) {
					t.Fatalf("want %s stops: %v", row["nodes"], err)
				}
				return
			}
			// Without a name, only the content can tell the format.
			m, err := graphtsp.Load(t.Context(), "input", bytes.NewReader(data), graphtsp.LoadOptions{})
			if strings.Contains(row["oddities"], "hyperedges") && errors.Is(err, graphtsp.ErrInput) && strings.Contains(err.Error(), "hyperedge") {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			info := m.Info()
			checkCounts(t, row, info)
			checkRoundTrip(t, m, info, data)
		})
	}
}

func checkCounts(t *testing.T, row tsv.Row, info graphtsp.Info) {
	got := map[string]int{"nodes": info.Nodes, "edges": info.Edges}
	switch path.Dir(row["file"]) {
	case "osm":
		got = map[string]int{"nodes": info.Counts["osm_nodes"], "edges": info.Counts["ways"]}
	case "geojson":
		got = map[string]int{"nodes": info.Counts["points"], "edges": info.Counts["lines"]}
	}
	for name, count := range got {
		if first, _, _ := strings.Cut(row[name], "+"); first != "" && first != fmt.Sprint(count) {
			t.Errorf("%d %s, want %s", count, name, first)
		}
	}
}

func checkRoundTrip(t *testing.T, m *graphtsp.Map, info graphtsp.Info, original []byte) {
	req := graphtsp.Request{
		Stops:           graphtsp.Stops{Random: min(6, info.LargestStrongComponent)},
		Travel:          graphtsp.Travel{UnitCost: len(info.CostAttributes) == 0},
		SkipUnreachable: true,
	}
	if info.DefaultCost == "" && !req.Travel.UnitCost {
		req.Travel.Cost = info.CostAttributes[0]
	}
	solution, err := m.Solve(t.Context(), req)
	if err != nil {
		t.Fatal(err)
	}
	file, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	annotated := load(t, string(file.Data))
	if verdict, err := annotated.Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil || *verdict.Cost != solution.Report.Cost {
		t.Errorf("verdict %+v, want the cost %v: %v", verdict, solution.Report.Cost, err)
	}
	if stripped, err := annotated.Strip(); err != nil || !bytes.Equal(stripped.Data, original) {
		t.Errorf("strip does not give the file back: %v", err)
	}
}
