package spherecut

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// The temperature falls between these. A rotation that multiplies its two unions' work by e^T passes once in e tries.
const hottest, coldest = 0.5, 0.05

// anneal improves a whole tree by rotations among the regions from first on
// (after Kalachev, Panteleev and Yung, 2021), and returns the best tree seen with its work.
func (f forest) anneal(ctx context.Context, first int32, sweeps int, rng *rand.Rand) (best forest, least float64) {
	best, least = f, f.work()
	f.regions = slices.Clone(f.regions)
	work, scratch := least, &region{}
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		temperature := hottest * math.Pow(coldest/hottest, float64(sweep)/float64(sweeps))
		for id := first; int(id) < len(f.regions); id++ {
			work += f.tryRotation(id, first, temperature, rng, scratch)
		}
		if work < least {
			best.regions, least = slices.Clone(f.regions), work
		}
	}
	return best, best.work()
}

// tryRotation may turn the region (a ∪ b) ∪ c into (a ∪ c) ∪ b, and returns the change in work.
func (f *forest) tryRotation(id, first int32, temperature float64, rng *rand.Rand, scratch *region) float64 {
	coin, whole := rng.Uint32(), f.regions[id]
	inner, c := whole.left, whole.right
	if inner < first || c >= first && coin&1 == 0 {
		inner, c = c, inner
	}
	if inner < first {
		return 0
	}
	a, b := f.regions[inner].left, f.regions[inner].right
	if coin&2 == 0 {
		a, b = b, a
	}
	if !f.fit(a, c) {
		return 0
	}
	scratch.ends = scratch.ends[:0]
	_, innerAfter := f.measure(f.regions[a], f.regions[c], &scratch.ends)
	_, outerAfter := f.measure(scratch, f.regions[b], nil)
	before, after := f.regions[inner].work+whole.work, innerAfter+outerAfter
	if after > before && math.Log(after/before) > temperature*rng.ExpFloat64() {
		return 0
	}
	rotated := *whole
	rotated.left, rotated.right, rotated.work = inner, b, outerAfter
	f.regions[inner], f.regions[id] = f.union(a, c), &rotated
	return after - before
}

func (f *forest) work() (total float64) {
	for _, r := range f.regions {
		total += r.work
	}
	return total
}
