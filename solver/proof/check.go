// Package proof checks a proof of a lower bound with integers alone. It finds
// the legs afresh, and shares no code with the search that wrote the proof.
package proof

import (
	"context"
	"encoding/json"
	"fmt"
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// maxDepth bounds the tree's depth, far above that of any search.
const maxDepth = 10_000

// Search yields the legs that leave a visit, until yield returns false.
type Search = func(from int32, yield func(to int32, cost graph.Cost) bool)

// Bound is what a proof shows.
type Bound struct {
	// Lower is at most the cost of every tour. A tour is optimal to the resolution Unit
	// if it costs no more than Lower once each of its legs is rounded down to a multiple of that.
	Lower, Unit graph.Cost
}

type checker struct {
	prooffile.File
	group   []int32
	members [][]int32
	cuts    []*row
	next    int // in Nodes
}

// Check confirms a proof for the problem whose visits have these groups and legs.
// It fails with fault.ErrRejected if the proof does not hold.
func Check(ctx context.Context, file []byte, group []int32, search Search) (Bound, error) {
	c := &checker{group: group}
	for v, g := range group {
		for int(g) >= len(c.members) {
			c.members = append(c.members, nil)
		}
		c.members[g] = append(c.members[g], int32(v))
	}
	version, err := versionOf(file)
	if err != nil {
		return Bound{}, err
	}
	if version == prooffile.WalkVersion {
		return checkWalkFile(ctx, file, func(legs *prooffile.Legs) (covering.Problem, error) {
			return asWalk(ctx, legs, c.members, group, search)
		})
	}
	if json.Unmarshal(file, &c.File) != nil {
		return Bound{}, errNotAProof
	}
	err = c.check(ctx, search)
	return verdict(ctx, Bound{graph.Cost(c.Bound * c.Unit), graph.Cost(c.Unit)}, err)
}

var errNotAProof = fault.New(fault.ErrInput, "this is not a whole proof file; give one that Search.Proof wrote")

func versionOf(file []byte) (int, error) {
	var head struct {
		Format  string
		Version int
	}
	if json.Unmarshal(file, &head) != nil || head.Format != prooffile.Format {
		return 0, errNotAProof
	}
	if head.Version != prooffile.Version && head.Version != prooffile.WalkVersion {
		return 0, fault.New(fault.ErrInput, "the proof has version %d, which this graphtsp does not know; upgrade it", head.Version)
	}
	return head.Version, nil
}

// verdict returns the bound unless ctx has ended or the proof has a flaw.
func verdict(ctx context.Context, bound Bound, flaw error) (Bound, error) {
	switch {
	case ctx.Err() != nil:
		return Bound{}, ctx.Err()
	case flaw != nil:
		return Bound{}, fault.New(fault.ErrRejected, "the proof does not hold: %v", flaw)
	}
	return bound, nil
}

func (c *checker) check(ctx context.Context, search Search) error {
	switch {
	case c.Stops != len(c.members) || c.Visits != len(c.group):
		return fmt.Errorf("it is for %d stops in %d states, and this tour has %d in %d", c.Stops, c.Visits, len(c.members), len(c.group))
	case c.Unit < 1 || c.Bound < 0 || c.Bound > math.MaxInt64/c.Unit:
		return fmt.Errorf("its unit or bound is out of range")
	case c.Bound == 0:
		return nil // no cost is negative
	case c.Stops < 2:
		return fmt.Errorf("a tour of one stop costs nothing")
	}
	for i, cut := range c.Cuts {
		r, err := c.cutRow(cut)
		if err != nil {
			return fmt.Errorf("cut %d is not valid: %w", i, err)
		}
		c.cuts = append(c.cuts, r)
	}
	open, err := c.allLegs(ctx, search)
	if err != nil {
		return err
	}
	if err := c.checkNode(ctx, open, nil, false); err != nil {
		return err
	}
	if c.next < len(c.Nodes) {
		return fmt.Errorf("node %d belongs to no branch", c.next)
	}
	return nil
}

// checkNode confirms the next node and all below it. path has the row, or nil, of each split above.
func (c *checker) checkNode(ctx context.Context, open legs, path []*row, closed bool) error {
	if c.next == len(c.Nodes) || len(path) > maxDepth {
		return fmt.Errorf("a branch is missing after node %d", c.next-1)
	}
	number, node := c.next, c.Nodes[c.next]
	c.next++
	isLeaf := node.Leg == nil && node.Set == nil
	for i, duals := range node.Duals {
		p, err := c.pricer(duals, path)
		if err != nil {
			return fmt.Errorf("node %d: %w", number, err)
		}
		if !closed {
			open, closed = p.apply(ctx, open, isLeaf && i == len(node.Duals)-1)
		}
	}
	if isLeaf {
		if !closed {
			return fmt.Errorf("the duals of node %d do not reach the bound; the proof or the graph has changed", number)
		}
		return nil
	}
	for _, second := range []bool{false, true} {
		half, split, err := c.half(node, open, second)
		if err != nil {
			return fmt.Errorf("node %d: %w", number, err)
		}
		if err := c.checkNode(ctx, half, append(path[:len(path):len(path)], split), closed); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// half returns the legs that stay open in one half of a split, and the row that holds there.
func (c *checker) half(node prooffile.Node, open legs, second bool) (legs, *row, error) {
	if node.Leg == nil {
		r, err := c.splitRow(node.Set, node.Times, second)
		return open, r, err
	}
	if len(node.Leg) != 2 || !c.areVisits(node.Leg) || c.Edges {
		return nil, nil, fmt.Errorf("it splits on no leg")
	}
	from, to := node.Leg[0], node.Leg[1]
	return c.keep(open, func(u int32, l leg) bool {
		if u == from && l.to == to {
			return second
		}
		return !second || c.group[u] != c.group[from] && c.group[l.to] != c.group[to]
	}), nil, nil
}
