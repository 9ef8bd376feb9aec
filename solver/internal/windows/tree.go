package windows

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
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
	next   step
	// width is that of the last search by labels, and found its result. It is 0 before the first.
	width int
	found labels.Result
	// gains holds what probing has shown in its ancestors. It is only read.
	gains map[layered.Choice]float64
}

type step int8

const (
	toAscend step = iota
	toDivide
	toLabel
)

// growJob takes the open branch of least bound one step on. It is divided only once it comes up again, which many never do.
func (p *proof) growJob(ctx context.Context) *parallel.Job {
	b := slices.MinFunc(p.open, func(a, b *branch) int { return cmp.Compare(a.lower, b.lower) })
	p.open = slices.DeleteFunc(p.open, func(other *branch) bool { return other == b })
	p.busy = append(p.busy, b.lower)
	upper, reach, left := p.upper(), p.labelReach(), []*branch{b}
	return &parallel.Job{
		Work: func() {
			b.Work, b.found = 0, labels.Result{}
			switch {
			case ctx.Err() != nil:
			case b.next == toAscend:
				b.ascend(ctx, p.tight, upper, reach)
			case b.next == toDivide:
				left = b.divide(ctx, p.timed)
			case b.next == toLabel:
				b.Beat(upper)
				b.label(ctx, p.tight, upper)
			}
		},
		Finish: func() {
			if b.parent != nil {
				p.result.Branches, p.guide, b.parent = p.result.Branches+1, b.parent, nil
			}
			p.treeWork += b.Work + b.found.Work
			p.take(b.found)
			p.open, p.busy = append(p.open, left...), p.busy[1:]
			p.prune()
		},
	}
}

// prune drops the branches that hold no better tour, and notes the least bound of the rest.
func (p *proof) prune() {
	lower := p.upper()
	p.open = slices.DeleteFunc(p.open, func(b *branch) bool { return b.lower >= lower })
	for _, b := range p.open {
		lower = min(lower, b.lower)
	}
	for _, bound := range p.busy {
		lower = min(lower, bound)
	}
	p.note(lower, instance.ByBranching)
}

// ascend raises lower by the relaxation, and then by labels if they have a chance.
func (b *branch) ascend(ctx context.Context, t *day.Tight, upper, reach graph.Cost) {
	b.Beat(upper)
	if b.Lower() < upper {
		b.Ascend(ctx, false, func(graph.Cost) bool { return true })
	}
	b.lower, b.next = max(b.lower, b.Lower()), toDivide
	if b.lower < upper && upper-b.lower <= reach {
		b.label(ctx, t, upper)
	}
}

// label searches with more labels than the last time.
func (b *branch) label(ctx context.Context, t *day.Tight, upper graph.Cost) {
	const widest = 64 * firstWidth
	b.width = min(max(firstWidth, 4*b.width), widest)
	b.found = labels.Search(ctx, t, b.Prices(), upper, labels.Width{Proof: b.width, Beam: b.width / 16})
	b.lower, b.next = max(b.lower, b.found.Lower), toDivide
}

// divide splits a branch by the choice that seems to raise the bound most on both sides. If no choice
// does much, it gives the branch the layers that it lacks. If neither can be done, the branch is left to more labels.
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
			return []*branch{{Relaxation: b.Refine(moments), lower: b.lower, gains: map[layered.Choice]float64{}, parent: b.Relaxation}}
		}
	}
	if choices == nil {
		b.next = toLabel
		return []*branch{b}
	}
	return []*branch{{Relaxation: b.Side(best, true), lower: b.lower, gains: gains, parent: b.Relaxation}, {Relaxation: b.Side(best, false), lower: b.lower, gains: gains, parent: b.Relaxation}}
}
