package osm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIDSetAgreesWithASortedList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	anyID := func() int64 {
		centres := []int64{0, math.MaxInt64, 1 << 33, -1 << 20}
		return centres[random.IntN(len(centres))] + random.Int64N(600) - 300
	}
	for size := 0; size < 2000; size = 3*size + 1 {
		set, want := newIDSet(), make([]int64, size)
		for i := range want {
			want[i] = anyID()
			set.add(want[i])
		}
		want = slices.Compact(slices.Sorted(slices.Values(want)))
		if got := set.number(); got != len(want) {
			t.Fatalf("there are %d ids, want %d", got, len(want))
		}
		for place, id := range want {
			if s, found := set.find(id); !found || int(s) != place {
				t.Fatalf("%d has slot %d and %v, want %d", id, s, found, place)
			}
		}
		finder := set.finder()
		for range 500 {
			id := anyID()
			place, member := slices.BinarySearch(want, id)
			if s, found := finder.find(id); found != member || found && int(s) != place {
				t.Fatalf("%d gives slot %d and %v, want %d and %v", id, s, found, place, member)
			}
		}
	}
}
