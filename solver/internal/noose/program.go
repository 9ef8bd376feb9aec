package noose

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// triesPerState limits the work that makes no new state, as a multiple of the budget of states.
	triesPerState     = 40
	triesBetweenPolls = 1 << 14
)

// A program is one run of the dynamic program.
type program struct {
	*network
	*memory
	ctx context.Context
	// slot places each group in a pattern, and column each row in a state's fills.
	slot   []uint8
	column []int32
	stride int
	// startMark marks the start of a path, and headFull a slot that no leg may enter.
	startMark, headFull uint8

	maxStates, tries, nextPoll int64
	stopped                    bool
}

// memory is what one run hands on to the next.
type memory struct {
	history history
	intake  intake
	free    []*table
	scratch []uint8
	entries []entry
	buckets []bucket
}

var memories = sync.Pool{New: func() any { return new(memory) }}

func newProgram(ctx context.Context, net *network, maxStates int64) *program {
	p := &program{network: net, memory: memories.Get().(*memory), ctx: ctx, startMark: left, headFull: entered}
	p.maxStates, p.history.last = min(maxStates, math.MaxInt32/2), 0
	if net.undirected {
		p.startMark, p.headFull = entered, left
	}
	return p
}

func (p *program) close() { memories.Put(p.memory) }

// states counts the empty state too.
func (p *program) states() int64 { return int64(p.history.last) + 1 }

// goesOn reports whether the budget and the context allow more work.
func (p *program) goesOn() bool {
	if p.tries >= p.nextPoll {
		p.nextPoll = p.tries + triesBetweenPolls
		p.stopped = p.stopped || p.tries > triesPerState*p.maxStates || p.ctx.Err() != nil
	}
	p.stopped = p.stopped || p.states() > p.maxStates
	return !p.stopped
}

// newTable returns an empty table, in the spare memory that suits the expected number of states.
func (p *program) newTable(expected int) *table {
	best := -1
	misfit := func(t *table) int { return max(cap(t.states)-2*expected, 4*(2*expected-cap(t.states))) }
	for i := max(0, len(p.free)-32); i < len(p.free); i++ {
		if best < 0 || misfit(p.free[i]) < misfit(p.free[best]) {
			best = i
		}
	}
	if best < 0 {
		return new(table)
	}
	t := p.free[best]
	p.free = slices.Delete(p.free, best, best+1)
	*t = table{states: t.states[:0], fills: t.fills[:0]}
	return t
}

func (p *program) release(t *table) { p.free = append(p.free, t) }

// unit returns the table over no legs.
func (p *program) unit() *table {
	t := p.newTable(1)
	t.states, t.fills = append(t.states, state{}), append(t.fills, make([]uint8, p.stride)...)
	return t
}

func (p *program) fillsOf(t *table, i int) []uint8 { return t.fills[i*p.stride : (i+1)*p.stride] }

// tour follows the legs of a state that is one cycle through all groups.
func (p *program) tour(s *state) []instance.Visit {
	around := make([][2]*leg, p.groups)
	for _, i := range p.history.legs(s.origin) {
		l := &p.legs[i]
		for side, g := range [2]int32{l.tail, l.head} {
			if around[g][side] != nil {
				side = 1 - side
			}
			around[g][side] = l
		}
	}
	order := make([]instance.Visit, p.groups)
	g, l := int32(0), around[0][0]
	for i := range order {
		if order[i] = l.from; l.tail != g {
			order[i] = l.to
		}
		if g = l.across(g); around[g][0] != l {
			l = around[g][0]
		} else {
			l = around[g][1]
		}
	}
	return order
}
