package windows

import (
	"cmp"
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/labels"
)

// takeTurns keeps all threads at the tree, at labels or at annealing.
func (p *proof) takeTurns(ctx context.Context) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	p.guide, p.open = p.root, []*branch{{Relaxation: p.root.Copy(), lower: p.root.Lower(), next: toDivide}}
	parallel.Pipeline(p.Threads, func() *parallel.Job {
		job := p.nextJob(ctx)
		if job == nil {
			return nil
		}
		// Jobs that outlast the goal are cut short at a moment of chance, so they must not count.
		return &parallel.Job{Work: job.Work, Finish: func() {
			if !p.Enough(p.cost(), p.Lower) {
				job.Finish()
			}
			if p.done(ctx) {
				stop()
			}
		}}
	})
}

func (p *proof) nextJob(ctx context.Context) *parallel.Job {
	idle := len(p.open) == 0 && len(p.busy) == 1 && p.Threads > 1
	switch {
	case p.done(ctx):
	case p.labelsAreDue():
		return p.labelJob(ctx)
	case !p.annealing && (p.annealWork < p.treeWork/6 || idle):
		return p.annealJob(ctx)
	case len(p.open) > 0:
		return p.growJob(ctx)
	}
	return nil
}

// labelReach is the widest gap that is worth a search by labels.
func (p *proof) labelReach() graph.Cost {
	const meanLegs = 1.5
	if p.mostlyTimed || p.best.Late > 0 {
		return graph.NoCost
	}
	return graph.Cost(meanLegs * float64(p.best.Cost) / float64(p.Groups()))
}

func (p *proof) labelsAreDue() bool {
	share := 0.04 // of the tree's work
	if p.mostlyTimed {
		share = 4
	}
	fits := labels.Bytes(p.Groups(), p.width) <= cmp.Or(p.MaxMemory/2, labelMemory)
	hopeful := p.width == firstWidth && p.refined == 0 || p.upper()-p.Lower <= p.labelReach()
	return fits && hopeful && !p.labelling && float64(p.labelWork) <= share*float64(p.treeWork)
}

// labelJob searches the whole day.
func (p *proof) labelJob(ctx context.Context) *parallel.Job {
	p.root.Beat(p.upper())
	p.labelling = true
	upper, prices, width := p.upper(), p.root.Prices(), labels.Width{Proof: p.width, Beam: p.width / 4}
	var found labels.Result
	return &parallel.Job{
		Work: func() { found = labels.Search(ctx, p.tight, prices, upper, width) },
		Finish: func() {
			p.width += min(3*p.width, 256*firstWidth)
			p.labelling, p.labelWork = false, p.labelWork+found.Work
			p.take(found)
			p.note(min(found.Lower, p.upper()), instance.ByDynamicProgram)
		},
	}
}

func (p *proof) annealJob(ctx context.Context) *parallel.Job {
	const runs = 2
	p.annealing, p.annealWork = true, p.annealWork+runs*p.runWork()
	best, guide := p.best, p.guide
	return &parallel.Job{
		Work: func() { best = p.anneal(ctx, runs, best, guide) },
		Finish: func() {
			p.annealing = false
			p.offer(best)
			p.prune()
		},
	}
}
