package proof

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

type weightedWalkRow struct {
	*walkRow
	dual int64
}

// rowAt confirms a row of the file when it is first used.
func (c *walkChecker) rowAt(place int64) (*walkRow, error) {
	if place < 0 || place >= int64(len(c.rows)) {
		return nil, errors.New("a dual belongs to no row")
	}
	if c.rows[place] != nil {
		return c.rows[place], nil
	}
	confirm := c.sumRow
	if len(c.Rows[place].Classes) > 0 {
		confirm = c.classRow
	}
	r, err := confirm(c.Rows[place])
	if err != nil {
		return nil, fmt.Errorf("row %d is not valid: %w", place, err)
	}
	c.rows[place] = r
	return r, nil
}

// weigh pairs duals with their rows, and sees that their signs are right and that no sum can overflow.
func (c *walkChecker) weigh(d prooffile.WalkDuals, path []*walkRow) (rows []weightedWalkRow, err error) {
	for _, entry := range d.Rows {
		r, err := c.rowAt(entry[0])
		if err != nil {
			return nil, err
		}
		rows = append(rows, weightedWalkRow{r, entry[1]})
	}
	for _, entry := range d.Splits {
		if entry[0] < 0 || entry[0] >= int64(len(path)) || path[entry[0]] == nil {
			return nil, errors.New("a dual belongs to no row")
		}
		rows = append(rows, weightedWalkRow{path[entry[0]], entry[1]})
	}
	if len(d.Potentials) != 0 && len(d.Potentials) != len(c.nodes) {
		return nil, errors.New("its duals do not match the nodes")
	}
	var size, term, factor big.Int
	grow := func(value, times int64) {
		size.Add(&size, term.Abs(term.Mul(term.SetInt64(value), factor.SetInt64(times))))
	}
	if len(d.Potentials) > 0 {
		grow(slices.Max(d.Potentials), 1)
		grow(slices.Min(d.Potentials), 1)
	}
	grow(c.Bound, 1<<min(d.Shift, 62))
	for _, r := range rows {
		if r.dual > 0 && !r.atLeast || r.dual < 0 && !r.atMost {
			return nil, errors.New("a dual has the wrong sign")
		}
		grow(r.dual, max(r.side, -r.side)+r.largest)
	}
	if size.Cmp(big.NewInt(headroom)) >= 0 {
		return nil, errors.New("its duals are too large")
	}
	return rows, nil
}

// apply reports whether the duals reach the bound. If not, it returns the arcs that a walk below the bound may still use.
func (c *walkChecker) apply(d prooffile.WalkDuals, rows []weightedWalkRow, open []int32) ([]int32, bool) {
	potential, reduced := make([]int64, len(c.out)), make([]int64, len(c.arcs))
	for i, value := range d.Potentials {
		potential[c.nodes[i]] = value
	}
	for _, a := range open {
		reduced[a] = c.units(a)<<d.Shift + (potential[c.arcs[a].Head] - potential[c.arcs[a].Tail])
	}
	var total int64
	for _, r := range rows {
		total += r.dual * r.side
		for _, t := range r.terms {
			reduced[t.arc] -= r.dual * t.coefficient
		}
	}
	// Some best walk is a simple path from each requirement to the next, so it takes no arc more often than this.
	passes := int64(len(c.left))
	for _, a := range open {
		if reduced[a] >= 0 {
			continue
		}
		if reduced[a] < -headroom/passes || total < 0 {
			return open, false
		}
		total += reduced[a] * passes
	}
	room := (c.Bound-1)<<d.Shift - total
	return slices.DeleteFunc(slices.Clone(open), func(a int32) bool { return reduced[a] > room }), room < 0
}
