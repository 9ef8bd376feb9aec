package record

import (
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// The annotations beside those that formats name.
const (
	versionAttr    = formats.Prefix + "version"
	statusAttr     = formats.Prefix + "status"
	costAttr       = formats.Prefix + "cost"
	lowerBoundAttr = formats.Prefix + "lower_bound"
	resolutionAttr = formats.Prefix + "resolution"
	costNameAttr   = formats.Prefix + "cost_attribute"
	tourAttr       = formats.Prefix + "tour"           // closed or open
	rulesAttr      = formats.Prefix + "rules"          // Rules
	arrivalsAttr   = formats.Prefix + "arrivals"       // Walk.Arrivals
	stopsAttr      = formats.Prefix + "stops"          // the places of the stops inside an edge, or of several on a node
	fractionsAttr  = formats.Prefix + "stop_fractions" // where an edge's stops lie
	idsAttr        = formats.Prefix + "stop_ids"       // in visiting order, unless each is its node's
	askedAttr      = formats.Prefix + "stop_positions" // in visiting order: as they were given, or [] for a stop by id
	spansAttr      = formats.Prefix + "spans"          // on an edge, if a step needs one: a span for each step
)

// Claim is what a stored tour says of itself.
type Claim struct {
	Status           string
	Cost, LowerBound float64
	// Resolution is 0 unless the bound is for costs that were rounded down to multiples of it.
	Resolution    float64
	CostAttribute string
	Rules         Rules
}

// Encode describes a tour of g as annotations.
func Encode(g *graph.Graph, t *graph.Tour, claim Claim) *formats.Annotations {
	w, a := Flatten(t), &formats.Annotations{Tour: t}
	set := func(name string, typ graph.Type, value string) { a.Graph.Add(name, typ).Set(0, value) }
	set(statusAttr, graph.String, claim.Status)
	set(costAttr, graph.Float, Number(claim.Cost))
	set(lowerBoundAttr, graph.Float, Number(claim.LowerBound))
	if claim.Resolution > 0 {
		set(resolutionAttr, graph.Float, Number(claim.Resolution))
	}
	if claim.CostAttribute != "" {
		set(costNameAttr, graph.String, claim.CostAttribute)
	}
	if t.Closed {
		set(tourAttr, graph.String, "closed")
	} else {
		set(tourAttr, graph.String, "open")
	}
	set(arrivalsAttr, graph.JSON, list(w.Arrivals, strconv.Itoa))
	if claim.Rules != (Rules{}) {
		set(rulesAttr, graph.JSON, marshal(claim.Rules))
	}
	set(versionAttr, graph.Int, strconv.Itoa(VersionFor(claim.Rules)))
	encodeSteps(g, w.Steps, &a.Edges)
	encodeStops(g, w.Stops, a)
	encodeAsked(w.Stops, a)
	if t.Coverage != nil {
		encodeCoverage(w, t.Coverage, &a.Edges)
	}
	encodeSchedule(t, a)
	return a
}

func encodeSteps(g *graph.Graph, steps []graph.Step, edges *graph.Table) {
	uses := map[graph.Edge][]int{}
	for i, s := range steps {
		uses[s.Dart.Edge()] = append(uses[s.Dart.Edge()], i)
	}
	for i, s := range steps {
		e := s.Dart.Edge()
		if uses[e][0] == i {
			edges.Add(formats.StepsAttr, graph.JSON).Set(int(e), list(uses[e], fromOne))
		}
		if NeedsSpan(g, s) {
			edges.Add(spansAttr, graph.JSON).Set(int(e), list(uses[e], func(i int) string {
				from, to := Span(steps[i])
				return list([]float64{from, to}, Number)
			}))
		}
	}
}

// encodeStops puts only numbers on nodes and edges, since OSMnx saves any other list there in Python's spelling.
func encodeStops(g *graph.Graph, stops []graph.Stop, a *formats.Annotations) {
	onNode, onEdge := map[graph.Node][]int{}, map[graph.Edge][]int{}
	for i, s := range stops {
		if s.Node == graph.NoNode {
			onEdge[s.Edge] = append(onEdge[s.Edge], i)
		} else {
			onNode[s.Node] = append(onNode[s.Node], i)
		}
	}
	for v, here := range onNode {
		a.Nodes.Add(formats.StopAttr, graph.Int).Set(int(v), fromOne(here[0]))
		if len(here) > 1 {
			a.Nodes.Add(stopsAttr, graph.JSON).Set(int(v), list(here, fromOne))
		}
	}
	for e, here := range onEdge {
		a.Edges.Add(stopsAttr, graph.JSON).Set(int(e), list(here, fromOne))
		a.Edges.Add(fractionsAttr, graph.JSON).Set(int(e), list(here, func(i int) string { return Number(stops[i].Fraction) }))
	}
	if slices.ContainsFunc(stops, func(s graph.Stop) bool { return s.Node == graph.NoNode || s.ID != g.ID(s.Node) }) {
		a.Graph.Add(idsAttr, graph.JSON).Set(0, list(stops, func(s graph.Stop) string { return marshal(s.ID) }))
	}
}

func encodeAsked(stops []graph.Stop, a *formats.Annotations) {
	if !slices.ContainsFunc(stops, func(s graph.Stop) bool { return s.Asked != nil }) {
		return
	}
	a.Graph.Add(askedAttr, graph.JSON).Set(0, list(stops, func(s graph.Stop) string {
		if s.Asked == nil {
			return "[]"
		}
		return list([]float64{s.Asked.X, s.Asked.Y}, Number)
	}))
}

func fromOne(index int) string { return strconv.Itoa(index + 1) }

// Number spells a value as JSON does: in full, with an exponent only when it is huge or tiny.
func Number(value float64) string {
	if value != 0 && (value < 1e-6 || value >= 1e21) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func list[T any](items []T, spell func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = spell(item)
	}
	return "[" + strings.Join(words, ", ") + "]"
}

func marshal[T string | Rules](value T) string {
	text, _ := json.MarshalWithOption(value, json.DisableHTMLEscape()) // Text and finite numbers always marshal.
	return string(text)
}
