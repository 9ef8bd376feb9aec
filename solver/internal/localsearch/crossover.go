package localsearch

import (
	"math"
	"slices"
)

// A port is one of a node's two sides: 2v faces its predecessor in the first
// parent and 2v+1 its successor. A tour pairs the ports up, so two tours differ
// by alternating cycles, and directed and symmetric costs share one crossover.
type port = int32

// link pairs two ports.
type link struct{ p, q port }

// crossover makes children that take one alternating cycle from the second parent.
type crossover struct {
	*Space
	parent      *tour
	first       []port // each port's mate in the first parent
	second      []port
	child       []port
	flipped     []int32
	cycles      []port // one port of each alternating cycle
	changed     []port
	stamp       []int32
	now         int32
	cuts        []int32 // places after which the child leaves the first parent
	subtourOf   []int32 // by segment, which ends at the cut of the same index
	subtourSize []int32
	subtourNode []int32
	members     []int32
}

func (s *Space) newCrossover() *crossover {
	return &crossover{
		Space: s, first: make([]port, 2*s.n), second: make([]port, 2*s.n), child: make([]port, 2*s.n),
		flipped: make([]int32, s.n), stamp: make([]int32, 2*s.n),
	}
}

// pair finds the alternating cycles of two parents, in random order.
func (x *crossover) pair(a, b *tour) {
	x.parent = a
	if x.symmetric {
		x.alignPorts(a, b)
	}
	u, w := a.order[x.n-1], b.order[x.n-1]
	for i, v := range a.order {
		x.first[2*u+1], x.first[2*v] = 2*v, 2*u+1
		z := b.order[i]
		p, q := (2*w+1)^x.flipped[w], 2*z^x.flipped[z]
		x.second[p], x.second[q] = q, p
		u, w = v, z
	}
	copy(x.child, x.first)
	x.changed, x.cycles = x.changed[:0], x.cycles[:0]
	x.now++
	for start := port(1); int(start) < 2*x.n; start += 2 {
		if x.first[start] == x.second[start] || x.stamp[start] == x.now {
			continue
		}
		x.cycles = append(x.cycles, start)
		for p := start; x.stamp[p] != x.now; p = x.second[x.first[p]] {
			x.stamp[p], x.stamp[x.first[p]] = x.now, x.now
		}
	}
	x.rng.Shuffle(len(x.cycles), func(i, j int) { x.cycles[i], x.cycles[j] = x.cycles[j], x.cycles[i] })
}

// alignPorts gives shared edges the same ports in both parents, and the others either.
func (x *crossover) alignPorts(a, b *tour) {
	for v := range int32(x.n) {
		switch before, after := b.pred(v), b.succ(v); {
		case before == a.pred(v) || after == a.succ(v):
			x.flipped[v] = 0
		case before == a.succ(v) || after == a.pred(v):
			x.flipped[v] = 1
		default:
			x.flipped[v] = x.rng.Int32() & 1
		}
	}
}

// arc orders a link's nodes as tail and head.
func (x *crossover) arc(p, q port) (int32, int32) {
	if x.symmetric && p > q || !x.symmetric && p&1 == 0 {
		p, q = q, p
	}
	return p >> 1, q >> 1
}

func (x *crossover) linkCost(p, q port) int64 { return x.cost(x.arc(p, q)) }

func (x *crossover) join(p, q port) {
	x.child[p], x.child[q] = q, p
	x.changed = append(x.changed, p, q)
}

// makeChild builds the child of one cycle and returns what it costs more than the first parent.
func (x *crossover) makeChild(start port) (extra int64, ok bool) {
	for _, p := range x.changed {
		x.child[p] = x.first[p]
	}
	x.changed, x.cuts = x.changed[:0], x.cuts[:0]
	for p := start; len(x.cuts) == 0 || p != start; {
		q := x.first[p]
		extra += x.linkCost(q, x.second[q]) - x.linkCost(p, q)
		tail := p
		if p&1 == 0 {
			tail = q
		}
		x.cuts = append(x.cuts, x.parent.place[tail>>1])
		p = x.second[q]
		x.join(q, p)
	}
	for left := x.findSubtours(); left > 1; left-- {
		added, ok := x.mergeSmallest()
		if !ok {
			return 0, false
		}
		extra += added
	}
	return extra, true
}

