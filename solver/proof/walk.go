package proof

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// CheckWalk confirms a proof for a covering problem, as solver.SolveWalk writes it.
// It fails with fault.ErrRejected if the proof does not hold.
func CheckWalk(ctx context.Context, file []byte, p covering.Problem) (Bound, error) {
	if _, err := versionOf(file); err != nil {
		return Bound{}, err
	}
	return checkWalkFile(ctx, file, func(*prooffile.Legs) (covering.Problem, error) { return p, nil })
}

func checkWalkFile(ctx context.Context, file []byte, problem func(*prooffile.Legs) (covering.Problem, error)) (Bound, error) {
	var proof prooffile.Walk
	if json.Unmarshal(file, &proof) != nil {
		return Bound{}, errNotAProof
	}
	p, err := problem(proof.Legs)
	if err != nil {
		return verdict(ctx, Bound{}, err)
	}
	bound, err := checkWalk(ctx, proof, p)
	return verdict(ctx, bound, err)
}

// walkChecker confirms a proof in the graphical model.
type walkChecker struct {
	prooffile.Walk
	*digraph
	// left lists the requirements, and nodes the nodes, that the reductions leave.
	left  []covering.Requirement
	nodes []int32
	// usable lists the arcs that are still open at the root.
	usable  []int32
	reverse []int32
	// rows has those of the file that have been confirmed, and shortest the results for their tables.
	rows     []*walkRow
	shortest map[[mostClasses*mostClasses + 1]int32]int64
	next     int // in Nodes
}

func checkWalk(ctx context.Context, proof prooffile.Walk, p covering.Problem) (Bound, error) {
	if proof.Version != prooffile.WalkVersion || proof.Size != [3]int{p.Nodes, len(p.Arcs), len(p.Required)} {
		return Bound{}, errors.New("it is for another graph, or for other stops or streets")
	}
	c := &walkChecker{Walk: proof, digraph: newDigraph(p), rows: make([]*walkRow, len(proof.Rows)), shortest: map[[mostClasses*mostClasses + 1]int32]int64{}}
	for i, step := range c.Reductions {
		if err := c.reduce(step); err != nil {
			return Bound{}, fmt.Errorf("reduction %d is not valid: %w", i, err)
		}
	}
	if c.Unit < 1 || c.Resolution < 1 || c.Bound < 0 || c.Bound > int64(graph.NoCost)/c.Unit {
		return Bound{}, errors.New("its unit or bound is out of range")
	}
	bound := Bound{c.settled + graph.Cost(c.Bound*c.Unit), graph.Cost(c.Resolution)}
	if c.Bound == 0 {
		return bound, nil // no cost is negative
	}
	if err := c.prepare(); err != nil {
		return Bound{}, err
	}
	if err := c.checkNode(ctx, c.usable, nil, false); err != nil {
		return Bound{}, err
	}
	if c.next < len(c.Nodes) {
		return Bound{}, fmt.Errorf("node %d belongs to no branch", c.next)
	}
	return bound, nil
}

// prepare lists what the reductions have left.
func (c *walkChecker) prepare() error {
	c.left = slices.Collect(maps.Values(c.required))
	for v := range int32(len(c.out)) {
		if c.meetsAll(v) {
			return errors.New("a walk may stand still, which costs nothing")
		}
		if len(c.out[v])+len(c.in[v])+len(c.atNode[v]) > 0 {
			c.nodes = append(c.nodes, v)
		}
		c.usable = append(c.usable, c.out[v]...)
	}
	if len(c.Reverse) > 0 && !c.pairArcs() {
		return errors.New("it takes the reverse of each walk to be as good, and that is not so")
	}
	c.usable = slices.DeleteFunc(c.usable, func(a int32) bool { return c.units(a) >= c.Bound })
	return nil
}

func (c *walkChecker) units(a int32) int64 { return int64(c.arcs[a].Cost) / c.Unit }

// pairArcs confirms that each arc has one opposite, of the same cost, that meets the same requirements.
func (c *walkChecker) pairArcs() bool {
	c.reverse = slices.Repeat([]int32{-1}, len(c.arcs))
	for _, pair := range c.Reverse {
		i, j := pair[0], pair[1]
		if !c.hasArc(i) || !c.hasArc(j) || c.reverse[i] >= 0 || c.reverse[j] >= 0 {
			return false
		}
		a := c.arcs[i]
		if c.arcs[j] != (covering.Arc{Tail: a.Head, Head: a.Tail, Cost: a.Cost}) || len(c.byArc[i]) != len(c.byArc[j]) || len(except(c.byArc[i], c.byArc[j]...)) > 0 {
			return false
		}
		c.reverse[i], c.reverse[j] = j, i
	}
	return !slices.ContainsFunc(c.usable, func(a int32) bool { return c.reverse[a] < 0 })
}

// checkNode confirms the next node and all below it. path has the row, or nil, of each split above.
func (c *walkChecker) checkNode(ctx context.Context, open []int32, path []*walkRow, closed bool) error {
	if c.next == len(c.Nodes) || len(path) > maxDepth {
		return fmt.Errorf("a branch is missing after node %d", c.next-1)
	}
	number, node := c.next, c.Nodes[c.next]
	c.next++
	for _, duals := range node.Duals {
		rows, err := c.weigh(duals, path)
		if err != nil {
			return fmt.Errorf("node %d: %w", number, err)
		}
		if !closed {
			open, closed = c.apply(duals, rows, open)
		}
		if number == 0 {
			c.usable = open
		}
	}
	parts, err := c.split(node, open)
	switch {
	case err != nil:
		return fmt.Errorf("node %d: %w", number, err)
	case parts == nil && !closed:
		return fmt.Errorf("the duals of node %d do not reach the bound; the proof or the graph has changed", number)
	}
	for _, p := range parts {
		if err := c.checkNode(ctx, p.open, append(slices.Clip(path), p.row), closed); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// part is the arcs that stay open in one part of a split, and the row, if any, that holds there.
type part struct {
	open []int32
	row  *walkRow
}

// split returns parts of which each walk of a node lies in one, or nil for a leaf.
func (c *walkChecker) split(node prooffile.WalkNode, open []int32) ([]part, error) {
	if node.Arcs == nil && node.Set == nil && node.Apart == nil {
		return nil, nil
	}
	if node.Apart != nil && (node.Arcs != nil || node.Set != nil || node.Times != 0) {
		return nil, errors.New("it is split in two ways")
	}
	sum, err := c.splitSum(node)
	if err != nil {
		return nil, err
	}
	atMost, more := c.newRow(sum, int64(node.Times)), c.newRow(sum, int64(node.Times)+1)
	atMost.atLeast, atMost.atMost = false, true
	if node.Apart == nil {
		return []part{{open, atMost}, {open, more}}, nil
	}
	marks, err := c.marks(node.Apart)
	var byEndsInside [3][]int32
	for _, a := range open {
		ends := marks[c.arcs[a].Tail] + marks[c.arcs[a].Head]
		byEndsInside[ends] = append(byEndsInside[ends], a)
	}
	return []part{{open, more}, {open: byEndsInside[0]}, {open: byEndsInside[2]}}, err
}
