package tourfile

import (
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
)

// passes has a line for each part of a walk that serves streets, and for each deadhead between.
func (t *tour) passes() *table {
	tb := &table{name: "passes"}
	for i, pass := range t.Passes() {
		r := t.addRow(tb, pass.Line)
		r.count("order", i+1)
		tb.Add("serves", graph.Bool).Set(i, strconv.FormatBool(pass.Serves))
		r.measures("", pass.Travel)
	}
	return tb
}

// uncovered has a line for each street that no walk can cover.
func (t *tour) uncovered() *table {
	tb := &table{name: "uncovered"}
	for _, e := range t.Uncovered() {
		r := t.addRow(tb, t.Graph.AppendLine(nil, e.Dart()))
		r.count("edge", int(e))
		r.text("from", t.Graph.ID(t.Graph.Tail(e.Dart())))
		r.text("to", t.Graph.ID(t.Graph.Head(e.Dart())))
		r.text("streets", t.Meter.Street(e))
	}
	return tb
}