func (x *crossover) segmentOf(v int32) int {
	i, _ := slices.BinarySearch(x.cuts, x.parent.place[v])
	return i % len(x.cuts)
}

func (x *crossover) findSubtours() int {
	slices.Sort(x.cuts)
	x.subtourOf, x.subtourSize, x.subtourNode = x.subtourOf[:0], x.subtourSize[:0], x.subtourNode[:0]
	for range x.cuts {
		x.subtourOf = append(x.subtourOf, -1)
	}
	t := x.parent
	for i, cut := range x.cuts {
		if x.subtourOf[i] >= 0 {
			continue
		}
		var size int32
		for entry, s := 2*t.order[cut]+1, i; x.subtourOf[s] < 0; s = x.segmentOf(entry >> 1) {
			x.subtourOf[s] = int32(len(x.subtourSize))
			first, last := t.at(x.cuts[(s+len(x.cuts)-1)%len(x.cuts)]+1), t.order[x.cuts[s]]
			size += t.ahead(first, last) + 1
			if entry&1 == 0 {
				entry = x.child[2*last+1]
			} else {
				entry = x.child[2*first]
			}
		}
		x.subtourSize, x.subtourNode = append(x.subtourSize, size), append(x.subtourNode, t.order[cut])
	}
	return len(x.subtourSize)
}

// mergeSmallest joins the smallest subtour to another by the cheapest exchange of two links.
func (x *crossover) mergeSmallest() (added int64, ok bool) {
	smallest := int32(slices.Index(x.subtourSize, slices.Min(x.subtourSize)))
	x.now++
	x.members = x.members[:0]
	for p := 2 * x.subtourNode[smallest]; x.stamp[p>>1] != x.now; p = x.child[p^1] {
		x.stamp[p>>1] = x.now
		x.members = append(x.members, p>>1)
	}
	best, added := x.cheapestExchange()
	if best.p < 0 {
		return 0, false
	}
	target := x.subtourOf[x.segmentOf(best.q>>1)]
	x.join(x.child[best.p], x.child[best.q])
	x.join(best.p, best.q)
	for s, subtour := range x.subtourOf {
		if subtour == smallest {
			x.subtourOf[s] = target
		}
	}
	x.subtourSize[target] += x.subtourSize[smallest]
	x.subtourSize[smallest] = math.MaxInt32
	return added, true
}

func (x *crossover) cheapestExchange() (best link, added int64) {
	best, added = link{-1, -1}, x.missing
	sides := int32(1)
	if x.symmetric {
		sides = 4
	}
	for _, u := range x.members {
		for _, leg := range x.near[u] {
			if x.stamp[leg.node] == x.now {
				continue
			}
			for side := range sides {
				p, q := (2*u+1)^(side&1), 2*leg.node^(side>>1)
				p2, q2 := x.child[p], x.child[q]
				if !x.atHand(q2>>1, p2>>1) {
					continue
				}
				open := leg.cost - x.cost(u, p2>>1) - x.cost(q2>>1, leg.node)
				if open >= added {
					continue
				}
				if total := open + x.cost(q2>>1, p2>>1); total < added {
					best, added = link{p, q}, total
				}
			}
		}
	}
	return best, added
}

// difference lists the child's links that the first parent lacks, and the other way round.
func (x *crossover) difference(gained, lost []link) ([]link, []link) {
	x.now++
	for _, p := range x.changed {
		if x.stamp[p] == x.now || x.child[p] == x.first[p] {
			continue
		}
		x.stamp[p] = x.now
		if p < x.child[p] {
			gained = append(gained, link{p, x.child[p]})
		}
		if p < x.first[p] {
			lost = append(lost, link{p, x.first[p]})
		}
	}
	return gained, lost
}

// adopt turns the first parent into its child with these links.
func (x *crossover) adopt(gained []link, extra int64) {
	for _, l := range gained {
		x.first[l.p], x.first[l.q] = l.q, l.p
	}
	t, p := x.parent, port(0)
	for i := range t.order {
		t.order[i], t.place[p>>1] = p>>1, int32(i)
		p = x.first[p^1]
	}
	t.cost += extra
}
