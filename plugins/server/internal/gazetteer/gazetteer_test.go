package gazetteer

import (
	"fmt"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

func TestFind(t *testing.T) {
	x := New(graph.Geographic, []Place{
		{Label: "Äulestraße 12"}, {Label: "Äulestraße 1"}, {Label: "Äulestraße"}, {Label: "St. Mary's Road"},
		{Label: "High Street", Street: true, At: graph.Point{X: 1}}, {Label: "High Street", Street: true, At: graph.Point{X: 0.01}}, {Label: "High Street", Street: true, At: graph.Point{X: 0.02}},
	})
	for query, want := range map[string]string{
		"AULESTRASSE": "[Äulestraße@0 Äulestraße 12@0 Äulestraße 1@0]",
		"1, äule":     "[Äulestraße 1@0 Äulestraße 12@0]",
		"st marys":    "[St. Mary's Road@0]",
		"high st":     "[High Street@0.01 High Street@1]",
		"99 st marys": "[St. Mary's Road@0]",
		"high road":   "[]",
		" , ":         "[]",
	} {
		var got []string
		for _, p := range x.Find(query, graph.Point{}, 5) {
			got = append(got, fmt.Sprint(p.Label, "@", p.At.X))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%q: got %v, want %s", query, got, want)
		}
	}
}
