package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/solver/internal/support"
)

// randomPoint averages a few cycle covers, each of which takes one visit of every group.
func randomPoint(rng *rand.Rand, members [][]int32, symmetric bool) []support.Arc {
	const covers = 2
	values := map[[2]int32]float64{}
	for range covers {
		var visits []int32
		for _, g := range rng.Perm(len(members)) {
			visits = append(visits, members[g][rng.IntN(len(members[g]))])
		}
		for len(visits) > 0 {
			length := 3
			if len(visits) < 6 {
				length = len(visits)
			}
			for i, u := range visits[:length] {
				v := visits[(i+1)%length]
				if symmetric && v < u {
					u, v = v, u
				}
				values[[2]int32{u, v}] += 1.0 / covers
			}
			visits = visits[length:]
		}
	}
	var point []support.Arc
	for ends, value := range values {
		point = append(point, support.Arc{From: ends[0], To: ends[1], Value: value})
	}
	return point
}

func newGroups(stops, doubled int) (group []int32, members [][]int32) {
	members = make([][]int32, stops)
	for v := range int32(stops + doubled) {
		g := v % int32(stops)
		group, members[g] = append(group, g), append(members[g], v)
	}
	return group, members
}

// leastSum tries every tour.
func leastSum(masks []Mask, members [][]int32, tour []int32, used int) int {
	if len(tour) == len(members) {
		sum := 0
		for i, u := range tour {
			sum += Coefficient(masks[u], masks[tour[(i+1)%len(tour)]])
		}
		return sum
	}
	least := math.MaxInt
	for g, visits := range members {
		if used&(1<<g) == 0 && (g == 0 || used != 0) {
			for _, v := range visits {
				least = min(least, leastSum(masks, members, append(tour, v), used|1<<g))
			}
		}
	}
	return least
}

func TestCutsHoldForEveryTourAndCutOffThePoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	counts := map[string]int{}
	for trial := range 240 {
		symmetric := trial%3 == 0
		group, members := newGroups(6+trial%2, trial%3/2*2)
		s := NewSeparator(group, members, symmetric)
		s.Seed(uint64(trial))
		s.SetPoint(randomPoint(rng, members, symmetric))
		sets := s.Clusters(3, 1.9)
		for kind, found := range map[string][]*Cut{"subtour": s.Subtours(), "directed": s.ZeroHalf(sets, 2, 3), "undirected": s.Undirected(sets, 2, 3)} {
			for _, c := range found {
				masks := make([]Mask, len(group))
				c.Spread(masks)
				if least := leastSum(masks, members, nil, 0); least < c.Side || s.Violation(c) <= 0 {
					t.Fatalf("trial %d: a %s cut with side %d is violated by %g, and a tour has %d", trial, kind, c.Side, s.Violation(c), least)
				}
				counts[kind]++
			}
		}
	}
	if min(counts["subtour"], counts["directed"], counts["undirected"]) < 10 {
		t.Fatalf("too few cuts: %v", counts)
	}
}

func TestSubtoursAreFoundWheneverThereIsOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	outcomes := map[bool]int{}
	for trial := range 200 {
		group, members := newGroups(6+trial%4, 0)
		s := NewSeparator(group, members, false)
		s.Seed(uint64(trial))
		s.SetPoint(randomPoint(rng, members, false))
		violated := false
		for bits := 1; bits < 1<<len(group)-1; bits++ {
			set := slices.DeleteFunc(slices.Clone(group), func(v int32) bool { return bits>>v&1 == 0 })
			violated = violated || s.Leaving(set) < 0.99
		}
		if found := len(s.Subtours()) > 0; found != violated {
			t.Fatalf("trial %d: found %v, want %v", trial, found, violated)
		}
		outcomes[violated]++
	}
	if outcomes[true] < 10 || outcomes[false] < 10 {
		t.Fatalf("too few of one kind: %v", outcomes)
	}
}
