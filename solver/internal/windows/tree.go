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

// probes is how many choices are tried before one is branched on.
const probes = 16

// branch is a part of the tours, in a best-first search that splits the window of one group at a time.
//
// A label may be dominated by one whose completions lie in another branch. That loses nothing: some
// best tour has no beginning that another path strictly dominates, and its own branch finds it or its equal.
type branch struct {
	*layered.Relaxation
	lower graph.Cost
	// width is that of the last search by labels, and found its result. It is 0 before the first.
	width int
	found labels.Result
}

// grow solves the branches of least bound, one on each thread. Now and then a thread anneals instead.
func (p *proof) grow(ctx context.Context) {
	var jobs []func()
	annealed, upper := day.NoTour(), p.upper()
	if p.annealWork < p.treeWork/6 {
		p.annealWork += int64(p.Groups()) * stepsPerGroup * int64(2000+20*p.Visits())
		jobs = append(jobs, func() { annealed = p.anneal(ctx, 1) })
	}
	slices.SortStableFunc(p.open, func(a, b *branch) int { return cmp.Compare(a.lower, b.lower) })
	batch := slices.Clone(p.open[:min(len(p.open), max(1, p.Threads-len(jobs)))])
	p.open = p.open[len(batch):]
	next := make([][]*branch, len(batch))
	for i, b := range batch {
		jobs = append(jobs, func() { next[i] = b.solve(ctx, p.search, upper) })
	}
	p.together(ctx, jobs...)
	p.offer(annealed)
	for i, b := range batch {
		p.result.Branches++
		p.treeWork += b.Work + b.found.Work
		p.take(b.found)
		p.open = append(p.open, next[i]...)
	}
	lower := p.upper()
	p.open = slices.DeleteFunc(p.open, func(b *branch) bool { return b.lower >= lower })
	for _, b := range p.open {
		lower = min(lower, b.lower)
	}
	p.note(lower, instance.ByBranching)
}

// solve returns what is left of the branch: nothing, its two sides, or itself if it cannot be split and needs more labels.
func (b *branch) solve(ctx context.Context, s *search, upper graph.Cost) []*branch {
	b.Beat(upper)
	b.Work, b.found = 0, labels.Result{}
	if b.width == 0 && b.Lower() < upper {
		b.Ascend(ctx, func(graph.Cost) bool { return true })
	}
	b.lower = max(b.lower, b.Lower())
	if b.lower >= upper {
		return nil
	}
	const widest = 64 * firstWidth
	b.width = min(max(firstWidth, 4*b.width), widest)
	b.found = labels.Search(ctx, s.tight, b.Prices(), upper, labels.Width{Proof: b.width, Beam: b.width / 16})
	b.lower = max(b.lower, b.found.Lower)
	if b.lower >= min(upper, s.Measure(b.found.Order).Cost) {
		return nil
	}
	if ctx.Err() == nil {
		if sides := b.sides(s.timed); sides != nil {
			return sides
		}
	}
	return []*branch{b}
}

// sides splits a branch by the choice that seems to raise the bound most on both sides. It is nil if there is no choice.
func (b *branch) sides(timed func(group int32) bool) []*branch {
	choices := b.Choices()
	if len(choices) == 0 {
		return nil
	}
	promise := func(c layered.Choice) float64 {
		if timed(c.Group) {
			return c.Early * (1 - c.Early)
		}
		// Another layer often serves a stop without a window just as well.
		return c.Early * (1 - c.Early) / 4
	}
	slices.SortStableFunc(choices, func(x, y layered.Choice) int { return cmp.Compare(promise(y), promise(x)) })
	best := b.Probe(choices[:min(len(choices), probes)])
	return []*branch{{Relaxation: b.Side(best, true), lower: b.lower}, {Relaxation: b.Side(best, false), lower: b.lower}}
}
