package windows

import (
	"cmp"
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
	// root has been refined so many times. It stays as it is once the tree has begun.
	root    *layered.Relaxation
	refined int
	begun   bool
	// width is that of the next search of the whole day.
	width int
	open  []*branch

	// branchWork is that of the last branch, and the others are sums.
	labelWork, treeWork, annealWork, branchWork int64
}

func (s *search) prove(ctx context.Context) {
	p := &proof{search: s, width: firstWidth}
	// On a large day the time may be up before the turns begin, so its tour comes first.
	p.solveRoot(ctx, layered.New(s.tight, s.best.Cost, s.upper()), s.Groups()/300)
	// Labels do best when most groups have windows, and the tree when few have.
	share := 0.04
	if 2*s.countTimed() > s.Groups() {
		share, p.treeWork = 4, int64(s.Groups())<<20
	}
	for !s.done(ctx) {
		fits := labels.Bytes(s.Groups(), p.width) <= cmp.Or(s.MaxMemory/2, labelMemory)
		treeIsOver := p.begun && len(p.open) == 0
		switch {
		case fits && (treeIsOver || float64(p.labelWork) <= share*float64(p.treeWork)):
			p.searchWhole(ctx)
		case treeIsOver:
			return
		case !p.begun:
			p.refine(ctx)
		default:
			p.grow(ctx)
		}
	}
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
	p.together(ctx, func() { annealed = p.anneal(ctx, runs, p.root) }, func() {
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

// refine gives the root more layers. Once that stops paying, the tree begins.
func (p *proof) refine(ctx context.Context) {
	p.root.Beat(p.upper())
	before, moments := p.root.Lower(), p.root.Wanted(momentsAtOnce)
	if p.refined == 0 {
		moments = p.firstMoments()
	}
	finer := p.root
	if len(moments) > 0 && p.root.Nodes() < mostNodes {
		finer = p.root.Refine(moments)
	}
	// A few more nodes are not worth a thorough ascent, and a branch that needs them gets them.
	more := finer.Nodes() > p.root.Nodes()+p.root.Nodes()/50
	if more {
		p.width = max(firstWidth, p.width/16)
		p.solveRoot(ctx, finer, max(2, p.runsBeside(p.runWork()*int64(3*finer.Nodes())/int64(2*p.Visits()))))
	}
	p.refined++
	gain, gap := float64(p.root.Lower()-before), float64(p.upper()-p.root.Lower())
	if !p.done(ctx) && (!more || p.refined > 1 && gain <= refiningGain*gap) {
		p.begun = true
		root := &branch{Relaxation: p.root, lower: p.root.Lower()}
		p.open = root.divide(ctx, p.timed)
	}
}

func (p *proof) searchWhole(ctx context.Context) {
	p.root.Beat(p.upper())
	found := labels.Search(ctx, p.tight, p.root.Prices(), p.upper(), labels.Width{Proof: p.width, Beam: p.width / 4})
	p.width += min(3*p.width, 256*firstWidth)
	p.labelWork += found.Work
	p.take(found)
	p.note(found.Lower, instance.ByDynamicProgram)
}

func (p *proof) take(found labels.Result) {
	p.result.Labels += found.Labels
	p.offer(p.Measure(found.Order))
}
