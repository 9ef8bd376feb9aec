package itinerary

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// The edge attributes that tell distances and times, best first.
var (
	LengthNames = []string{"length_m", "length", "distance"}
	TimeNames   = []string{"time", "travel_time", "cost_s"}
)

// Meter reads distances, times and names off a graph's edges.
type Meter struct {
	Graph *graph.Graph
	// ToScale says that the graph is a map, and no diagram.
	ToScale bool

	lengths, times, name, ref *graph.Column
}

// NewMeter picks the attributes to read. A map that has the shapes of its roads is measured along them.
func NewMeter(g *graph.Graph) Meter {
	m := Meter{Graph: g, name: g.EdgeAttrs.Column("name"), ref: g.EdgeAttrs.Column("ref")}
	m.ToScale = g.Space == graph.Geographic || (g.Space == graph.Plane && g.CRS != "")
	if !m.ToScale || g.Bends == nil {
		m.lengths = firstColumn(g, LengthNames)
	}
	m.times = firstColumn(g, TimeNames)
	return m
}

func firstColumn(g *graph.Graph, names []string) *graph.Column {
	for _, name := range names {
		if c := g.EdgeAttrs.Column(name); c.Count() > 0 {
			return c
		}
	}
	return nil
}

// MeasuresShapes reports whether distances are those of the lines, and no attribute's.
func (m Meter) MeasuresShapes() bool { return m.lengths == nil }

// Step measures one step, and reports which of its figures are known.
func (m Meter) Step(s graph.Step) (t Travel, hasDistance, hasTime bool) { return m.stepIn(nil, s) }

// stepIn puts the line in a buffer.
func (m Meter) stepIn(buffer []graph.Point, s graph.Step) (t Travel, hasDistance, hasTime bool) {
	t.Line = m.Graph.AppendStep(buffer[:0], s)
	t.Seconds, hasTime = Share(m.times, s)
	t.Distance, hasDistance = Share(m.lengths, s)
	if !hasDistance && m.ToScale {
		t.Distance, hasDistance = m.Graph.Space.Length(t.Line), len(t.Line) > 0
	}
	return t, hasDistance, hasTime
}

// Share returns a step's part of its edge's value.
func Share(c *graph.Column, s graph.Step) (float64, bool) {
	if units, decimals := c.Scaled(); units != nil {
		return float64(units(int(s.Dart.Edge()))) / math.Pow10(decimals) * (s.To - s.From), true
	}
	text, ok := c.Get(int(s.Dart.Edge()))
	if !ok {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		return 0, false
	}
	return value * (s.To - s.From), true
}

// Name returns an edge's name, or "".
func (m Meter) Name(e graph.Edge) string { return Text(m.name, e) }

// Ref returns an edge's road number, or "".
func (m Meter) Ref(e graph.Edge) string { return Text(m.ref, e) }

// Street returns an edge's name, or else its road number, or "".
func (m Meter) Street(e graph.Edge) string { return cmp.Or(m.Name(e), m.Ref(e)) }

const quoted = `'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`

var (
	// list matches Python's or JSON's spelling of several values, such as ['A Street', "B's Lane"], which OSMnx gives a merged edge.
	list     = pattern.Lazy(`^\[\s*(?:(?:` + quoted + `|nan|None|null)\s*,?\s*)*\]$`)
	listItem = pattern.Lazy(quoted)
)

// Text returns an edge's value as people write it, with " / " between several.
func Text(c *graph.Column, e graph.Edge) string {
	value, _ := c.Get(int(e))
	value = strings.TrimSpace(value)
	if !strings.HasPrefix(value, "[") || !list().MatchString(value) {
		return value
	}
	items := listItem().FindAllString(value, -1)
	for i, item := range items {
		items[i] = unquote(item)
	}
	return strings.Join(slices.Compact(items), " / ")
}

func unquote(item string) string {
	inner := item[1 : len(item)-1]
	plain, err := strconv.Unquote(`"` + strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `\"`, `\"`, `\/`, `/`, `"`, `\"`).Replace(inner) + `"`)
	if err != nil {
		return inner
	}
	return plain
}
