package day

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// tighteningRounds limits rules that can go on gaining one unit of time a round.
const tighteningRounds = 8

// Tight is a day with narrower windows and fewer legs. It has the same tours
// that keep every window, with the same costs and times. The rules are those of
// Desrochers et al. (1992) and Ascheuer, Fischetti and Grötschel (2001).
type Tight struct {
	Day
	// Before holds, for each group, those that must come before it. The depot is in none.
	Before []Set
	// Least is the least time from each group to each, through any others.
	Least [][]Time

	// passes is laid out as Costs. Only a search for a proof asks for it.
	passes func() []instance.Visit
}

// LeastTimes returns the least time from each group to each, through any others
// but the depot, or Never. Its result is of no use if ctx has ended.
func (d *Day) LeastTimes(ctx context.Context) [][]Time {
	least := d.directTimes()
	for via := 1; via < len(least) && ctx.Err() == nil; via++ {
		for _, row := range least {
			first := row[via]
			for to, second := range least[via][:len(row)] {
				row[to] = min(row[to], first+second)
			}
		}
	}
	return least
}

// directTimes returns the time of the quickest leg from each group to each, or Never.
func (d *Day) directTimes() [][]Time {
	times := make([][]Time, d.Groups())
	for g, members := range d.Members {
		times[g] = slices.Repeat([]Time{Never}, d.Groups())
		for _, u := range members {
			for v, cost := range d.Row(u) {
				if h := d.Group[v]; cost < graph.NoCost {
					times[g][h] = min(times[g][h], d.Duration(u, instance.Visit(v)))
				}
			}
		}
	}
	return times
}

// Tighten takes the day's LeastTimes. It returns nil if it finds that no tour keeps the windows.
func (d *Day) Tighten(ctx context.Context, least [][]Time) *Tight {
	in := *d.Instance
	in.Costs = slices.Clone(in.Costs)
	t := &Tight{
		Day:    Day{&in, d.Durations, slices.Clone(d.Earliest), slices.Clone(d.Latest)},
		Before: NewSets(d.Groups(), d.Groups()), Least: least, passes: sync.OnceValue(d.firstPassed),
	}
	for round, narrowed := 0, true; narrowed && round < tighteningRounds; round++ {
		if !t.derivePrecedences() {
			return nil
		}
		t.closeLegs(ctx)
		narrowed = t.narrowWindows()
		for g, earliest := range t.Earliest {
			if earliest > t.Latest[g] || earliest >= Never {
				return nil
			}
		}
	}
	if t.overfull() {
		return nil
	}
	return t
}

// overfull reports whether the groups whose windows lie between two times are too much work for them.
func (t *Tight) overfull() bool {
	var byDeadline []int32
	leave := make([]Time, t.Groups())
	for g, row := range t.directTimes() {
		leave[g] = slices.Min(row)
		if g > 0 && t.Latest[g] < Never {
			byDeadline = append(byDeadline, int32(g))
		}
	}
	slices.SortFunc(byDeadline, func(g, h int32) int { return cmp.Compare(t.Latest[g], t.Latest[h]) })
	for _, from := range t.Earliest {
		var work, longest Time
		for _, g := range byDeadline {
			if t.Earliest[g] < from {
				continue
			}
			// The last one need only be begun.
			work, longest = work+leave[g], max(longest, leave[g])
			if from+work-longest > t.Latest[g] {
				return true
			}
		}
	}
	return false
}

// derivePrecedences reports false if some group must come before itself.
func (t *Tight) derivePrecedences() bool {
	n := int32(t.Groups())
	for g := int32(1); g < n; g++ {
		for h := int32(1); h < n; h++ {
			if g != h && t.Earliest[g]+t.Least[g][h] > min(t.Latest[h], Never-1) {
				t.Before[g].Add(h)
			}
		}
	}
	for via := range n {
		for _, before := range t.Before {
			if before.Has(via) {
				before.Join(t.Before[via])
			}
		}
		if t.Before[via].Has(via) {
			return false
		}
	}
	return true
}

func (t *Tight) closeLegs(ctx context.Context) {
	var timed []int32 // the groups that can get in a leg's way
	for g := int32(1); int(g) < t.Groups(); g++ {
		if t.Latest[g] < Never || t.Before[g].Len() > 0 {
			timed = append(timed, g)
		}
	}
	for u := instance.Visit(0); int(u) < t.Visits() && ctx.Err() == nil; u++ {
		row := t.Row(u)
		for v, cost := range row {
			if cost < graph.NoCost && !t.usable(t.Group[u], t.Group[v], t.Duration(u, instance.Visit(v)), timed) {
				row[v] = graph.NoCost
			}
		}
	}
}

// usable is false if a leg from g to h comes too late, or leaves room for some third group neither before nor after it.
func (t *Tight) usable(g, h int32, duration Time, others []int32) bool {
	begin := max(t.Earliest[g]+duration, t.Earliest[h])
	if begin > t.Latest[h] || t.Before[g].Has(h) {
		return false
	}
	leaveBy := min(t.Latest[g], t.Latest[h]-duration)
	for _, k := range others {
		fitsAfter := h != 0 && begin+t.Least[h][k] <= t.Latest[k] && !t.Before[h].Has(k)
		if !fitsAfter && k != g && k != h && (g == 0 || t.Before[k].Has(g) || t.Earliest[k]+t.Least[k][g] > leaveBy) {
			return false
		}
	}
	return true
}

// narrowWindows reports whether it changed any.
func (t *Tight) narrowWindows() (narrowed bool) {
	direct := t.directTimes()
	// A group without a deadline keeps none, so that the rules cannot count down from Never.
	leaveBy := func(h int32, duration Time) Time {
		if t.Latest[h] == Never && duration < Never {
			return Never
		}
		return t.Latest[h] - duration
	}
	for g := int32(1); int(g) < t.Groups(); g++ {
		earliest, latest := t.Earliest[g], min(t.Latest[g], leaveBy(0, t.Least[g][0]))
		firstArrival, lastDeparture := Never, -Never
		for h := range int32(t.Groups()) {
			firstArrival = min(firstArrival, t.Earliest[h]+direct[h][g])
			lastDeparture = max(lastDeparture, leaveBy(h, direct[g][h]))
			if h == 0 || t.Before[g].Has(h) {
				earliest = max(earliest, t.Earliest[h]+t.Least[h][g])
			}
			if t.Before[h].Has(g) {
				latest = min(latest, leaveBy(h, t.Least[g][h]))
			}
		}
		earliest, latest = max(earliest, firstArrival), min(latest, lastDeparture)
		narrowed = narrowed || earliest != t.Earliest[g] || latest != t.Latest[g]
		t.Earliest[g], t.Latest[g] = earliest, latest
	}
	return narrowed
}
