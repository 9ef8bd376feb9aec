package dot

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/render/page"
)

// Sizes on the map, in points.
const (
	arrowSpacing  = 55.0
	pointsPerInch = 72
)

// style makes the tour, or an obstruction to planarity, stand out.
func (a *annotator) style(notes *formats.Annotations) {
	bold := []pair{{"color", page.TourColour}, {"penwidth", "3"}}
	if a.page != nil {
		bold = append(bold, pair{"style", "solid"})
	}
	for e := range a.edges {
		_, used := notes.Edges.Column(formats.StepsAttr).Get(int(e))
		if _, obstructs := notes.Edges.Column(formats.ObstructionAttr).Get(int(e)); used || obstructs {
			a.edges[e] = append(a.edges[e], bold...)
		}
		if _, serves := notes.Edges.Column(formats.ServesAttr).Get(int(e)); used && !serves && notes.Edges.Column(formats.ServesAttr) != nil {
			a.edges[e][len(a.edges[e])-len(bold)] = pair{"color", page.DeadheadColour}
		}
	}
	if a.page != nil && notes.Tour != nil {
		m := tourMap{annotator: a, tour: notes.Tour, radius: stopRadius(len(notes.Tour.Stops))}
		m.numberStops()
		m.pointTheWay(m.fadeUnusedParts())
		return
	}
	for row, place := range notes.Nodes.Column(formats.StopAttr).All() {
		v := graph.Node(row)
		a.nodes[v] = append(a.nodes[v], pair{"color", page.TourColour}, pair{"penwidth", "2"})
		if _, taken := a.g.NodeAttrs.Column("xlabel").Get(row); !taken {
			a.nodes[v] = append(a.nodes[v], pair{"xlabel", "stop " + a.escape(place)})
		}
	}
}

// tourMap draws a tour on a map of our own writing.
type tourMap struct {
	*annotator
	tour   *graph.Tour
	radius float64 // of a stop's disc
}

func stopRadius(stops int) float64 {
	if stops > 200 {
		return 7
	}
	return 11
}

func number(x float64) string { return string(page.AppendNumber(nil, x)) }

// numberStops draws each stop as a disc with its number. One inside an edge gets a node of its own.
func (m tourMap) numberStops() {
	numbered := map[graph.Node]bool{}
	for i, stop := range m.tour.Stops {
		label, fill := strconv.Itoa(i+1), page.StopColour
		if i == 0 {
			fill = page.StartColour
		}
		pairs := []pair{
			{"shape", "circle"}, {"style", "filled"}, {"fixedsize", "shape"}, {"width", number(2 * m.radius / pointsPerInch)},
			{"color", "white"}, {"fillcolor", fill}, {"fontcolor", "white"}, {"fontname", "Helvetica-Bold"},
			{"fontsize", number(m.radius * min(1.1, 2.7/float64(len(label))))}, {"label", label},
		}
		if stop.Node == graph.NoNode {
			at, _ := m.page.StopPoint(stop)
			m.addStatement(quote(m.unusedID("stop "+label)), append(pairs, pair{"pos", string(page.AppendPoint(nil, at))}))
		} else if !numbered[stop.Node] {
			numbered[stop.Node] = true
			m.nodes[stop.Node] = append(m.nodes[stop.Node], pairs...)
		}
	}
}

func (m tourMap) unusedID(id string) string {
	for {
		if _, taken := m.g.Lookup(id); !taken {
			return id
		}
		id += "'"
	}
}

// stretch is a part of an edge, in fractions of its length from the source.
type stretch struct{ from, to float64 }

// fadeUnusedParts colours only what the tour travels of an edge on which it starts, ends or turns round.
// It returns those edges.
func (m tourMap) fadeUnusedParts() map[graph.Edge]bool {
	faded := map[graph.Edge]bool{}
	used := map[graph.Edge][]stretch{}
	for _, leg := range m.tour.Legs {
		for _, step := range leg.Steps {
			s := stretch{step.From, step.To}
			if step.Dart.Reversed() {
				s = stretch{1 - step.To, 1 - step.From}
			}
			used[step.Dart.Edge()] = append(used[step.Dart.Edge()], s)
		}
	}
	for e, stretches := range used {
		if colours, partial := colourList(stretches); partial {
			m.setEdge(e, pair{"color", colours}, pair{"pos", evenSpline(m.page.AppendLine(nil, e.Dart()))})
			faded[e] = true
		}
	}
	return faded
}

// colourList spells the colours along an edge, in thousandths of its length.
func colourList(used []stretch) (colours string, partial bool) {
	const whole = 1000
	slices.SortFunc(used, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	done := 0
	paint := func(colour string, to int) {
		if to > done {
			colours += fmt.Sprintf("%s;%g:", colour, float64(to-done)/whole)
			partial = partial || colour != page.TourColour
			done = to
		}
	}
	for _, s := range used {
		paint(unusedColour, int(s.from*whole))
		paint(page.TourColour, int(s.to*whole+0.5))
	}
	paint(unusedColour, whole)
	return colours[:len(colours)-1], partial
}

func (m tourMap) setEdge(e graph.Edge, pairs ...pair) {
	for _, a := range pairs {
		m.edges[e] = append(slices.DeleteFunc(m.edges[e], func(old pair) bool { return old.name == a.name }), a)
	}
}

// pointTheWay puts arrowheads at the ends of edges, spaced so that they do not hide the line.
func (m tourMap) pointTheWay(partial map[graph.Edge]bool) {
	heads := map[graph.Edge]arrowheads{}
	since := arrowSpacing
	for _, leg := range m.tour.Legs {
		for _, step := range leg.Steps {
			length := graph.Plane.Length(m.page.AppendLine(nil, step.Dart))
			since += length * (step.To - step.From)
			head := arrowhead{length: tourArrow}
			if m.nodes[m.g.Head(step.Dart)] != nil {
				head.gap = m.radius
			}
			if since < arrowSpacing || step.To < 1 || partial[step.Dart.Edge()] || length < head.gap+head.length/2 {
				continue
			}
			ends := heads[step.Dart.Edge()]
			ends[step.Dart&1] = head
			heads[step.Dart.Edge()], since = ends, 0
		}
	}
	for e, ends := range heads {
		m.setEdge(e, pair{"pos", spline(m.page.AppendLine(nil, e.Dart()), ends)}, pair{"arrowsize", number(tourArrow / plainArrow)})
		for side, name := range []string{"arrowhead", "arrowtail"} {
			if ends[side].length > 0 {
				m.setEdge(e, pair{name, "normal"})
			}
		}
	}
}
