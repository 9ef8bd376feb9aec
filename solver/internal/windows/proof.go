package windows

import (
	"cmp"
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
	"github.com/graphtsp/graphtsp/solver/internal/windows/labels"
	"github.com/graphtsp/graphtsp/solver/internal/windows/layered"
)

const (
	// firstWidth is how many labels of each length a search gets at first.
	firstWidth = 2000
	// labelMemory is the most that one search by labels may take when there is no other limit.
	labelMemory = 1 << 30
	// The root gets momentsAtOnce more if the last ones closed refiningGain times the gap that is left.
	momentsAtOnce, refiningGain = 4, 0.3
)

// proof closes the gap in two ways by turns: by ever more labels over the whole day, and by a
// finer relaxation and then a tree. Turns go by counted work, so that a run can be repeated.
type proof struct {
	*search
	// root has been refined so many times. It stays as it is once the tree has begun.
	root    *layered.Relaxation
	refined int
	// width is that of the next search of the whole day, and labelShare how much work those get beside the tree's.
	width      int
	labelShare float64
	// open holds the branches that wait, and busy the bounds of those that are being worked on, in order.
	open []*branch
	busy []graph.Cost
	// guide is the relaxation that was last branched on.
	guide                *layered.Relaxation
	labelling, annealing bool

	labelWork, treeWork, annealWork int64
}

func (s *search) prove(ctx context.Context) {
	p := &proof{search: s, width: firstWidth, labelShare: 0.04}
	// On a large day the time may be up before the turns begin, so its tour comes first.
	p.solveRoot(ctx, layered.New(s.tight, s.best.Cost, s.upper()), s.Groups()/300)
	// Labels do best when most groups have windows, and the tree when few have.
	if 2*s.countTimed() > s.Groups() {
		p.labelShare, p.treeWork = 4, int64(s.Groups())<<20
	}
	for refining := true; refining && !s.done(ctx); {
		if p.labelsAreDue() {
			job := p.labelJob(ctx)
			job.Work()
			job.Finish()
		} else {
			refining = p.refine(ctx)
		}
	}
	p.takeTurns(ctx)
}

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

func (s *search) timed(g int32) bool {
	return s.Earliest[g] > s.Earliest[0] || s.Latest[g] < s.Latest[0]
}

func (s *search) countTimed() (count int) {
	for g := range int32(s.Groups()) {
		if s.timed(g) {
			count++
		}
	}
	return count
}

// upper is the cost that a tour must beat: that of the best on time, or more than that of any.
func (s *search) upper() graph.Cost {
	if s.best.Late == 0 {
		return s.best.Cost
	}
	if s.ceiling == 0 {
		s.ceiling = s.tight.Dearest() + 1
	}
	return s.ceiling
}

// note takes a bound that is at most upper, and says what found it.
func (s *search) note(lower graph.Cost, by string) {
	if s.best.Late > 0 && lower >= s.upper() {
		lower = graph.NoCost
	}
	s.result.ClosedBy = by
	s.raise(lower)
}

// solveRoot makes a relaxation the root, and raises its bound beside so many runs of annealing.
func (p *proof) solveRoot(ctx context.Context, r *layered.Relaxation, runs int) {
	var annealed day.Tour
	p.together(ctx, func() { annealed = p.anneal(ctx, runs, p.best, p.root) }, func() {
		r.Ascend(ctx, true, func(lower graph.Cost) bool {
			p.note(lower, instance.ByBound)
			return !p.done(ctx)
		})
	})
	p.offer(annealed)
	p.root, p.labelWork = r, 0
	p.treeWork += r.Work
}

// runWork is that of one run of annealing. The root's ascent takes about one and a half for each layer.
func (s *search) runWork() int64 {
	return int64(s.Groups()) * stepsPerGroup * int64(3300+33*s.Visits())
}

// runsBeside returns how many runs keep a spare thread busy while another does so much work.
func (s *search) runsBeside(work int64) int {
	if s.Threads <= 1 {
		return 1
	}
	return int(max(1, work/s.runWork()))
}

// refine gives the root more layers, and reports whether that still pays.
func (p *proof) refine(ctx context.Context) bool {
	p.root.Beat(p.upper())
	before, moments := p.root.Lower(), p.root.Wanted(momentsAtOnce)
	if p.refined == 0 {
		moments = p.firstMoments()
	}
	if len(moments) == 0 || p.root.Nodes() >= mostNodes {
		return false
	}
	// A few more nodes are not worth a thorough ascent, and a branch that needs them gets them.
	finer := p.root.Refine(moments)
	if finer.Nodes() <= p.root.Nodes()+p.root.Nodes()/50 {
		return false
	}
	p.width = max(firstWidth, p.width/16)
	p.solveRoot(ctx, finer, max(2, p.runsBeside(p.runWork()*int64(3*finer.Nodes())/int64(2*p.Visits()))))
	p.refined++
	return p.refined == 1 || float64(p.root.Lower()-before) > refiningGain*float64(p.upper()-p.root.Lower())
}

// labelReach is the widest gap that is worth a search by labels.
func (p *proof) labelReach() graph.Cost {
	const meanLegs = 1.5
	if p.labelShare > 1 || p.best.Late > 0 {
		return graph.NoCost
	}
	return graph.Cost(meanLegs * float64(p.best.Cost) / float64(p.Groups()))
}

func (p *proof) labelsAreDue() bool {
	fits := labels.Bytes(p.Groups(), p.width) <= cmp.Or(p.MaxMemory/2, labelMemory)
	hopeful := p.width == firstWidth && p.refined == 0 || p.upper()-p.Lower <= p.labelReach()
	return fits && hopeful && !p.labelling && float64(p.labelWork) <= p.labelShare*float64(p.treeWork)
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

func (p *proof) take(found labels.Result) {
	p.result.Labels += found.Labels
	p.offer(p.Measure(found.Order))
}
