package windows

import (
	"context"
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
	"github.com/graphtsp/graphtsp/solver/internal/windows/labels"
	"github.com/graphtsp/graphtsp/solver/internal/windows/layered"
)

var days = flag.Int("days", 300, "how many random days each test tries")

// randomDay has missing legs, detours that beat legs, times that do not follow costs, and often no tour on time.
func randomDay(rng *rand.Rand, groups int) *day.Day {
	var group []int32
	visits := 1 + rng.IntN(2)
	for g := range int32(groups) {
		for range 1 + rng.IntN(visits) {
			group = append(group, g)
		}
	}
	d, costs := &day.Day{}, []graph.Cost{}
	dearest, longest, missing, tied := []int64{3, 100, 1 << 30}[rng.IntN(3)], 2+rng.Int64N(30), rng.IntN(3), rng.IntN(2) == 0
	for range len(group) * len(group) {
		cost, duration := rng.Int64N(dearest), rng.Int64N(longest)
		if tied {
			duration = cost * longest / dearest
		}
		if rng.IntN(12) < missing {
			cost = int64(graph.NoCost)
		}
		costs, d.Durations = append(costs, graph.Cost(cost)), append(d.Durations, duration)
	}
	length := int64(groups) * longest / 2
	width, loose := 1+rng.Int64N(length), rng.IntN(4)
	for range groups {
		earliest := rng.Int64N(length)
		latest := earliest + rng.Int64N(width+1)
		if rng.IntN(4) < loose {
			earliest, latest = 0, day.Never
		}
		d.Earliest, d.Latest = append(d.Earliest, earliest), append(d.Latest, latest)
	}
	d.Earliest[0], d.Latest[0] = rng.Int64N(3), []day.Time{day.Never, 2 + length + rng.Int64N(length)}[rng.IntN(2)]
	d.Instance = instance.New(group, costs)
	return d
}

// everyTour yields each order that has all its legs, with its own reckoning of cost and of the lateness of each group.
func everyTour(d *day.Day, yield func(order []int32, cost graph.Cost, late []day.Time)) {
	late, done := make([]day.Time, d.Groups()), make([]bool, d.Groups())
	var extend func(order []int32, cost graph.Cost, clock day.Time)
	extend = func(order []int32, cost graph.Cost, clock day.Time) {
		u := order[len(order)-1]
		for v, g := range d.Group {
			leg, begin := d.Cost(u, int32(v)), max(clock+d.Duration(u, int32(v)), d.Earliest[g])
			closing := len(order) == d.Groups() && int32(v) == order[0]
			if leg == graph.NoCost || !closing && (g == 0 || done[g]) {
				continue
			}
			late[g] = max(0, begin-d.Latest[g])
			if closing {
				yield(order, cost+leg, late)
				continue
			}
			done[g] = true
			extend(append(order, int32(v)), cost+leg, begin)
			done[g] = false
		}
	}
	for _, depot := range d.Members[0] {
		extend([]int32{depot}, 0, d.Earliest[0])
	}
}

func bestAndWorst(d *day.Day) (best, worst day.Tour) {
	best = day.NoTour()
	everyTour(d, func(order []int32, cost graph.Cost, late []day.Time) {
		t := day.Tour{Cost: cost}
		for _, by := range late {
			t.Late += by
		}
		if t.Beats(best) {
			best, best.Order = t, slices.Clone(order)
		}
		if worst.Order == nil || worst.Beats(t) {
			worst, worst.Order = t, slices.Clone(order)
		}
	})
	return best, worst
}

func shortest(ctx context.Context, in *instance.Instance) graph.Cost {
	out, _ := heldkarp.Solve(ctx, in)
	return out.Lower
}

