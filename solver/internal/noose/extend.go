package noose

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// A goal says which new states are worth keeping.
type goal struct {
	outlook
	// all has the ports of the groups that the states tell about.
	all ports
	// whole means that every other group is inside, so a cycle that takes all ports is a tour.
	whole bool
	// minTaken is the fewest ports that a state must take.
	minTaken int
}

// A choice is a leg, placed in the slots.
type choice struct {
	link
	slack int32
	ref   ref
	*leg
}

// An extension gives one group some of its legs, in every way.
type extension struct {
	*program
	goal
	// outs and ins are the legs on offer, least slack first. They are the same when legs have no direction.
	outs, ins []choice
	at        uint8
	// final means that the group gets no legs later, and leaves the boundary with these columns.
	final   bool
	closing []int32
}

func (e *extension) offerLegs(group int32, legs []int32) {
	e.at = e.slot[group]
	for _, i := range legs {
		l := &e.legs[i]
		c := choice{link{e.slot[l.tail], e.slot[l.head], l.tailPick, l.headPick}, l.slack, ^ref(i), l}
		if l.tail == group || e.undirected {
			e.outs = append(e.outs, c)
		} else {
			e.ins = append(e.ins, c)
		}
	}
	bySlack := func(a, b choice) int { return cmp.Compare(a.slack, b.slack) }
	slices.SortStableFunc(e.outs, bySlack)
	slices.SortStableFunc(e.ins, bySlack)
	if e.undirected {
		e.ins = e.outs
	}
}

// run extends each state of one table into another.
func (e *extension) run(from, to *table) {
	e.begin(to, len(from.states))
	defer e.flush()
	e.scratch = slices.Grow(e.scratch[:0], 2*e.stride)[:2*e.stride]
	for i := 0; i < len(from.states) && e.goesOn(); i++ {
		s, fills := &from.states[i], e.fillsOf(from, i)
		e.tries++
		canLeave := s.pattern[e.at]&left == 0
		if !canLeave || !e.final {
			e.enter(s, fills, origin{s.origin}, e.ins)
		}
		if canLeave {
			e.leave(s, fills)
		}
	}
}

func (e *extension) leave(s *state, fills []uint8) {
	var next state
	nextFills, ins := e.scratch[:e.stride], e.ins
	for i := range e.outs {
		c := &e.outs[i]
		if int64(s.slack+c.slack) > e.limit {
			break
		}
		if e.undirected {
			ins = e.ins[i+1:]
		}
		if e.fits(s, c) && e.take(&next, nextFills, s, fills, c) {
			e.enter(&next, nextFills, origin{s.origin, c.ref}, ins)
		}
	}
}

func (e *extension) enter(s *state, fills []uint8, from origin, ins []choice) {
	var next state
	full := s.pattern[e.at]&e.headFull != 0
	if full || !e.final {
		next = *s
		e.keep(&next, fills, from)
	}
	if full {
		return
	}
	nextFills := e.scratch[e.stride:]
	for i := range ins {
		c := &ins[i]
		if int64(s.slack+c.slack) > e.limit {
			break
		}
		from[2] = c.ref
		if e.fits(s, c) && e.take(&next, nextFills, s, fills, c) {
			e.keep(&next, nextFills, from)
		}
	}
}

func (e *extension) fits(s *state, c *choice) bool {
	return s.pattern[c.link.tail]&left == 0 && s.pattern[c.link.head]&e.headFull == 0
}

// take sets next to s with one more leg, and reports whether that can be part of a good tour.
func (e *extension) take(next *state, nextFills []uint8, s *state, fills []uint8, c *choice) bool {
	e.tries++
	*next = *s
	if !e.add(&next.pattern, c.link, &e.goal) {
		return false
	}
	copy(nextFills, fills)
	slack := int64(s.slack + c.slack)
	for _, t := range c.terms {
		r, fill := e.rows[t.row], &nextFills[e.column[t.row]]
		sum := int32(*fill) + t.coef
		slack += int64(max(sum-r.least, 0)) * int64(r.dual)
		*fill = uint8(min(sum, r.least))
	}
	next.cost, next.tie, next.slack = s.cost+c.cost, s.tie+c.tie, int32(slack)
	return slack <= e.limit && next.cost < graph.NoCost
}

// add puts a link into a pattern that has room for it, and reports whether a tour can still come of it.
func (p *program) add(to *pattern, l link, g *goal) bool {
	if !p.plain && (!to.meet(l.tail, l.tailPick) || !to.meet(l.head, l.headPick)) {
		return false
	}
	return !to.connect(l, p.startMark) || g.whole && to.taken() == g.all
}

func (e *extension) keep(s *state, fills []uint8, from origin) {
	taken := s.pattern.taken()
	if taken.count() < e.minTaken || int64(s.slack)+e.toll(^taken) > e.limit {
		return
	}
	if e.final {
		s.pattern[e.at] = 0
	}
	to := e.offer(s, from)
	copy(to, fills)
	for _, column := range e.closing {
		to[column] = 0
	}
}
