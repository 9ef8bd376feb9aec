package streetprogram

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// A joint is how the nooses of two regions make that of their union. Its
// vertices are those of the new noose, and then those that fall inside it.
type joint struct {
	lanes
	width int
	// places has each vertex's place on the nooses of the two halves, or -1.
	places [][2]int8
	// chosen has a 1 in the lane of each choice.
	chosen uint64
	// whole means that no stop lies only outside the union, so the walk may be complete within it.
	whole bool
}

func (p *program) newJoint(halves [2]*table, noose []int32, whole bool) (j joint, ok bool) {
	vertices := slices.Clone(noose)
	for _, v := range slices.Concat(halves[0].noose, halves[1].noose) {
		if !slices.Contains(vertices, v) {
			vertices = append(vertices, v)
		}
	}
	j = joint{width: len(noose), whole: whole, places: make([][2]int8, len(vertices))}
	j.lanes, ok = newLanes(vertices, p.bits, 63)
	if !ok {
		return j, false
	}
	for i, v := range vertices {
		j.places[i] = [2]int8{int8(slices.Index(halves[0].noose, v)), int8(slices.Index(halves[1].noose, v))}
		if p.isChoice(v) {
			j.chosen |= j.word(i, 1)
		}
	}
	return j, true
}

// spread moves the surpluses of a half's state into the joint's lanes. Those of
// the second half that fall inside become what the first must have to balance them.
func (j *joint) spread(t *table, half int, surplus uint64) (word uint64) {
	for i, places := range j.places {
		value := 0
		if places[half] >= 0 {
			value = t.get(surplus, int(places[half]))
		}
		if half == 1 && i >= j.width {
			value = j.get(j.chosen, i) - value
		}
		word |= j.word(i, value)
	}
	return word
}

// What the union of two partitions may be, other than a partition.
const (
	// stranded means that a part of the walk is cut off from the rest.
	stranded = -1
	// complete means that the walk is in one piece, and all inside the noose.
	complete = -2
)

func (j *joint) unite(a, b *partition, into *builder) int32 {
	// The blocks of b are numbered after those of a.
	const second = widest + 1
	var parent, blockOf, number [2 * second]uint8
	find := func(block uint8) uint8 {
		for parent[block] != 0 {
			block = parent[block]
		}
		return block
	}
	for i, places := range j.places {
		var x uint8
		if places[0] >= 0 {
			x = a.block[places[0]]
		}
		blockOf[i] = x
		if places[1] < 0 || b.block[places[1]] == 0 {
			continue
		}
		x, y := find(x), find(second+b.block[places[1]])
		if x != 0 && x != y {
			parent[x] = y
		}
		blockOf[i] = y
	}
	var union [widest + 1]uint8
	var open, blocks uint8
	for i := range j.places {
		block := find(blockOf[i])
		if block != 0 && number[block] == 0 {
			blocks++
			number[block] = blocks
		}
		if i < j.width {
			union[i], open = number[block], blocks
		}
	}
	switch {
	case blocks == open:
		return into.number(union)
	case blocks == 1 && j.whole:
		return complete
	}
	return stranded
}

// join fills a table from those of its halves. It reports false if that takes more than the program may spend.
func (p *program) join(ctx context.Context, halves [2]*table, whole bool) bool {
	into := &p.builder
	j, ok := p.newJoint(halves, into.noose, whole)
	if !ok {
		return false
	}
	first, second := halves[0], halves[1]
	outside := uint64(1)<<j.shift[j.width] - 1

	// The second half's states are bucketed by what they need on the vertices that fall inside.
	type partner struct {
		surplus          uint64
		cost             graph.Cost
		partition, place int32
	}
	words := make([]uint64, len(second.states))
	p.buckets.fill(len(words), func(i int32) uint64 {
		words[i] = j.spread(second, 1, second.states[i].surplus)
		return words[i] &^ outside
	})
	partners := make([]partner, len(words))
	for at, i := range p.buckets.items {
		partners[at] = partner{words[i] & outside, second.states[i].cost, second.states[i].partition, i}
	}

	// The first half's come sorted by partition, so each union of two partitions is worked out once.
	type known struct{ with, union int32 }
	unions := slices.Repeat([]known{{with: -1}}, len(second.partitions))
	for i, a := range first.states {
		word := j.spread(first, 0, a.surplus)
		from, to := p.buckets.span(word &^ outside)
		if !p.spend(ctx, int64(to-from)+1) {
			return false
		}
		for _, b := range partners[from:to] {
			if word&b.surplus&j.chosen != 0 {
				continue
			}
			u := &unions[b.partition]
			if u.with != a.partition {
				*u = known{a.partition, j.unite(&first.partitions[a.partition], &second.partitions[b.partition], into)}
			}
			if u.union == stranded {
				continue
			}
			s := state{j.add(word&outside, b.surplus), a.cost + b.cost, u.union, [2]int32{int32(i), b.place}}
			if u.union == complete {
				if s.surplus != j.chosen&outside {
					continue
				}
				s.partition = into.number([widest + 1]uint8{})
			}
			into.offer(s)
		}
	}
	return true
}