func TestAgreesWithEveryOrder(t *testing.T) {
	impossible, overloads, leastLate := 0, 0, 0
	for seed := range uint64(*days) {
		rng := rand.New(rand.NewPCG(seed, 1))
		d := randomDay(rng, 2+rng.IntN(6))
		best, worst := bestAndWorst(d)
		if best.Order == nil {
			continue
		}
		got := Solve(t.Context(), d, Options{Settings: instance.Settings{First: worst.Order, Threads: 1 + rng.IntN(2), Seed: seed}, Shortest: shortest})
		if again := d.Measure(got.Order); !instance.IsTour(got.Order, d.Group, d.Groups()) || again.Late != got.Late || again.Cost != got.Cost {
			t.Fatalf("day %d: %+v is not the tour that it claims to be", seed, got)
		}
		// Labels find the conflicts of so small a day first, so an overload is asked for apart.
		overload := (&search{Day: d, Options: Options{Shortest: shortest}, best: worst}).findOverload(t.Context(), d.LeastTimes(t.Context()))
		if best.Late == 0 {
			if overload.Groups != nil || got.Late != 0 || got.Cost != best.Cost || got.Lower != best.Cost {
				t.Fatalf("day %d: got %+v and the overload %+v, want %+v", seed, got, overload, best)
			}
			continue
		}
		impossible++
		if got.Late == best.Late {
			leastLate++
		}
		if got.Lower != graph.NoCost {
			t.Fatalf("day %d has no tour on time, but got %+v", seed, got)
		}
		if overload.Groups != nil {
			overloads++
		}
		everyTour(d, func(order []int32, _ graph.Cost, late []day.Time) {
			for _, c := range []Conflict{got.Conflict, overload} {
				if c.Groups != nil && !slices.ContainsFunc(c.Groups, func(g int32) bool { return late[g] >= c.By }) {
					t.Fatalf("day %d: the order %v is late by %v, which disproves %+v", seed, order, late, c)
				}
			}
		})
	}
	if overloads < *days/20 || leastLate < impossible*97/100 {
		t.Errorf("%d days had no tour on time, %d were overloaded, and the least late was found on %d", impossible, overloads, leastLate)
	}
}

// Annealing finds the best tour of a small day at once, which would hide a bound that is too high.
// So this asks the relaxations and the labels alone, for every tour cheaper than a loose limit.
func TestBoundsAndLabelsAgreeWithEveryOrder(t *testing.T) {
	splits := 0
	for seed := range uint64(*days) {
		rng := rand.New(rand.NewPCG(seed, 2))
		d := randomDay(rng, 4+rng.IntN(4))
		best, _ := bestAndWorst(d)
		tight := d.Tighten(t.Context(), d.LeastTimes(t.Context()))
		if tight == nil {
			if best.Late == 0 {
				t.Fatalf("day %d: tightening rules out %+v", seed, best)
			}
			continue
		}
		want, upper := best.Cost, best.Cost+1+graph.Cost(rng.Int64N(int64(best.Cost/4+1)))
		if best.Late > 0 {
			want, upper = d.Dearest()+1, d.Dearest()+1
		}
		r := layered.New(tight, upper, upper)
		for range 2 {
			r.Ascend(t.Context(), true, func(graph.Cost) bool { return true })
			r = r.Refine([]day.Time{d.Earliest[rng.IntN(d.Groups())], d.Latest[rng.IntN(d.Groups())], rng.Int64N(60)})
		}
		if got := cheapestInTree(t.Context(), tight, r, upper, 2, &splits); got != want || r.Lower() > want {
			t.Fatalf("day %d: got %d with the bound %d, want %d", seed, got, r.Lower(), want)
		}
		if narrow := labels.Search(t.Context(), tight, r.Prices(), upper, labels.Width{Proof: 2, Beam: 1}); narrow.Lower > want {
			t.Fatalf("day %d: a narrow search claims %d, above %d", seed, narrow.Lower, want)
		}
	}
	if splits < *days/20 {
		t.Errorf("only %d relaxations were split", splits)
	}
}

func cheapestInTree(ctx context.Context, tight *day.Tight, r *layered.Relaxation, upper graph.Cost, depth int, splits *int) graph.Cost {
	r.Ascend(ctx, false, func(graph.Cost) bool { return true })
	if choices := r.Choices(); depth > 0 && len(choices) > 0 {
		*splits++
		c := choices[*splits%len(choices)]
		return min(cheapestInTree(ctx, tight, r.Side(c, true), upper, depth-1, splits), cheapestInTree(ctx, tight, r.Side(c, false), upper, depth-1, splits))
	}
	if r.Lower() == upper {
		return upper
	}
	tour := tight.Measure(labels.Search(ctx, tight, r.Prices(), upper, labels.Width{Proof: 1000, Beam: 1000}).Order)
	if tour.Late > 0 {
		return upper
	}
	return tour.Cost
}

