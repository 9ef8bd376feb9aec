package graphical

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

// proofNode is a node of the search as a proof needs it.
type proofNode struct {
	// layout is set at the root.
	layout *walkcuts.Layout
	// row is the decision that led here, if that was a row.
	row *walkcuts.Cut
	// fixings each closed some edges, in this order.
	fixings []duals
	// best gave the bound lower, which is 0 if an earlier node's bound stayed.
	best  duals
	lower graph.Cost
	apart []int32
	parts []*proofNode
}

type proofWriter struct {
	file *prooffile.Walk
	*walk.Reduced
	layout  *walkcuts.Layout
	placeOf map[*walkcuts.Cut]int64
}

func writeProof(p covering.Problem, g *walk.Reduced, tree *proofNode, res Result) *prooffile.Walk {
	w := &proofWriter{Reduced: g, layout: tree.layout, placeOf: map[*walkcuts.Cut]int64{}, file: &prooffile.Walk{
		Format: prooffile.Format, Version: prooffile.WalkVersion, Size: [3]int{p.Nodes, len(p.Arcs), len(p.Required)},
		Reductions: g.Steps, Unit: int64(res.Unit), Bound: int64((res.Lower - g.Offset) / res.Unit),
	}}
	if w.file.Bound == 0 {
		return w.file
	}
	for a, back := range g.Reverse {
		if int32(a) <= back {
			w.file.Reverse = append(w.file.Reverse, [2]int32{g.WholeArc[a], g.WholeArc[back]})
		}
	}
	w.addNode(tree, nil)
	return w.file
}

// addNode lists a subtree, and stops at nodes that reach the bound. path has the row, if any, of each decision above.
func (w *proofWriter) addNode(t *proofNode, path []*walkcuts.Cut) {
	var node prooffile.WalkNode
	for _, d := range t.fixings {
		node.Duals = append(node.Duals, w.duals(d, path))
	}
	if t.lower >= graph.Cost(w.file.Bound) {
		node.Duals = append(node.Duals, w.duals(t.best, path))
		w.file.Nodes = append(w.file.Nodes, node)
		return
	}
	switch first := t.parts[0].row; {
	case t.apart != nil:
		node.Apart = walk.Renumbered(t.apart, w.WholeNode)
	case first.Sets != nil:
		node.Set, node.Times = walk.Renumbered(first.Sets[0], w.WholeNode), first.Side/w.layout.Scale
	default:
		node.Arcs, node.Times = walk.Renumbered(first.Taken, w.WholeArc), first.Side/w.layout.Scale
	}
	w.file.Nodes = append(w.file.Nodes, node)
	for _, part := range t.parts {
		w.addNode(part, append(slices.Clip(path), part.row))
	}
}

func (w *proofWriter) duals(d duals, path []*walkcuts.Cut) prooffile.WalkDuals {
	out := prooffile.WalkDuals{Shift: d.shift, Potentials: d.potentials}
	for _, c := range d.cuts {
		if c.Branch {
			out.Splits = append(out.Splits, [2]int64{int64(slices.Index(path, c.Cut)), c.dual})
		} else {
			out.Rows = append(out.Rows, [2]int64{w.place(c.Cut), c.dual})
		}
	}
	return out
}

func (w *proofWriter) place(c *walkcuts.Cut) int64 {
	if place, known := w.placeOf[c]; known {
		return place
	}
	row := prooffile.Row{Side: c.Side / w.layout.Scale}
	if c.Classes != nil {
		row.Classes, row.Table = w.classes(c.Classes)
	} else {
		row.Required, row.Halved, row.Odd = walk.Renumbered(c.Required, w.WholeRequirement), c.Halved, walk.Renumbered(c.Odd, w.WholeNode)
		for _, set := range c.Sets {
			row.Sets = append(row.Sets, walk.Renumbered(set, w.WholeNode))
		}
	}
	w.placeOf[c], w.file.Rows = int64(len(w.file.Rows)), append(w.file.Rows, row)
	return w.placeOf[c]
}

// classes puts the largest class last, where it need not be listed.
func (w *proofWriter) classes(c *walkcuts.Classes) (listed [][]int32, table []int32) {
	members := w.layout.Members(c)
	order := make([]int, len(members))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(members[a]) - len(members[b]) })
	for _, from := range order {
		listed = append(listed, walk.Renumbered(members[from], w.WholeNode))
		for _, to := range order {
			table = append(table, c.Length(from, to))
		}
	}
	return listed[:len(listed)-1], table
}
