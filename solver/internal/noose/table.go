package noose

import "github.com/graphtsp/graphtsp/graph"

// A state is the cheapest set of legs found that has its pattern.
type state struct {
	pattern pattern
	cost    graph.Cost
	tie     uint64
	// slack is how much of the legSet's room the legs use up.
	slack  int32
	origin ref
}

// A table holds the states over one set of legs.
type table struct {
	states []state
	// fills has, for each state, how full each open row is, up to its least value.
	fills []uint8
	// inside counts the groups that have left the boundary for good.
	inside   int
	boundary []int32
	rows     []int32
	// Each state's slack is at least floor plus the tolls of the ports that it takes.
	floor int64
	tolls [64]int32
}

// A ref is nothing when 0, an entry of the history when positive, and else the complement of a leg's number.
type ref int32

// An origin lists what a state was made from.
type origin [3]ref

// history remembers the origin of every state, so that tables can be reused.
type history struct {
	pages []*[pageSize]origin
	last  ref
}

const pageSize = 1 << 12

func (h *history) at(r ref) *origin { return &h.pages[r/pageSize][r%pageSize] }

func (h *history) next() ref {
	h.last++
	if int(h.last/pageSize) == len(h.pages) {
		h.pages = append(h.pages, new([pageSize]origin))
	}
	return h.last
}

// legs lists the legs of the state with this origin.
func (h *history) legs(r ref) []int32 {
	var legs []int32
	for stack := []ref{r}; len(stack) > 0; {
		r, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if r < 0 {
			legs = append(legs, int32(^r))
		} else if r > 0 {
			stack = append(stack, h.at(r)[:]...)
		}
	}
	return legs
}