func TestConflictIsFewGroups(t *testing.T) {
	// Twelve stops lie along a street, a minute apart. The third and the last both want the first quarter of an hour.
	const stops = 12
	d, group, costs := &day.Day{}, []int32{}, []graph.Cost{}
	for u := range int64(stops) {
		for v := range int64(stops) {
			costs, d.Durations = append(costs, graph.Cost(max(u-v, v-u))), append(d.Durations, max(u-v, v-u))
		}
		group, d.Earliest, d.Latest = append(group, int32(u)), append(d.Earliest, 0), append(d.Latest, 100)
	}
	d.Instance = instance.New(group, costs)
	d.Earliest[2], d.Latest[2], d.Earliest[11], d.Latest[11] = 10, 15, 10, 15
	got := Solve(t.Context(), d, Options{Settings: instance.Settings{First: group}, Shortest: shortest})
	if slices.Sort(got.Conflict.Groups); !slices.Equal(got.Conflict.Groups, []int32{2, 11}) || got.Conflict.By != 4 || got.Late != 4 {
		t.Errorf("got %+v, want the stops 2 and 11, by 4", got)
	}
}

// Two stops at one door, of which one closes as the other opens, must not lead the bound back in time.
func TestTheBoundKeepsSlotsInOrderWhereStopsLieNoTimeApart(t *testing.T) {
	const noon = 1000
	positions := []int64{0, 10, 10, 100, 101, -100, -101}
	d := &day.Day{Earliest: []day.Time{0, 0, noon, 0, noon, 0, noon}, Latest: []day.Time{day.Never, noon, 2 * noon, noon, 2 * noon, noon, 2 * noon}}
	var group []int32
	var costs []graph.Cost
	for g, from := range positions {
		group = append(group, int32(g))
		for _, to := range positions {
			costs, d.Durations = append(costs, graph.Cost(max(to-from, from-to))), append(d.Durations, max(to-from, from-to))
		}
	}
	d.Instance = instance.New(group, costs)
	best, _ := bestAndWorst(d)
	r := layered.New(d.Tighten(t.Context(), d.LeastTimes(t.Context())), best.Cost, best.Cost).Refine([]day.Time{noon})
	r.Ascend(t.Context(), true, func(graph.Cost) bool { return true })
	if r.Lower() < best.Cost*99/100 {
		t.Errorf("the bound is %d, and the best tour costs %d", r.Lower(), best.Cost)
	}
}

func TestThreadsRepeatARun(t *testing.T) {
	const groups, length = 19, 500
	branches := int64(0)
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 3))
		d := &day.Day{Earliest: make([]day.Time, groups), Latest: slices.Repeat([]day.Time{day.Never}, groups)}
		var group []int32
		var places [][2]int64
		for g := range int32(groups) {
			group, places = append(group, g), append(places, [2]int64{rng.Int64N(50), rng.Int64N(50)})
			if g%3 == 1 {
				d.Earliest[g] = rng.Int64N(length)
				d.Latest[g] = d.Earliest[g] + length/3
			}
		}
		var costs []graph.Cost
		for _, a := range places {
			for _, b := range places {
				distance := max(a[0]-b[0], b[0]-a[0]) + max(a[1]-b[1], b[1]-a[1])
				costs, d.Durations = append(costs, graph.Cost(distance)), append(d.Durations, distance+15)
			}
		}
		d.Instance = instance.New(group, costs)
		opts := Options{Settings: instance.Settings{First: group, Threads: 3}, Shortest: func(context.Context, *instance.Instance) graph.Cost { return 0 }}
		first, second := Solve(t.Context(), d, opts), Solve(t.Context(), d, opts)
		if !reflect.DeepEqual(first, second) {
			t.Fatalf("day %d: one run gave %+v, and the next %+v", seed, first, second)
		}
		branches += first.Branches
	}
	if branches == 0 {
		t.Error("no day needed the tree")
	}
}
