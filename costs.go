package graphtsp

import (
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// lengthAttr is the cost that a geographic map can work out from its coordinates.
const lengthAttr = "length"

// costs reads the costs that n.travel asks for, and fills in the attribute's name.
func (m *Map) costs(n *network) (*exact.Costs, error) {
	g, name := m.doc.Graph, n.travel.Cost
	switch {
	case n.travel.UnitCost && name != "":
		return nil, fault.New(ErrUsage, "Travel.Cost and Travel.UnitCost exclude each other")
	case n.travel.UnitCost || g.NumEdges() == 0:
		return exact.UnitCosts(g), nil
	case name == "":
		var lacking string
		if n.travel.Cost, lacking = m.defaultCost(); n.travel.Cost == "" {
			return nil, m.noCost(lacking)
		}
		if m.doc.CostWarning != "" {
			n.warnings = append(n.warnings, m.doc.CostWarning)
		}
		if lacking != "" {
			n.warnings = append(n.warnings, fmt.Sprintf("not every edge has %q, so the cost is %q", lacking, n.travel.Cost))
		}
	case g.EdgeAttrs.Column(name).Count() == 0 && name == lengthAttr && m.measurable():
		return exact.LengthCosts(g)
	case g.EdgeAttrs.Column(name).Count() == 0:
		return nil, fault.At(m.source.Name, 0, "no edge has the attribute %q; %s", name, m.costAdvice())
	}
	return exact.ReadCosts(g, n.travel.Cost)
}

// measurable reports whether lengths in metres follow from the coordinates.
func (m *Map) measurable() bool { return m.doc.Graph.Space == graph.Geographic && m.doc.Graph.Placed() }

// defaultCost returns the first usual name that every edge has, and the first before it that only some have.
func (m *Map) defaultCost() (complete, lacking string) {
	names := m.doc.Costs
	if names == nil {
		names = usual.Costs
	}
	for _, name := range names {
		switch {
		case m.doc.Graph.EdgeAttrs.Column(name).Count() == 0:
		case m.firstWithout(name) == graph.NoEdge:
			return name, lacking
		case lacking == "":
			lacking = name
		}
	}
	return "", lacking
}

// firstWithout returns the first edge that may be travelled and lacks an attribute.
func (m *Map) firstWithout(name string) graph.Edge {
	g := m.doc.Graph
	column := g.EdgeAttrs.Column(name)
	for e := graph.Edge(0); column.Count() < g.NumEdges() && int(e) < g.NumEdges(); e++ {
		if _, ok := column.Get(int(e)); !ok && g.Direction(e) != 0 {
			return e
		}
	}
	return graph.NoEdge
}

func (m *Map) noCost(lacking string) error {
	if lacking == "" {
		return fault.At(m.source.Name, 0, "the edges have no attribute that is a cost by default; %s", m.costAdvice())
	}
	g, e := m.doc.Graph, m.firstWithout(lacking)
	source, target := g.Ends(e)
	return fault.At(m.source.Name, m.edgeLine(e), "the edge from %q to %q has no %q, though %d others do; give it one, or %s",
		g.ID(source), g.ID(target), lacking, g.EdgeAttrs.Column(lacking).Count(), m.costAdvice())
}

func (m *Map) costAdvice() string {
	if names := m.costCandidates(); len(names) > 0 {
		return fmt.Sprintf("choose one with Travel.Cost (every edge has a number for: %s), or count edges with Travel.UnitCost", strings.Join(names, ", "))
	}
	return "count edges with Travel.UnitCost, since no attribute is a number on every edge"
}

// costCandidates lists the values of --cost that would work.
func (m *Map) costCandidates() []string {
	g, names := m.doc.Graph, []string{}
	for _, column := range g.EdgeAttrs.Columns() {
		if column.Count() == 0 || m.firstWithout(column.Name) != graph.NoEdge {
			continue
		}
		if _, err := exact.ReadCosts(g, column.Name); err == nil {
			names = append(names, column.Name)
		}
	}
	if g.EdgeAttrs.Column(lengthAttr).Count() == 0 && m.measurable() {
		names = append(names, lengthAttr)
	}
	return names
}
