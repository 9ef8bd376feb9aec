// Package costs chooses the edge attribute that is a map's cost, and says why none is.
package costs

import (
	"errors"
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// lengthAttr is the cost that a geographic map can work out from its coordinates.
const lengthAttr = "length"

// Map is a file that was read, with the name that messages give it.
type Map struct {
	*formats.Document
	File string
}

// Chosen is what each edge costs.
type Chosen struct {
	*exact.Costs
	// Attribute is empty when edges are counted.
	Attribute string
	Warnings  []string
}

// Choose reads the costs from an attribute, or from the default one if that is empty. With unit each edge costs 1.
func (m Map) Choose(attribute string, unit bool) (Chosen, error) {
	c, err := m.choose(attribute, unit)
	var onEdge *exact.CostError
	if errors.As(err, &onEdge) {
		err = fault.At(m.File, m.lineOf(onEdge.Edge), "%s; a cost must be a number, 0 or more", onEdge.Cause)
	}
	return c, err
}

func (m Map) choose(attribute string, unit bool) (c Chosen, err error) {
	g := m.Graph
	c.Attribute = attribute
	switch {
	case unit && attribute != "":
		err = fault.New(fault.ErrUsage, "Travel.Cost and Travel.UnitCost exclude each other")
	case unit || g.NumEdges() == 0:
		c.Costs = exact.UnitCosts(g)
	case attribute == "":
		return m.chooseDefault()
	case g.EdgeAttrs.Column(attribute).Count() > 0:
		c.Costs, err = exact.ReadCosts(g, attribute)
	case attribute == lengthAttr && m.measurable():
		c.Costs, err = exact.LengthCosts(g)
	default:
		err = fault.At(m.File, 0, "no edge has the attribute %q; %s", attribute, m.advice())
	}
	return c, err
}

func (m Map) chooseDefault() (c Chosen, err error) {
	attribute, lacking := m.Default()
	if attribute == "" {
		return c, m.noCost(lacking)
	}
	c.Attribute = attribute
	if m.CostWarning != "" {
		c.Warnings = append(c.Warnings, m.CostWarning)
	}
	if lacking != "" {
		c.Warnings = append(c.Warnings, fmt.Sprintf("not every edge has %q, so the cost is %q", lacking, attribute))
	}
	c.Costs, err = exact.ReadCosts(m.Graph, attribute)
	return c, err
}

// measurable reports whether lengths in metres follow from the coordinates.
func (m Map) measurable() bool { return m.Graph.Space == graph.Geographic && m.Graph.Placed() }

// Default returns the first usual name that every edge has, and the first before it that only some have.
func (m Map) Default() (complete, lacking string) {
	names := m.Costs
	if names == nil {
		names = usual.Costs
	}
	for _, name := range names {
		switch {
		case m.Graph.EdgeAttrs.Column(name).Count() == 0:
		case m.firstWithout(name) == graph.NoEdge:
			return name, lacking
		case lacking == "":
			lacking = name
		}
	}
	return "", lacking
}

// firstWithout returns the first edge that may be travelled and lacks an attribute.
func (m Map) firstWithout(name string) graph.Edge {
	g := m.Graph
	column := g.EdgeAttrs.Column(name)
	for e := graph.Edge(0); column.Count() < g.NumEdges() && int(e) < g.NumEdges(); e++ {
		if _, ok := column.Get(int(e)); !ok && g.Direction(e) != 0 {
			return e
		}
	}
	return graph.NoEdge
}

func (m Map) lineOf(e graph.Edge) int {
	if m.EdgeLine == nil {
		return 0
	}
	return m.EdgeLine(e)
}

func (m Map) noCost(lacking string) error {
	if lacking == "" {
		return fault.At(m.File, 0, "the edges have no attribute that is a cost by default; %s", m.advice())
	}
	g, e := m.Graph, m.firstWithout(lacking)
	source, target := g.Ends(e)
	return fault.At(m.File, m.lineOf(e), "the edge from %q to %q has no %q, though %d others do; give it one, or %s",
		g.ID(source), g.ID(target), lacking, g.EdgeAttrs.Column(lacking).Count(), m.advice())
}

func (m Map) advice() string {
	names := m.Candidates()
	if len(names) == 0 {
		return "count edges with Travel.UnitCost, since no attribute is a number on every edge"
	}
	return fmt.Sprintf("choose one with Travel.Cost (every edge has a number for: %s), or count edges with Travel.UnitCost", strings.Join(names, ", "))
}

// Candidates lists the attributes that would serve as the cost.
func (m Map) Candidates() []string {
	g, names := m.Graph, []string{}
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
