package localsearch

import (
	"context"
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	childrenPerPair = 20
	// idleGenerations without a better child end the search.
	idleGenerations = 5
	// stalledGenerations without a new best tour end it too.
	stalledGenerations = 50
)

// Evolution describes one genetic search.
type Evolution struct {
	Size int
	// Start makes each first order. Nil means nearest neighbour.
	Start func() []instance.Visit
	// Kicks is how often each first order is kicked.
	Kicks int
	// Improved, if not nil, is told of each new best order.
	Improved func([]instance.Visit)
}

// population counts how many of its tours use each leg, to keep them diverse.
type population struct {
	*crossover
	tours []*tour
	uses  [][]legUse
	// entropy is a leg's term of the population's entropy, by its number of uses.
	entropy              []float64
	gained, lost         []link
	bestGained, bestLost []link
}

type legUse struct{ head, count int32 }

// Evolve crosses tours until they agree, and returns the best order.
func (s *Space) Evolve(ctx context.Context, e Evolution) []instance.Visit {
	if e.Start == nil {
		e.Start = s.Nearest
	}
	p := &population{crossover: s.newCrossover(), uses: make([][]legUse, s.n), entropy: make([]float64, e.Size+2)}
	for uses := 1; uses < len(p.entropy); uses++ {
		share := float64(uses) / float64(e.Size)
		p.entropy[uses] = -share * math.Log(share)
	}
	var best *tour
	keepBest := func(t *tour) bool {
		if best != nil && t.cost >= best.cost {
			return false
		}
		best = t.clone()
		if e.Improved != nil {
			e.Improved(s.collapse(best))
		}
		return true
	}
	for len(p.tours) < e.Size && (best == nil || ctx.Err() == nil) {
		t := s.expand(e.Start())
		s.improve(ctx, t, e.Kicks)
		p.add(t)
		keepBest(t)
	}
	for idle, stalled := 0, 0; idle < idleGenerations && stalled < stalledGenerations && ctx.Err() == nil; {
		idle, stalled = idle+1, stalled+1
		if p.generation(ctx) {
			idle = 0
		}
		if keepBest(p.fittest()) {
			stalled = 0
		}
	}
	return s.collapse(best)
}

func (p *population) add(t *tour) {
	p.tours = append(p.tours, t)
	for _, v := range t.order {
		*p.count(link{2*v + 1, 2 * t.succ(v)})++
	}
}

func (p *population) fittest() *tour {
	best := p.tours[0]
	for _, t := range p.tours {
		if t.cost < best.cost {
			best = t
		}
	}
	return best
}

func (p *population) count(l link) *int32 {
	tail, head := p.arc(l.p, l.q)
	for i := range p.uses[tail] {
		if use := &p.uses[tail][i]; use.head == head {
			return &use.count
		}
	}
	p.uses[tail] = append(p.uses[tail], legUse{head: head})
	return &p.uses[tail][len(p.uses[tail])-1].count
}

// generation offers each tour a child, and reports whether any was better.
func (p *population) generation(ctx context.Context) (improved bool) {
	p.rng.Shuffle(len(p.tours), func(i, j int) { p.tours[i], p.tours[j] = p.tours[j], p.tours[i] })
	for i, t := range p.tours {
		if ctx.Err() != nil {
			break
		}
		p.pair(t, p.tours[(i+1)%len(p.tours)])
		if extra := p.bestChild(); extra < 0 {
			p.adopt(p.bestGained, extra)
			for j := range p.bestGained {
				*p.count(p.bestGained[j])++
				*p.count(p.bestLost[j])--
			}
			improved = true
		}
	}
	return improved
}

// bestChild picks the child that saves most for the diversity that it costs.
func (p *population) bestChild() (extra int64) {
	const leastLoss = 1e-9
	var bestScore float64
	for _, cycle := range p.cycles[:min(len(p.cycles), childrenPerPair)] {
		change, ok := p.makeChild(cycle)
		if !ok || change >= 0 {
			continue
		}
		p.gained, p.lost = p.difference(p.gained[:0], p.lost[:0])
		var loss float64
		for j := range p.gained {
			more, fewer := *p.count(p.gained[j]), *p.count(p.lost[j])
			loss += p.entropy[more] - p.entropy[more+1] + p.entropy[fewer] - p.entropy[fewer-1]
		}
		if score := float64(-change) / max(loss, leastLoss); score > bestScore {
			bestScore, extra = score, change
			p.gained, p.bestGained = p.bestGained, p.gained
			p.lost, p.bestLost = p.bestLost, p.lost
		}
	}
	return extra
}
