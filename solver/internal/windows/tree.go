package windows

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
	"github.com/graphtsp/graphtsp/solver/internal/windows/labels"
	"github.com/graphtsp/graphtsp/solver/internal/windows/layered"
)

const (
	// probes is how many choices are tried before one is branched on, and three times as many at the root.
	probes = 20
	// A choice between equally good solutions gains less than tieGain. One that has not been probed is ranked by untriedGain.
	tieGain, untriedGain = 150, 2000
)

// branch is a part of the tours, in a best-first search that splits on when a group is served, by which visit, what follows it, or when a region is entered.
//
// A label may be dominated by one whose completions lie in another branch. That loses nothing: some
// best tour has no beginning that another path strictly dominates, and its own branch finds it or its equal.
type branch struct {
	*layered.Relaxation
	lower graph.Cost
	// parent has the solution that the branch was split from, until it has its own.
	parent *layered.Relaxation
	// width is that of the last search by labels, and found its result. It is 0 before the first.
	width int
	found labels.Result
	// gains holds what probing has shown in its ancestors. It is only read.
	gains map[layered.Choice]float64
}

// grow solves the branches of least bound, one on each thread. Now and then a thread anneals instead.
func (p *proof) grow(ctx context.Context) {
	var jobs []func()
	annealed, upper := day.NoTour(), p.upper()
	slices.SortStableFunc(p.open, func(a, b *branch) int { return cmp.Compare(a.lower, b.lower) })
	if p.annealWork < p.treeWork/6 {
		guide, runs := cmp.Or(p.open[0].parent, p.root), p.runsBeside(p.branchWork)
		p.annealWork += int64(runs) * p.runWork()
		jobs = append(jobs, func() { annealed = p.anneal(ctx, runs, guide) })
	}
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
		p.branchWork = b.Work + b.found.Work
		p.treeWork += p.branchWork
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
	b.Work, b.found, b.parent = 0, labels.Result{}, nil
	if b.width == 0 && b.Lower() < upper {
		b.Ascend(ctx, false, func(graph.Cost) bool { return true })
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
		if parts := b.divide(ctx, s.timed); parts != nil {
			return parts
		}
	}
	return []*branch{b}
}

// divide splits a branch by the choice that seems to raise the bound most on both sides. If no choice
// does much, it gives the branch the layers that it lacks. It is nil if neither can be done.
func (b *branch) divide(ctx context.Context, timed func(group int32) bool) []*branch {
	choices := b.Choices()
	promise := func(c layered.Choice) float64 {
		if gain, tried := b.gains[c.Key()]; tried {
			return gain
		}
		if c.IsTiming() && timed(c.Group) {
			return 4 * untriedGain * c.Promise()
		}
		return untriedGain * c.Promise()
	}
	slices.SortStableFunc(choices, func(x, y layered.Choice) int { return cmp.Compare(promise(y), promise(x)) })
	tries := probes
	if b.gains == nil {
		tries *= 3
	}
	choices = choices[:min(len(choices), tries)]
	gains := map[layered.Choice]float64{}
	maps.Copy(gains, b.gains)
	var best layered.Choice
	most := -1.0
	for i, gain := range b.Probe(ctx, choices) {
		gains[choices[i].Key()] = gain
		if gain > most {
			best, most = choices[i], gain
		}
	}
	if most < tieGain && b.Nodes() < mostNodes {
		if moments := b.Wanted(2); len(moments) > 0 {
			return []*branch{{Relaxation: b.Refine(moments), lower: b.lower, gains: map[layered.Choice]float64{}}}
		}
	}
	if choices == nil {
		return nil
	}
	return []*branch{{Relaxation: b.Side(best, true), lower: b.lower, gains: gains, parent: b.Relaxation}, {Relaxation: b.Side(best, false), lower: b.lower, gains: gains, parent: b.Relaxation}}
}
