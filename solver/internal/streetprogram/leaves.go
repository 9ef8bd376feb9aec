package streetprogram

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// An option is one way to meet a choice, which is a vertex outside the streets and takes exactly one:
// a visit of a stop that has several, or the start or the end of an open tour.
type option struct {
	choice int32
	visit  instance.Visit
	// surplus is what it adds at the visit's vertex: −1 for a start and +1 for an end.
	surplus int
}

func (p *program) isChoice(v int32) bool { return int(v) >= p.streets.Vertices() }

// listDemands marks the vertices that the walk must come to, and lists the choices. It reports false if no street leads to a stop.
func (p *program) listDemands() bool {
	g, served := p.streets, true
	p.required = make([]bool, g.Vertices())
	choose := func(visits []instance.Visit, surplus int) {
		before := len(p.options)
		for _, visit := range visits {
			if len(g.Out[g.At[visit]]) > 0 {
				p.options = append(p.options, option{int32(len(p.required)), visit, surplus})
			}
		}
		p.required, served = append(p.required, true), served && len(p.options) > before
	}
	for _, visits := range instance.MembersOf(p.Group) {
		switch v := g.At[visits[0]]; {
		case v < 0:
			choose(p.Starts, -1)
			choose(p.Ends, 1)
		case len(visits) > 1:
			choose(visits, 0)
		default:
			p.required[v], served = true, served && len(g.Out[v]) > 0
		}
	}
	return served
}

// untravelled is the partition of a leaf that adds nothing to the walk.
func (p *program) untravelled() int32 {
	var block [widest + 1]uint8
	var blocks uint8
	for i, v := range p.builder.noose {
		if p.required[v] && !p.isChoice(v) {
			blocks++
			block[i] = blocks
		}
	}
	return p.builder.number(block)
}

// fillEdge offers each number of passes that the moduli of an edge's ends can tell
// apart. Any other differs from one of these by passes that change nothing but the cost.
func (p *program) fillEdge(e graph.Edge) {
	t := &p.builder
	t.offer(state{partition: p.untravelled()})
	joined, d := t.number([widest + 1]uint8{1, 1}), e.Dart()
	tail := slices.Index(t.noose, p.streets.Tail[d])
	costs := p.streets.Cost[d:][:2]
	t.offer(state{0, costs[0] + costs[1], joined, [2]int32{1, 1}})
	for way, sign := range [2]int{1, -1} {
		s := state{partition: joined}
		for passes := 1; passes <= 1<<max(p.bits[t.noose[0]], p.bits[t.noose[1]]) && s.cost < graph.NoCost; passes++ {
			s.surplus, s.from[way] = t.word(tail, sign*passes)|t.word(1-tail, -sign*passes), int32(passes)
			s.cost += costs[way]
			t.offer(s)
		}
	}
}

// fillOption offers to leave an option or to take it. The noose has the visit's vertex first.
func (p *program) fillOption(o option) {
	t := &p.builder
	t.offer(state{partition: p.untravelled()})
	t.offer(state{surplus: t.word(0, o.surplus) | t.word(1, 1), partition: t.number([widest + 1]uint8{1}), from: [2]int32{1}})
}
