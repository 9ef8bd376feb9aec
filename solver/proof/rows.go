package proof

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// A visit's parts are the bits of a word: the tails, the heads, then each set.
const (
	inTails = 1 << iota
	inHeads
	firstSetBit = iota
	maxSets     = 64 - firstSetBit
)

// row bounds a sum over a tour's legs. A leg counts once for each set that it
// leaves, and once more if an odd number of these hold: it starts in the tails,
// it ends in the heads, it lies inside each set.
type row struct {
	visits []int32
	parts  []uint64
	side   int64
	atMost bool
}

// pairs is half, rounded down, of the number of those conditions that hold. A
// leg's count is its start's tails and sets, plus its end's heads, less twice this.
func pairs(from, to uint64) int64 {
	return int64(bits.OnesCount64((from|inHeads)&(to|inTails)) / 2)
}

func (c *checker) areVisits(list []int32) bool {
	return !slices.ContainsFunc(list, func(v int32) bool { return v < 0 || int(v) >= c.Visits })
}

// partsOf returns each visit's parts.
func (c *checker) partsOf(cut prooffile.Cut) ([]uint64, error) {
	if len(cut.Sets) > maxSets {
		return nil, errors.New("it has too many sets")
	}
	parts := make([]uint64, c.Visits)
	for bit, list := range append([][]int32{cut.Tails, cut.Heads}, cut.Sets...) {
		if !c.areVisits(list) {
			return nil, errors.New("it names a stop that does not exist")
		}
		for _, v := range list {
			parts[v] |= 1 << bit
		}
	}
	return parts, nil
}

func newRow(parts []uint64, side int64) *row {
	r := &row{side: side}
	for v, p := range parts {
		if p != 0 {
			r.visits, r.parts = append(r.visits, int32(v)), append(r.parts, p)
		}
	}
	return r
}

// cutRow works out the least sum that a tour can have. It leaves each set that
// parts two whole stops, and the sum's parity is that of the stops' parts.
func (c *checker) cutRow(cut prooffile.Cut) (*row, error) {
	parts, err := c.partsOf(cut)
	if err != nil {
		return nil, err
	}
	var holdsAStop, missesAStop uint64
	parity := 0
	for _, members := range c.members {
		all, some, count := ^uint64(0), uint64(0), bits.OnesCount64(parts[members[0]])
		for _, v := range members {
			if (bits.OnesCount64(parts[v])+count)%2 != 0 {
				return nil, errors.New("its parity depends on how a stop is reached")
			}
			if c.Edges && (parts[v]&inTails == 0) != (parts[v]&inHeads == 0) {
				return nil, errors.New("it tells an edge's two directions apart")
			}
			all, some = all&parts[v], some|parts[v]
		}
		holdsAStop, missesAStop, parity = holdsAStop|all, missesAStop|^some, parity+count
	}
	if bits.OnesCount64((holdsAStop&missesAStop)>>firstSetBit) != len(cut.Sets) {
		return nil, errors.New("a tour need not leave one of its sets")
	}
	return newRow(parts, int64(len(cut.Sets)+(len(cut.Sets)+parity)%2)), nil
}

// splitRow counts each leg that leaves the set twice.
func (c *checker) splitRow(set []int32, times int, more bool) (*row, error) {
	if times < 0 || times > c.Stops {
		return nil, errors.New("it splits on a number out of range")
	}
	parts, err := c.partsOf(prooffile.Cut{Sets: [][]int32{set, set}})
	if err != nil {
		return nil, err
	}
	if more {
		times++
	}
	r := newRow(parts, 2*int64(times))
	r.atMost = !more
	return r, nil
}
