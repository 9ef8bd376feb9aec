package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/graphtsp/graphtsp"
)

// stageText lists stages, each under its heading.
type stageText struct{ strings.Builder }

func (t *stageText) stage(heading string) { fmt.Fprintf(&t.Builder, "\n%s\n", heading) }

func (t *stageText) line(name, format string, args ...any) {
	fmt.Fprintf(&t.Builder, "  %-22s %s\n", name, fmt.Sprintf(format, args...))
}

func (t *stageText) ifCounted(name string, n *int) {
	if n != nil {
		t.line(name, "%d", *n)
	}
}

func explainText(r graphtsp.ExplainReport) string {
	t, k := &stageText{}, len(r.Order)
	fmt.Fprintf(&t.Builder, "%s tour of k = %d stops: cost %s\n", r.Status, k, brief(r.Cost))
	t.stage("Normal form")
	t.line("edges kept", "%d", r.NormalForm.EdgesKept)
	t.line("vertices, arcs", "%d, %d", r.NormalForm.Vertices, r.NormalForm.Arcs)
	t.stage("Canonical instance")
	t.line("paths", "%d", r.Canonical.Paths)
	t.line("widest bunch", "%d", r.Canonical.WidestBunch)
	t.ifCounted("crossings", r.Canonical.Crossings)
	t.line("vertices in full", "%d", r.Canonical.Vertices)
	t.stage("Cactuslike tour")
	t.line("crossings", "%d, from %d in %s", r.Cactus.Crossings, r.Cactus.CrossingsBefore, count(r.Cactus.Steps, "step"))
	t.stage("Pieces")
	t.line("pieces", "%d, against 27k = %d", r.Pieces.Count, r.Pieces.Bound)
	t.line("twisted pairs", "%d", r.Pieces.TwistedPairs)
	t.ifCounted("candidates", r.Pieces.Candidates)
	d := r.Decomposition
	t.stage("Good decomposition")
	t.line("vertices, edges of H×", "%d, %d", d.Vertices, d.Edges)
	t.line("width", "%d = %.2f √k, against the proof's %d", d.Width, float64(d.Width)/math.Sqrt(float64(k)), d.TheoremWidth)
	t.line("most for one noose", "%s of the tour, %s touched", count(d.MostRuns, "run"), count(d.MostTouched, "piece"))
	t.stage("Noose family of D alone")
	for _, row := range r.Family.Lengths {
		t.line(fmt.Sprint("length ", row.NooseLength), "%d sets, with %d of the %s", row.Sets, row.Sections, count(d.Sections, "section"))
	}
	t.line("all 2^k sets", "from length %d", r.Family.CompleteAt)
	t.programs(r)
	return t.String()
}

func (t *stageText) programs(r graphtsp.ExplainReport) {
	if len(r.Published) > 0 {
		t.stage("Dynamic program, as published")
	}
	for _, run := range r.Published {
		t.line(fmt.Sprint("length ", run.NooseLength), "%s, cost %s", count(int(run.States), "state"), brief(run.Cost))
	}
	t.stage("Dynamic program, bounded")
	if b := r.Bounded; b.States == 0 && b.ClosedBy != "" {
		t.line("not needed", "the bounds alone prove the tour")
	} else {
		t.line("paths kept", "%d of %d", b.PathsKept, r.Canonical.Paths)
		t.line("width, states", "%d, %d", b.Width, b.States)
	}
}
