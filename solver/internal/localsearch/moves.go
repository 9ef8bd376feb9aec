package localsearch

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// kickReach is the longest segment that a kick moves.
	kickReach = 30
	// stepsPerPoll is how many cheap steps pass between looks at the context.
	stepsPerPoll = 16
)

// descent improves one tour by moves that start at queued nodes.
type descent struct {
	*Space
	t      *tour
	queue  []int32
	queued []bool
	// journal holds the reversals since the last kick, to undo them.
	journal []span
}

func (s *Space) newDescent(t *tour) *descent {
	d := &descent{Space: s, t: t, queued: make([]bool, s.n)}
	d.wake(t.order...)
	s.rng.Shuffle(s.n, func(i, j int) { d.queue[i], d.queue[j] = d.queue[j], d.queue[i] })
	return d
}

// Improve returns an order that is no worse: a local optimum, kicked so many times.
func (s *Space) Improve(ctx context.Context, order []instance.Visit, kicks int) []instance.Visit {
	t := s.expand(order)
	s.improve(ctx, t, kicks)
	return s.collapse(t)
}

func (s *Space) improve(ctx context.Context, t *tour, kicks int) {
	d := s.newDescent(t)
	d.descend(ctx)
	if len(s.members) < 5 {
		return
	}
	for i := 0; i < kicks && (i%stepsPerPoll != 0 || ctx.Err() == nil); i++ {
		before := t.cost
		d.journal = d.journal[:0]
		d.kick()
		d.descend(ctx)
		if t.cost > before {
			for _, r := range slices.Backward(d.journal) {
				t.reverse(r)
			}
			t.cost = before
		}
	}
}

func (d *descent) wake(nodes ...int32) {
	for _, v := range nodes {
		if !d.queued[v] {
			d.queued[v] = true
			d.queue = append(d.queue, v)
		}
	}
}

func (d *descent) descend(ctx context.Context) {
	for i := 0; i < len(d.queue); i++ {
		if i%(8*stepsPerPoll) == 8*stepsPerPoll-1 && ctx.Err() != nil {
			return
		}
		a := d.queue[i]
		d.queued[a] = false
		if d.symmetric && (d.tryReversal(a, d.t.succ) || d.tryReversal(a, d.t.pred)) {
			continue
		}
		d.trySwap(a)
	}
	d.queue = d.queue[:0]
}

// trySwap makes the best move that replaces a→a2, b→b2 and c→c2 by a→b2, b→c2 and c→a2.
func (d *descent) trySwap(a int32) {
	t := d.t
	a2 := t.succ(a)
	removed := d.cost(a, a2)
	var best int64
	var bestB, bestC int32
	for _, first := range d.near[a] {
		if first.cost >= removed {
			continue
		}
		b2 := first.node
		b := t.pred(b2)
		gain, room := removed-first.cost+d.cost(b, b2), t.ahead(b2, a)
		for _, second := range d.near[b] {
			if second.cost >= gain {
				continue
			}
			if steps := t.ahead(b2, second.node); steps == 0 || steps > room {
				continue
			}
			c := t.pred(second.node)
			open := gain - second.cost + d.cost(c, second.node)
			if total := open - d.costBelow(c, a2, open-best); total > best {
				best, bestB, bestC = total, b, c
			}
		}
	}
	if best > 0 {
		d.swap(a, bestB, bestC)
		t.cost -= best
	}
}

// swap exchanges two of the three segments that end at a, b and c, in tour order.
func (d *descent) swap(a, b, c int32) {
	t := d.t
	d.wake(a, b, c, t.succ(a), t.succ(b), t.succ(c))
	// Any two give the same cycle, so the longest segment stays.
	for t.ahead(c, a) < max(t.ahead(a, b), t.ahead(b, c)) {
		a, b, c = b, c, a
	}
	from, first, second := t.place[a]+1, t.ahead(a, b), t.ahead(b, c)
	d.reverse(span{from, first})
	d.reverse(span{from + first, second})
	d.reverse(span{from, first + second})
}

// tryReversal makes a 2-opt move at a and the node beside it.
func (d *descent) tryReversal(a int32, beside func(int32) int32) bool {
	t := d.t
	a2 := beside(a)
	removed := d.cost(a, a2)
	for _, leg := range d.near[a] {
		b, b2 := leg.node, beside(leg.node)
		if leg.cost >= removed || b2 == a {
			continue
		}
		open := removed - leg.cost + d.cost(b, b2)
		gain := open - d.costBelow(a2, b2, open)
		if gain <= 0 {
			continue
		}
		d.wake(a, a2, b, b2)
		if a2 != t.succ(a) {
			a, b = a2, b2
		}
		if t.ahead(b, a) < t.ahead(a, b) {
			a, b = b, a
		}
		d.reverse(span{t.place[a] + 1, t.ahead(a, b)})
		t.cost -= gain
		return true
	}
	return false
}

func (d *descent) reverse(r span) {
	d.t.reverse(r)
	d.journal = append(d.journal, r)
}

// kick puts three short segments in the opposite order, which no single move undoes.
func (d *descent) kick() {
	t := d.t
	reach := min(1+d.rng.IntN(kickReach), (len(d.members)-1)/3)
	var ends [4]int32
	v := int32(d.rng.IntN(d.n))
	for i := range ends {
		for steps := 1 + d.rng.IntN(reach); steps > 0; {
			v = t.succ(v)
			if d.group[v] != d.group[t.succ(v)] {
				steps--
			}
		}
		ends[i] = v
	}
	a, b, c, e := ends[0], ends[1], ends[2], ends[3]
	a2, b2, c2, e2 := t.succ(a), t.succ(b), t.succ(c), t.succ(e)
	if !d.atHand(a, c2) || !d.atHand(e, b2) || !d.atHand(c, a2) || !d.atHand(b, e2) {
		return
	}
	t.cost += d.cost(a, c2) + d.cost(e, b2) + d.cost(c, a2) + d.cost(b, e2) -
		d.cost(a, a2) - d.cost(b, b2) - d.cost(c, c2) - d.cost(e, e2)
	d.swap(a, b, e)
	d.swap(a, c, e)
}
