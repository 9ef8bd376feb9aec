package proof

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

const (
	mostClasses = 12
	// largestEntry keeps sums over a table from overflowing.
	largestEntry = 1 << 15
)

// walkRow bounds a sum over a walk's passes.
type walkRow struct {
	terms         []term
	side, largest int64
	// atLeast and atMost say which bounds hold.
	atLeast, atMost bool
}

type term struct {
	arc         int32
	coefficient int64
}

// newRow lists the coefficients of the arcs that are still of use. With Reverse it adds the mirror image.
func (c *walkChecker) newRow(coefficient func(a int32) int64, side int64) *walkRow {
	r := &walkRow{side: side, atLeast: true}
	if c.reverse != nil {
		r.side *= 2
	}
	for _, a := range c.usable {
		value := coefficient(a)
		if c.reverse != nil {
			value += coefficient(c.reverse[a])
		}
		if value != 0 {
			r.terms, r.largest = append(r.terms, term{a, value}), max(r.largest, value, -value)
		}
	}
	return r
}

// marks gives each node one bit for each list that holds it.
func (c *walkChecker) marks(lists ...[]int32) ([]uint64, error) {
	marks := make([]uint64, len(c.out))
	for bit, list := range lists {
		if bit >= 64 || !within(list, len(marks)) {
			return nil, errors.New("it has too many sets, or names a node that does not exist")
		}
		for _, v := range list {
			marks[v] |= 1 << bit
		}
	}
	return marks, nil
}

// touched returns the bits of the sets that every walk comes to, and of those outside which every walk comes.
func (c *walkChecker) touched(marks []uint64) (inside, outside uint64) {
	for _, r := range c.left {
		in, out := ^uint64(0), ^uint64(0)
		for _, v := range r.Nodes {
			in, out = in&marks[v], out&^marks[v]
		}
		for _, a := range r.Arcs {
			tail, head := marks[c.arcs[a].Tail], marks[c.arcs[a].Head]
			in, out = in&(tail|head), out&^(tail&head)
		}
		inside, outside = inside|in, outside|out
	}
	return inside, outside
}

// sumRow confirms a sum of rows that each hold at least 1: a walk leaves a set if it comes both inside
// and outside, and one that does not stand still leaves a node or takes an arc of each requirement.
// As many passes leave the odd nodes as enter them. Passes are whole, so half the sum rounds up.
func (c *walkChecker) sumRow(claim prooffile.Row) (*walkRow, error) {
	marks, err := c.marks(append([][]int32{claim.Odd}, claim.Sets...)...)
	if err != nil {
		return nil, err
	}
	inside, outside := c.touched(marks)
	if bits.OnesCount64(inside&outside>>1) != len(claim.Sets) {
		return nil, errors.New("a walk need not leave one of its sets")
	}
	meets := make([]int64, len(c.arcs))
	for _, i := range claim.Required {
		r, exists := c.required[i]
		if !exists {
			return nil, errors.New("it names a requirement that does not exist")
		}
		for _, a := range r.Arcs {
			meets[a]++
		}
		for _, v := range r.Nodes {
			for _, a := range c.out[v] {
				meets[a]++
			}
		}
	}
	round := func(sum int64) int64 {
		if claim.Halved {
			return (sum + 1) >> 1
		}
		return sum
	}
	if int64(claim.Side) != round(int64(len(claim.Sets)+len(claim.Required))) {
		return nil, errors.New("its parts do not add up to its side")
	}
	r := c.newRow(func(a int32) int64 {
		tail, head := marks[c.arcs[a].Tail], marks[c.arcs[a].Head]
		return round(int64(bits.OnesCount64(tail&^head>>1)) + int64(tail&1) - int64(head&1) + meets[a])
	}, int64(claim.Side))
	r.atMost = !claim.Halved && len(claim.Sets) == 0 && len(claim.Required) == 1 && c.required[claim.Required[0]].Once
	return r, nil
}

// classRow confirms that every walk comes to each class, and that no closed walk through them all is shorter under the table than the side.
func (c *walkChecker) classRow(claim prooffile.Row) (*walkRow, error) {
	count := len(claim.Classes) + 1
	if count > mostClasses || len(claim.Table) != count*count || slices.Max(claim.Table) > largestEntry || slices.Min(claim.Table) < -largestEntry {
		return nil, errors.New("its table is out of range")
	}
	marks, err := c.marks(claim.Classes...)
	if err != nil {
		return nil, err
	}
	for v, mark := range marks {
		marks[v] = cmp.Or(mark&-mark, 1<<(count-1))
	}
	if inside, _ := c.touched(marks); bits.OnesCount64(inside) < count {
		return nil, errors.New("a walk need not come to one of its classes")
	}
	var key [mostClasses*mostClasses + 1]int32
	key[copy(key[:], claim.Table)] = largestEntry + 1
	if _, known := c.shortest[key]; !known {
		c.shortest[key] = shortestClosedWalk(claim.Table, count)
	}
	if c.shortest[key] < int64(claim.Side) {
		return nil, errors.New("a closed walk through its classes is shorter than its side")
	}
	return c.newRow(func(a int32) int64 {
		return int64(claim.Table[bits.TrailingZeros64(marks[c.arcs[a].Tail])*count+bits.TrailingZeros64(marks[c.arcs[a].Head])])
	}, int64(claim.Side)), nil
}

// shortestClosedWalk closes a table under shortest paths, and tries all orders by dynamic programming over the subsets.
func shortestClosedWalk(table []int32, n int) int64 {
	var step [mostClasses][mostClasses]int64
	for i, entry := range table {
		step[i/n][i%n] = int64(entry)
	}
	for via := range n {
		for i := range n * n {
			step[i/n][i%n] = min(step[i/n][i%n], step[i/n][via]+step[via][i%n])
		}
	}
	for i := range n {
		if step[i][i] < 0 {
			return math.MinInt64
		}
	}
	// path[set][to] is the shortest way from the last class through a set of the others to one more.
	path := make([][mostClasses]int64, 1<<(n-1))
	path[0] = step[n-1]
	for set := 1; set < len(path); set++ {
		for ends := uint(1<<n - 1 - set); ends != 0; ends &= ends - 1 {
			to, least := bits.TrailingZeros(ends), int64(math.MaxInt64)
			for rest := uint(set); rest != 0; rest &= rest - 1 {
				last := bits.TrailingZeros(rest)
				least = min(least, path[set&^(1<<last)][last]+step[last][to])
			}
			path[set][to] = least
		}
	}
	return path[len(path)-1][n-1]
}

// splitSum returns the coefficients of the sum that a node is split on. With Reverse it must be its own mirror image.
func (c *walkChecker) splitSum(node prooffile.WalkNode) (func(a int32) int64, error) {
	if node.Arcs == nil {
		marks, err := c.marks(slices.Concat(node.Set, node.Apart))
		return func(a int32) int64 { return int64(marks[c.arcs[a].Tail] &^ marks[c.arcs[a].Head]) }, err
	}
	listed := make([]int64, len(c.arcs))
	for _, a := range node.Arcs {
		if !c.hasArc(a) || c.reverse != nil && !slices.Contains(node.Arcs, c.reverse[a]) {
			return nil, errors.New("it splits on an arc that does not exist, or on one direction of an edge")
		}
		listed[a] = 1
	}
	return func(a int32) int64 { return listed[a] }, nil
}
