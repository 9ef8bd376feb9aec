package graphtsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

func TestRealAddressesAreAllServedFromStreets(t *testing.T) {
	rounds, _ := filepath.Glob(testenv.Shared(t, "bench", "rounds") + "/*-150.csv")
	if len(rounds) == 0 {
		t.Fatal("no rounds")
	}
	for _, round := range rounds {
		town := strings.TrimSuffix(filepath.Base(round), "-150.csv")
		t.Run(town, func(t *testing.T) {
			extracts, _ := filepath.Glob(testenv.Shared(t, "corpus", "osm") + "/" + town + ".osm*")
			m, err := graphtsp.LoadFile(t.Context(), extracts[0], graphtsp.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			data, err := os.ReadFile(round)
			if err != nil {
				t.Fatal(err)
			}
			list, err := stoplist.Read(formats.Source{Name: round, Data: data})
			if err != nil {
				t.Fatal(err)
			}
			s, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{List: list}, Search: graphtsp.Search{Gap: 1}})
			if err != nil || len(s.Tour.Stops) != len(list.Stops) {
				t.Fatalf("not all %d stops are served: %v", len(list.Stops), err)
			}
			for _, stop := range s.Tour.Stops {
				if stop.Node != graph.NoNode {
					continue
				}
				highway, _ := m.Graph().EdgeAttrs.Column("highway").Get(int(stop.Edge))
				tunnel, _ := m.Graph().EdgeAttrs.Column("tunnel").Get(int(stop.Edge))
				if strings.HasPrefix(highway, "motorway") || tunnel == "yes" {
					t.Errorf("stop %s lies on a %s with tunnel=%s", stop.ID, highway, tunnel)
				}
			}
		})
	}
}
