package solver

import (
	"slices"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
)

type proofEncoder struct {
	prooffile.File
	placeOf map[*cuts.Cut]int
}

func encodeProof(group []int32, f found) ([]byte, error) {
	e := &proofEncoder{placeOf: map[*cuts.Cut]int{}, File: prooffile.File{
		Format: prooffile.Format, Version: prooffile.Version, Stops: len(instance.MembersOf(group)), Visits: len(group),
		Unit: int64(f.unit), Bound: int64(f.Lower), Edges: f.Symmetric, Cuts: []prooffile.Cut{}, Nodes: []prooffile.Node{},
	}}
	if f.Lower > 0 {
		e.addNode(f.Tree, nil)
	}
	data, err := json.Marshal(e.File)
	return append(data, '\n'), err
}

// addNode lists a subtree, and stops at nodes that reach the bound. path has the row, if any, of each decision above.
func (e *proofEncoder) addNode(t *branchcut.Tree, path []*cuts.Cut) {
	var node prooffile.Node
	for _, duals := range t.RuledOut {
		node.Duals = append(node.Duals, e.duals(duals, path))
	}
	if t.Best != nil && t.Lower >= graph.Cost(e.Bound) {
		node.Duals = append(node.Duals, e.duals(*t.Best, path))
		e.Nodes = append(e.Nodes, node)
		return
	}
	if first := t.Halves[0].Decision; first.Row == nil {
		node.Leg = []int32{first.From, first.To}
	} else {
		node.Set, node.Times = first.Row.Sets()[0], first.Row.Side/2
	}
	e.Nodes = append(e.Nodes, node)
	for _, half := range t.Halves {
		e.addNode(half, append(slices.Clip(path), half.Decision.Row))
	}
}

func (e *proofEncoder) duals(d relax.Duals, path []*cuts.Cut) prooffile.Duals {
	out := prooffile.Duals{Shift: d.Shift, Tail: d.Tail, Head: d.Head, Base: d.Base}
	for _, c := range d.Cuts {
		if c.Cut.Branch {
			out.Splits = append(out.Splits, [2]int64{int64(slices.Index(path, c.Cut)), c.Dual})
		} else {
			out.Cuts = append(out.Cuts, [2]int64{int64(e.place(c.Cut)), c.Dual})
		}
	}
	return out
}

func (e *proofEncoder) place(c *cuts.Cut) int {
	if _, known := e.placeOf[c]; !known {
		cut := prooffile.Cut{Sets: c.Sets()}
		for _, m := range c.Members {
			if m.Mask&cuts.Tail != 0 {
				cut.Tails = append(cut.Tails, m.Visit)
			}
			if m.Mask&cuts.Head != 0 {
				cut.Heads = append(cut.Heads, m.Visit)
			}
		}
		e.placeOf[c], e.Cuts = len(e.Cuts), append(e.Cuts, cut)
	}
	return e.placeOf[c]
}
