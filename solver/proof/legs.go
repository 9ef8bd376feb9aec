package proof

import (
	"context"
	"fmt"

	"github.com/graphtsp/graphtsp/graph"
)

// storedVisits is the size up to which all legs are kept. Beyond it they are searched for at each use.
const storedVisits = 2000

type leg struct {
	to   int32
	cost int64
}

// legs gives the open legs from a visit, until the next call.
type legs func(from int32) []leg

// allLegs opens the legs that a tour below the bound could use. Edges are listed from their lower end.
func (c *checker) allLegs(ctx context.Context, search Search) (legs, error) {
	var found []leg
	all := func(from int32) []leg {
		found = found[:0]
		if ctx.Err() == nil {
			search(from, func(to int32, cost graph.Cost) bool {
				if units := int64(cost) / c.Unit; units < c.Bound && c.group[to] != c.group[from] {
					found = append(found, leg{to, units})
				}
				return true
			})
		}
		return found
	}
	if !c.Edges && c.Visits > storedVisits {
		return all, nil
	}
	stored := c.keep(all, func(int32, leg) bool { return true })
	if !c.Edges {
		return stored, nil
	}
	if c.Stops < 3 || c.Stops != c.Visits || !symmetric(stored, c.Visits) {
		return nil, fmt.Errorf("it takes each leg to cost the same both ways, and that is not so")
	}
	return c.keep(stored, func(from int32, l leg) bool { return from < l.to }), nil
}

func symmetric(open legs, n int) bool {
	// Each pair's entry ends as the difference of its two costs, where a missing leg counts as -1.
	difference := make([]int64, n*(n-1)/2)
	for from := range n {
		for _, l := range open(int32(from)) {
			if to := int(l.to); from < to {
				difference[to*(to-1)/2+from] += l.cost + 1
			} else {
				difference[from*(from-1)/2+to] -= l.cost + 1
			}
		}
	}
	for _, d := range difference {
		if d != 0 {
			return false
		}
	}
	return true
}

func (c *checker) keep(open legs, wanted func(from int32, l leg) bool) legs {
	first, kept := make([]int, 1, c.Visits+1), []leg(nil)
	for from := range int32(c.Visits) {
		for _, l := range open(from) {
			if wanted(from, l) {
				kept = append(kept, l)
			}
		}
		first = append(first, len(kept))
	}
	return func(from int32) []leg { return kept[first[from]:first[from+1]] }
}
