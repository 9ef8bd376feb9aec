// Package smooth reorders a walk so that a person can follow it: with few U-turns, and straight on where there is a choice.
//
// A walk that passes a junction several times may pair its ways in with its ways out differently, at no cost. Each
// junction is first paired as well as it can be. That may split the walk into several rounds, which are then joined
// where that spoils least, as in Kruskal's algorithm.
package smooth

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

const (
	// A turn counts from 0 for straight on to 1 for the sharpest. A U-turn is worse than a few of those.
	uTurn = 8
	// mostPasses limits the passes through a junction that are paired anew, which takes cubic time.
	mostPasses = 32
)

type pairing struct {
	*metric.Metric
	steps []graph.Step
	// next gives the step after each, and the first after the last.
	next []int
	// leaving and arriving are each step's bearings, in radians, or NaN.
	leaving, arriving []float64
	// junctions list the steps that arrive at each junction whose turns no rule binds.
	junctions [][]int
}

// Walk returns the same steps in an order that is as legal. An open walk keeps its ends.
func Walk(m *metric.Metric, steps []graph.Step, closed bool) []graph.Step {
	p := newPairing(m, steps, closed)
	for _, arrivals := range p.junctions {
		p.pairBest(arrivals)
	}
	if len(steps) == 0 || !p.joinRounds() {
		return steps
	}
	walk := make([]graph.Step, 0, len(steps))
	for i := p.next[len(steps)-1]; len(walk) < len(steps); i = p.next[i] {
		walk = append(walk, steps[i])
	}
	return walk
}

func newPairing(m *metric.Metric, steps []graph.Step, closed bool) *pairing {
	p, junctionAt := &pairing{Metric: m, steps: steps}, map[graph.Node]int{}
	var line []graph.Point
	for i, step := range steps {
		line = slices.Compact(m.Graph.AppendLine(line[:0], step.Dart))
		leaving, arriving := math.NaN(), math.NaN()
		if last := len(line) - 1; last > 0 {
			leaving, arriving = p.bearing(line[0], line[1]), p.bearing(line[last-1], line[last])
		}
		p.next, p.leaving, p.arriving = append(p.next, (i+1)%len(steps)), append(p.leaving, leaving), append(p.arriving, arriving)
		v := m.Graph.Head(step.Dart)
		if step.To < 1 || m.Restricted(v) || !closed && i == len(steps)-1 {
			continue
		}
		if _, known := junctionAt[v]; !known {
			junctionAt[v], p.junctions = len(p.junctions), append(p.junctions, nil)
		}
		p.junctions[junctionAt[v]] = append(p.junctions[junctionAt[v]], i)
	}
	p.junctions = slices.DeleteFunc(p.junctions, func(arrivals []int) bool { return len(arrivals) < 2 || len(arrivals) > mostPasses })
	return p
}

func (p *pairing) bearing(a, b graph.Point) float64 {
	if p.Graph.Space == graph.Geographic {
		return math.Atan2((b.X-a.X)*math.Cos(a.Y*math.Pi/180), b.Y-a.Y)
	}
	return math.Atan2(b.X-a.X, b.Y-a.Y)
}

// penalty is infinite for a U-turn that the walk did not have and the policy may forbid.
func (p *pairing) penalty(in, out int) float64 {
	if p.TurnsBack(p.steps[in].Dart, p.steps[out].Dart) {
		if p.UTurns == route.Anywhere || out == (in+1)%len(p.steps) || p.MayTurnAt(p.steps[in].Dart) {
			return uTurn
		}
		return math.Inf(1)
	}
	angle := math.Abs(math.Remainder(p.leaving[out]-p.arriving[in], 2*math.Pi)) / math.Pi
	if math.IsNaN(angle) {
		return 0
	}
	return angle
}

// swap exchanges the ways out of two passes through a junction.
type swap struct {
	a, b int
	harm float64
}

func (p *pairing) swapOf(a, b int) swap {
	return swap{a, b, p.penalty(a, p.next[b]) + p.penalty(b, p.next[a]) - p.penalty(a, p.next[a]) - p.penalty(b, p.next[b])}
}

func (p *pairing) apply(s swap) { p.next[s.a], p.next[s.b] = p.next[s.b], p.next[s.a] }

func (p *pairing) swapsAt(arrivals []int) (swaps []swap) {
	for i, a := range arrivals {
		for _, b := range arrivals[:i] {
			swaps = append(swaps, p.swapOf(a, b))
		}
	}
	return swaps
}

func byHarm(a, b swap) int { return cmp.Compare(a.harm, b.harm) }

func (p *pairing) pairBest(arrivals []int) {
	const roundoff = 1e-9
	for best := slices.MinFunc(p.swapsAt(arrivals), byHarm); best.harm < -roundoff; best = slices.MinFunc(p.swapsAt(arrivals), byHarm) {
		p.apply(best)
	}
}

// joinRounds reports false if some could be joined only by a forbidden U-turn.
func (p *pairing) joinRounds() bool {
	rounds := disjoint.New(len(p.steps))
	for i, next := range p.next {
		rounds.Union(int32(i), int32(next))
	}
	joins := func(s swap) bool { return rounds.Find(int32(s.a)) != rounds.Find(int32(s.b)) && !math.IsInf(s.harm, 1) }
	for rounds.Size(0) < len(p.steps) {
		var swaps []swap
		for _, arrivals := range p.junctions {
			swaps = append(swaps, slices.DeleteFunc(p.swapsAt(arrivals), func(s swap) bool { return !joins(s) })...)
		}
		if len(swaps) == 0 {
			return false
		}
		slices.SortStableFunc(swaps, byHarm)
		for _, s := range swaps {
			// An earlier swap at the junction may have made this one worse, and then it waits for the next turn.
			if now := p.swapOf(s.a, s.b); joins(now) && now.harm <= s.harm {
				p.apply(s)
				rounds.Union(int32(s.a), int32(s.b))
			}
		}
	}
	return true
}
