package localsearch

import (
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Nearest returns a nearest-neighbour order from a random start. It may use missing legs.
func (s *Space) Nearest() []instance.Visit { return s.Join(nil) }

// Join returns an order that takes each of the legs, as pairs of visits, unless
// it clashes with those before. The nearest neighbour links up the paths that result.
func (s *Space) Join(legs [][2]instance.Visit) []instance.Visit {
	paths := s.newPaths()
	for _, leg := range legs {
		paths.add(leg[0], leg[1])
	}
	done := make([]bool, len(s.members))
	isStart := func(v int32) bool {
		g := s.group[v]
		return !done[g] && paths.degree(g) < 2 && paths.allows(v) && (s.symmetric || paths.before[g] < 0)
	}
	anyStart := func() int32 {
		v := int32(s.rng.IntN(s.n))
		for !isStart(v) {
			v = (v + 1) % int32(s.n)
		}
		return v
	}
	order := make([]instance.Visit, 0, len(s.members))
	for v := anyStart(); ; {
		g := s.group[v]
		done[g] = true
		order = append(order, v)
		if len(order) == len(s.members) {
			s.chooseVisits(order)
			return order
		}
		switch after, before := paths.after[g], paths.before[g]; {
		case after >= 0 && !done[s.group[after]]:
			v = after
		case before >= 0 && !done[s.group[before]]:
			v = before
		default:
			v = s.nearest(s.previous[v], isStart)
			if v < 0 {
				v = anyStart()
			}
		}
	}
}

// paths is a set of disjoint paths over groups. With symmetric costs, before
// and after are just a group's two neighbours.
type paths struct {
	*Space
	chosen, before, after []int32
	otherEnd              []int32
}

func (s *Space) newPaths() *paths {
	k := len(s.members)
	p := &paths{s, make([]int32, k), make([]int32, k), make([]int32, k), make([]int32, k)}
	for g := range k {
		p.chosen[g], p.before[g], p.after[g], p.otherEnd[g] = -1, -1, -1, int32(g)
	}
	return p
}

func (p *paths) allows(v int32) bool { return p.chosen[p.group[v]] < 0 || p.chosen[p.group[v]] == v }

func (p *paths) degree(g int32) (degree int) {
	for _, v := range [2]int32{p.before[g], p.after[g]} {
		if v >= 0 {
			degree++
		}
	}
	return degree
}

func (p *paths) add(u, v int32) {
	g, h := p.group[u], p.group[v]
	tail, head := &p.after[g], &p.before[h]
	if p.symmetric && *tail >= 0 {
		tail = &p.before[g]
	}
	if p.symmetric && *head >= 0 {
		head = &p.after[h]
	}
	if *tail >= 0 || *head >= 0 || p.otherEnd[g] == h || !p.allows(u) || !p.allows(v) {
		return
	}
	*tail, *head, p.chosen[g], p.chosen[h] = v, u, u, v
	first, last := p.otherEnd[g], p.otherEnd[h]
	p.otherEnd[first], p.otherEnd[last] = last, first
}
