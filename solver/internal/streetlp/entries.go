package streetlp

import (
	"context"
	"slices"
)

const (
	// A smaller share of a link than leastCapacity carries nothing.
	leastCapacity = 0.004
	// A vertex is tried if the tour comes to it with leastDemand, and becomes a source if with sourceDemand.
	leastDemand, sourceDemand = 0.3, 0.7
	// largestSet is the number of vertices at which a search gives up.
	largestSet = 300
)

// entryFlow looks for sets that are entered too seldom, by a maximum flow to each
// vertex in turn. Those that have had theirs act as sources, so each flow stays
// near its sink (Hao and Orlin, 1994).
type entryFlow struct {
	*ascent
	// room is by link and end: how much more may flow into that end.
	capacity, room [][2]float64
	source         []bool
	// reached lists the vertices that the last search came to, and onward has each one's link towards the sink.
	reached []int32
	onward  []int32
	changed []int32
}

const noLink, atSink = -1, -2

// violatedEntries yields rows that say: the tour enters a set for a first time if it comes to a vertex in it.
func (a *ascent) violatedEntries(ctx context.Context, yield func(row)) {
	f := &entryFlow{ascent: a, capacity: make([][2]float64, len(a.links)), source: make([]bool, len(a.at)), onward: slices.Repeat([]int32{noLink}, len(a.at))}
	for i := range int32(len(a.links)) {
		f.capacity[i] = [2]float64{a.mean(i, entry), a.mean(i, entry+1)}
	}
	f.room, f.source[a.root] = slices.Clone(f.capacity), true
	for _, v := range a.outwards()[1:] {
		demand, by := f.demand(v)
		if demand < leastDemand || ctx.Err() != nil {
			continue
		}
		if f.fallsShort(v, demand-leastViolation) {
			r := f.row(by)
			if short, _ := a.shortfall(&r, false); short > leastViolation && len(r.terms) <= longestRow {
				yield(r)
			}
		}
		f.source[v] = demand > sourceDemand
	}
}

// outwards lists the vertices from the root on, each next to an earlier one and otherwise at random.
func (a *ascent) outwards() []int32 {
	order, seen := []int32{a.root}, make([]bool, len(a.at))
	seen[a.root] = true
	for i := 0; i < len(order); i++ {
		j := i + a.rng.IntN(len(order)-i)
		order[i], order[j] = order[j], order[i]
		for _, link := range a.at[order[i]] {
			if far := a.across(link, order[i]); !seen[far] {
				seen[far], order = true, append(order, far)
			}
		}
	}
	return order
}

// demand is the share of the tour that comes to a vertex, with the link by which it does so most often, or noLink at a stop.
func (f *entryFlow) demand(v int32) (share float64, by int32) {
	if f.required[v] {
		return 1, noLink
	}
	for _, i := range f.at[v] {
		end := f.end(i, v)
		if comes := f.capacity[i][end] - f.mean(i, entryOrNone+end); comes > share {
			share, by = comes, i
		}
	}
	return share, by
}

// fallsShort reports whether less than an amount can flow to a sink. The reached vertices are then the set that holds it back.
func (f *entryFlow) fallsShort(sink int32, amount float64) bool {
	for _, i := range f.changed {
		f.room[i] = f.capacity[i]
	}
	f.changed = f.changed[:0]
	for amount > 0 {
		source := f.searchBack(sink)
		if source < 0 {
			return len(f.reached) < largestSet
		}
		flow := amount
		for v := source; v != sink; v = f.across(f.onward[v], v) {
			flow = min(flow, f.room[f.onward[v]][1-f.end(f.onward[v], v)])
		}
		for v := source; v != sink; v = f.across(f.onward[v], v) {
			i := f.onward[v]
			f.room[i][1-f.end(i, v)] -= flow
			f.room[i][f.end(i, v)] += flow
			f.changed = append(f.changed, i)
		}
		amount -= flow
	}
	return false
}

// searchBack returns the nearest source with room all the way to the sink, or -1.
func (f *entryFlow) searchBack(sink int32) int32 {
	for _, v := range f.reached {
		f.onward[v] = noLink
	}
	f.reached, f.onward[sink] = append(f.reached[:0], sink), atSink
	for next := 0; next < len(f.reached) && len(f.reached) < largestSet; next++ {
		v := f.reached[next]
		for _, i := range f.at[v] {
			far := f.across(i, v)
			if f.onward[far] != noLink || f.room[i][f.end(i, v)] < leastCapacity {
				continue
			}
			f.reached, f.onward[far] = append(f.reached, far), i
			if f.source[far] {
				return far
			}
		}
	}
	return -1
}

// row is that of the reached set, for the link by which the tour comes to the sink.
func (f *entryFlow) row(by int32) row {
	var r row
	for _, v := range f.reached {
		for _, i := range f.at[v] {
			switch inner := f.onward[f.across(i, v)] != noLink; {
			case i == by && !inner:
				r.terms = append(r.terms, term{i, entryOrNone + f.end(i, v)})
			case i == by && v == f.reached[0]:
				r.terms = append(r.terms, term{i, lessUsed})
			case !inner:
				r.terms = append(r.terms, term{i, entry + f.end(i, v)})
			}
		}
	}
	if by == noLink {
		r.side = 1
	}
	return r
}
