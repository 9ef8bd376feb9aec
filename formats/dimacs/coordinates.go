package dimacs

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

const (
	coordinatesExtension = ".co"
	// unitsPerDegree is the scale of the Challenge's road networks.
	unitsPerDegree = 1e6
)

// coordinates are the lines of a .co file.
type coordinates struct {
	given  bool
	src    formats.Source
	points []placed
	// declared is the number of nodes on the problem line, or 0.
	declared int
}

type placed struct {
	graph.Point
	number, offset int
}

func (c *coordinates) line(src formats.Source, at int, line string) error {
	c.given, c.src = true, src
	w, exact := words(line)
	if w[0][0] == 'c' {
		return nil
	}
	if w[0] == "p" && strings.EqualFold(w[1], "aux") {
		c.declared, _ = strconv.Atoi(line[strings.LastIndexAny(line, " \t")+1:])
		return nil
	}
	number, err := strconv.Atoi(w[1])
	x, okX := numeral.Parse(w[2])
	y, okY := numeral.Parse(w[3])
	if w[0] != "v" || !exact || err != nil || !okX || !okY {
		return src.Errorf(at, `coordinates are written "v NODE X Y"; is the file cut short?`)
	}
	c.points = append(c.points, placed{graph.Point{X: x, Y: y}, number, at})
	return nil
}

// locate places the nodes, unless the graph's own comments have done so with all their digits.
func (r *reader) locate(src formats.Source, doc *formats.Document) error {
	if r.g.Space != graph.NoSpace {
		return nil
	}
	if !r.points.given && src.Beside != nil {
		if err := r.points.readBeside(src); err != nil {
			return err
		}
	}
	if !r.points.given {
		return nil
	}
	if c := r.points; c.declared != 0 && c.declared != r.g.NumNodes() {
		doc.Warnings = append(doc.Warnings, fmt.Sprintf(
			"the coordinates in %s are ignored: they are for a graph of %d nodes, and this one has %d", c.src.Name, c.declared, r.g.NumNodes()))
		return nil
	}
	return r.points.place(r.g)
}

func (c *coordinates) readBeside(src formats.Source) error {
	beside, err := src.Beside(coordinatesExtension)
	if err != nil || beside == nil {
		return err
	}
	file, err := remarks.Open(*beside, comment)
	if err != nil {
		return err
	}
	c.given, c.src = true, file.Source
	for at, line := range remarks.Lines(file.Text) {
		if err := c.line(file.Source, at, line); err != nil {
			return err
		}
	}
	return nil
}

func (c *coordinates) place(g *graph.Graph) error {
	scale := 1.0
	g.Space = graph.Plane
	if c.inMillionthsOfDegrees() {
		g.Space, scale = graph.Geographic, unitsPerDegree
	}
	for _, p := range c.points {
		if p.number < 1 || p.number > g.NumNodes() {
			return c.src.Errorf(p.offset, "there is no node %d: the graph has %d; do these coordinates belong to another graph?", p.number, g.NumNodes())
		}
		g.SetPoint(graph.Node(p.number-1), graph.Point{X: p.X / scale, Y: p.Y / scale})
	}
	if g.NumNodes() > 0 && !g.Placed() {
		return c.src.Errorf(len(c.src.Data), "the coordinates end before each of the graph's %d nodes has its own; are they cut short, or those of another graph?", g.NumNodes())
	}
	return nil
}

// inMillionthsOfDegrees tells a road network from a generated grid, whose numbers are small.
func (c *coordinates) inMillionthsOfDegrees() bool {
	large := false
	for _, p := range c.points {
		if p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) || math.Abs(p.X) > 180*unitsPerDegree || math.Abs(p.Y) > 90*unitsPerDegree {
			return false
		}
		large = large || max(math.Abs(p.X), math.Abs(p.Y)) > unitsPerDegree
	}
	return large
}

// writeCoordinates renders the .co file of a graph in which every node has a position.
func writeCoordinates(g *graph.Graph) []byte {
	out := fmt.Appendf(nil, "p aux sp co %d\n", g.NumNodes())
	for v := range graph.Node(g.NumNodes()) {
		p, _ := g.Point(v)
		if g.Space == graph.Geographic {
			p = graph.Point{X: math.Round(p.X * unitsPerDegree), Y: math.Round(p.Y * unitsPerDegree)}
		}
		out = fmt.Appendf(out, "v %d %s %s\n", v+1, numeral.Plain(p.X), numeral.Plain(p.Y))
	}
	return out
}
