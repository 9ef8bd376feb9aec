package windows

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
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
	// root has been refined so many times. The tree begins with a copy.
	root    *layered.Relaxation
	refined int
	// width is that of the next search of the whole day.
	width int
	// mostlyTimed means that most groups have windows. Labels then do best, and otherwise the tree.
	mostlyTimed bool
	// open holds the branches that wait, and busy the bounds of those that are being worked on, in order.
	open []*branch
	busy []graph.Cost
	// guide is the relaxation that was last branched on.
	guide                *layered.Relaxation
	labelling, annealing bool

	labelWork, treeWork, annealWork int64
}

func (s *search) prove(ctx context.Context) {
	p := &proof{search: s, width: firstWidth, mostlyTimed: 2*s.countTimed() > s.Groups()}
	// On a large day the time may be up before the turns begin, so its tour comes first.
	p.solveRoot(ctx, layered.New(s.tight, s.best.Cost, s.upper()), s.Groups()/300)
	if p.mostlyTimed {
		p.treeWork = int64(s.Groups()) << 20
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

// runWork is that of one run of annealing.
func (s *search) runWork() int64 {
	return int64(s.Groups()) * stepsPerGroup * int64(3300+33*s.Visits())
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
	runs := 2
	if p.Threads > 1 { // an ascent lasts about a run and a half for each layer
		runs = max(runs, 3*finer.Nodes()/(2*p.Visits()))
	}
	p.solveRoot(ctx, finer, runs)
	p.refined++
	return p.refined == 1 || float64(p.root.Lower()-before) > refiningGain*float64(p.upper()-p.root.Lower())
}

func (p *proof) take(found labels.Result) {
	p.result.Labels += found.Labels
	p.offer(p.Measure(found.Order))
}
