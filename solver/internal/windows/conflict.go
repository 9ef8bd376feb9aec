package windows

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
	"github.com/graphtsp/graphtsp/solver/internal/windows/labels"
	"github.com/graphtsp/graphtsp/solver/internal/windows/layered"
)

const (
	// conflictWidth is how many labels of a length may be spent on showing that some groups conflict.
	conflictWidth = 2000
	// shrinkingWork limits the attempts to make a conflict smaller, by the sum of their squared sizes.
	shrinkingWork = 200_000
)

// Conflict is some groups that cannot all be on time, even if the tour leaves out the others.
type Conflict struct {
	// Groups has the depot if the time to be back is part of the conflict.
	Groups []int32
	// By is a time by which one of them must be late, whatever the order.
	By day.Time
}

// findConflict returns one from which no group can be left out, as far as a short search can tell.
// Its Groups are nil if it finds none.
func findConflict(ctx context.Context, d *day.Day, least [][]day.Time) Conflict {
	clash := func(groups []int32, grace day.Time) bool { return clashes(ctx, excerpt(d, least, groups, grace)) }
	var groups []int32
	for g := range int32(d.Groups()) {
		if d.Latest[g] < day.Never || d.Latest[0] < day.Never {
			groups = append(groups, g)
		}
	}
	slices.SortStableFunc(groups, func(g, h int32) int { return cmp.Compare(d.Latest[h], d.Latest[g]) })
	if alone := slices.IndexFunc(groups, func(g int32) bool { return clash([]int32{g}, 0) }); alone >= 0 {
		groups = groups[alone : alone+1]
	} else if !clash(groups, 0) {
		return Conflict{}
	}
	work := 0
	for chunk := len(groups) / 2; chunk > 0; chunk /= 2 {
		for i := 0; i < len(groups) && work < shrinkingWork && ctx.Err() == nil; {
			work += len(groups) * len(groups)
			if rest := slices.Concat(groups[:i], groups[min(i+chunk, len(groups)):]); clash(rest, 0) {
				groups = rest
			} else {
				i += chunk
			}
		}
	}
	// The grace that still leaves a conflict is found by doubling and then halving.
	grace, step := day.Time(0), day.Time(1)
	for ; step < day.Never/4 && clash(groups, grace+step); step *= 2 {
		grace += step
	}
	for ; step > 0; step /= 2 {
		if clash(groups, grace+step) {
			grace += step
		}
	}
	slices.Reverse(groups)
	return Conflict{groups, grace + 1}
}

// excerpt is the day of some groups alone, with no costs, the least times between them, and later deadlines.
func excerpt(d *day.Day, least [][]day.Time, groups []int32, grace day.Time) *day.Day {
	part := &day.Day{}
	all := withDepotFirst(groups)
	var group []int32
	for i, g := range all {
		latest := day.Never
		if slices.Contains(groups, g) {
			latest = min(d.Latest[g]+grace, latest)
		}
		group, part.Earliest, part.Latest = append(group, int32(i)), append(part.Earliest, d.Earliest[g]), append(part.Latest, latest)
		for _, h := range all {
			part.Durations = append(part.Durations, least[g][h])
		}
	}
	part.Instance = instance.New(group, make([]graph.Cost, len(part.Durations)))
	return part
}

// clashes reports whether a day is proved to have no tour on time.
func clashes(ctx context.Context, d *day.Day) bool {
	if d.Groups() < 2 {
		return false
	}
	tight := d.Tighten(ctx, slices.Collect(slices.Chunk(d.Durations, d.Groups())))
	if tight == nil {
		return true
	}
	return labels.Search(ctx, tight, layered.New(tight, 1, 1).Prices(), 1, labels.Width{Proof: conflictWidth, Beam: 1}).Lower == 1
}
