package query

import (
	"cmp"
	"math/big"
	"slices"
)

// chain is a one-way sequence of strong components, as an open tour crosses them.
type chain struct {
	previous  *chain
	component int32
	stops     int
	// spread marks the groups met that have states in several components, lest they count twice.
	spread *big.Int
	// others counts the stops of all other groups.
	others int
}

// outdoes reports whether c holds as many stops as other, however the two go on.
func (c *chain) outdoes(other *chain) bool {
	return c == other || c.others >= other.others && new(big.Int).AndNot(other.spread, c.spread).Sign() == 0
}

// maxChains limits the chains kept for one component. Only turn rules make for more than one.
const maxChains = 64

// fullestChain returns the usable components of an open tour with most stops.
// It is not certain to have most if chains had to be dropped.
func (r *reach) fullestChain(usable func(int32) bool) (route []int32, certain bool) {
	empty := &chain{spread: new(big.Int)}
	best, certain := empty, true
	chains := make([][]*chain, r.Count)
	for c := int32(r.Count - 1); c >= 0; c-- {
		if !usable(c) {
			continue
		}
		chains[c] = r.extendChains(chains[c], empty, c)
		if len(chains[c]) > maxChains {
			chains[c], certain = chains[c][:maxChains], false
		}
		// With a fixed end, its component is the last usable one.
		if r.FixedEnd || chains[c][0].stops > best.stops {
			best = chains[c][0]
		}
		for _, next := range r.next.Of(c) {
			chains[next] = addChains(chains[next], chains[c]...)
		}
	}
	for ; best != empty; best = best.previous {
		route = append(route, best.component)
	}
	return route, certain
}

// extendChains adds a component's groups to the chains that lead to it, and puts the fullest first.
func (r *reach) extendChains(arriving []*chain, empty *chain, component int32) []*chain {
	if len(arriving) == 0 {
		arriving = []*chain{empty}
	}
	if len(r.groupsIn[component]) > 0 {
		var extended []*chain
		for _, previous := range arriving {
			extended = addChains(extended, r.extendChain(previous, component))
		}
		arriving = extended
	}
	slices.SortStableFunc(arriving, func(a, b *chain) int { return cmp.Compare(b.stops, a.stops) })
	return arriving
}

func (r *reach) extendChain(previous *chain, component int32) *chain {
	c := &chain{previous, component, previous.stops, new(big.Int).Set(previous.spread), previous.others}
	for _, i := range r.groupsIn[component] {
		g := r.groups[i]
		if !slices.ContainsFunc(g.states, func(state vertex) bool { return r.of(state) != component }) {
			c.stops, c.others = c.stops+r.weight(g), c.others+r.weight(g)
		} else if c.spread.Bit(i) == 0 {
			c.stops += r.weight(g)
			c.spread.SetBit(c.spread, i, 1)
		}
	}
	return c
}

// addChains adds to a set of chains of which none outdoes another.
func addChains(set []*chain, more ...*chain) []*chain {
	for _, c := range more {
		if !slices.ContainsFunc(set, func(other *chain) bool { return other.outdoes(c) }) {
			set = append(slices.DeleteFunc(set, c.outdoes), c)
		}
	}
	return set
}
