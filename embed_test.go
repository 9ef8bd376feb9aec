package graphtsp_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

func TestOnlyOneBenchmarkNetworkIsPlanar(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "bench", "graphs"), "*.gz"))
	if len(paths) == 0 {
		t.Fatal("no graphs")
	}
	for _, path := range paths {
		m, err := graphtsp.LoadFile(t.Context(), path, graphtsp.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		e, err := m.Embed(t.Context(), graphtsp.EmbedOptions{Crossings: true})
		if err != nil {
			t.Fatal(err)
		}
		if want := strings.Contains(path, "liechtenstein"); e.Report.Planar != want {
			t.Fatalf("%s: planar is %v", path, e.Report.Planar)
		}
		if e.Report.Planar {
			checkConversionsOf(t, e)
		} else if err := e.Obstruction.Verify(m.Graph()); err != nil || len(*e.Report.Crossings) == 0 {
			t.Errorf("%s: %d crossings, and its obstruction: %v", path, len(*e.Report.Crossings), err)
		}
	}
}

func checkConversionsOf(t *testing.T, e *graphtsp.Embedding) {
	for _, format := range []string{"graphml", "dot", "geojson"} {
		file, err := e.Annotated(t.Context(), graphtsp.WriteOptions{Format: format})
		if err != nil {
			t.Fatal(err)
		}
		m, err := graphtsp.Load(t.Context(), format, bytes.NewReader(file.Data), graphtsp.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		checked, err := m.Embed(t.Context(), graphtsp.EmbedOptions{Check: true})
		if err != nil || checked.Report.Source != "annotation" || checked.Report.Faces != e.Report.Faces {
			t.Errorf("%s: the embedding does not read back: %v", format, err)
		}
	}
}
