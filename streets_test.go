package graphtsp_test

import (
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
)

func TestStreetsAreReadFromTheSheetThatListsThem(t *testing.T) {
	var notes, ends graph.Table
	notes.Add("note", graph.String).Set(0, "for Monday")
	ends.Add("Source", graph.String).Set(0, "b")
	ends.Add("Target", graph.String).Set(0, "c")
	book, _ := workbook.Write(workbook.Table{Name: "notes", Columns: notes.Columns(), Rows: 1}, workbook.Table{Name: "round", Columns: ends.Columns(), Rows: 1})
	streets, err := load(t, "graph { a -- b -- c }").ReadStreets(t.Context(), formats.Source{Name: "streets.xlsx", Data: book})
	if err != nil || len(streets.Between) != 1 || streets.Between[0] != [2]string{"b", "c"} {
		t.Errorf("got %+v and %v, want the street from b to c", streets, err)
	}
}

func TestParallelStreetsAreEachCoveredAndATwoWayOneOnce(t *testing.T) {
	for _, test := range []struct {
		edges      string
		undirected bool
		streets    int
		cost       float64
	}{
		{"a -> b [cost=1]; b -> a [cost=2]; b -> c [cost=1]; c -> a [cost=1]", false, 3, 3},
		{"a -> b [cost=1]; a -> b [cost=5]; b -> a [cost=1]", false, 2, 6},
		{"a -> b [cost=1]; b -> a [cost=2]", true, 2, 3},
		{"a -> b [cost=1]; b -> a [cost=1]; b -> c [cost=1]; c -> a [cost=1]", true, 3, 3},
		{"edge [dir=both]; a -> b [cost=1]; a -> b [cost=2]; a -> a [cost=4]", false, 3, 7},
	} {
		request := graphtsp.Request{Streets: &graphtsp.Streets{All: true}, Travel: graphtsp.Travel{Undirected: test.undirected}}
		s, err := load(t, "digraph {"+test.edges+"}").Solve(t.Context(), request)
		if err != nil {
			t.Fatal(err)
		}
		if r := s.Report; r.Cost != test.cost || r.Streets.Count != test.streets {
			t.Errorf("%s has %d streets that cost %v, want %+v", test.edges, r.Streets.Count, r.Cost, test)
		}
	}
}

func TestTheSleepingGiantTrailsCostWhatWasPublished(t *testing.T) {
	m, err := graphtsp.LoadFile(t.Context(), testenv.Shared(t, "bench", "streets", "sleeping-giant.csv"), graphtsp.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for want, avoid := range map[float64]*graphtsp.Avoid{32.12: nil, 33.25: {Where: []string{"required=0"}}} {
		s, err := m.Solve(t.Context(), graphtsp.Request{Streets: &graphtsp.Streets{Where: "required"}, Travel: graphtsp.Travel{Undirected: true, Avoid: avoid}})
		if err != nil {
			t.Fatal(err)
		}
		if s.Report.Cost != want || s.Report.Status != graphtsp.Optimal {
			t.Errorf("the walk is %s at %v, want %v", s.Report.Status, s.Report.Cost, want)
		}
	}
}
