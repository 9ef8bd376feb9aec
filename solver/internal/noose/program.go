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

	smallTable       = 1 << 10
	spareLargeTables = 3
)

// A program is one run of the dynamic program.
type program struct {
	*legSet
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
	// small and large are tables to use again.
	small, large []*table
	scratch      []uint8
	entries      []entry
	buckets      []bucket
}

var memories = sync.Pool{New: func() any { return new(memory) }}

func newProgram(ctx context.Context, net *legSet, maxStates int64) *program {
	p := &program{legSet: net, memory: memories.Get().(*memory), ctx: ctx, startMark: left, headFull: entered}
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

// newTable returns an empty table, in spare memory that suits the expected number of states.
func (p *program) newTable(expected int) *table {
	spare := &p.small
	if expected > smallTable/2 {
		spare = &p.large
	}
	if len(*spare) == 0 {
		return new(table)
	}
	t := (*spare)[len(*spare)-1]
	*spare = (*spare)[:len(*spare)-1]
	*t = table{states: t.states[:0], fills: t.fills[:0]}
	return t
}

func (p *program) release(t *table) {
	if cap(t.states) <= smallTable {
		p.small = append(p.small, t)
	} else if len(p.large) < spareLargeTables {
		p.large = append(p.large, t)
	}
}

// park returns a table that has to wait in no more memory than it needs.
func (p *program) park(t *table) *table {
	if cap(t.states) <= max(smallTable, 4*len(t.states)) {
		return t
	}
	snug := *t
	snug.states, snug.fills = slices.Clone(t.states), slices.Clone(t.fills)
	p.release(t)
	return &snug
}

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
		order[i] = l.from
		if l.tail != g {
			order[i] = l.to
		}
		g = l.across(g)
		if around[g][0] != l {
			l = around[g][0]
		} else {
			l = around[g][1]
		}
	}
	return order
}
