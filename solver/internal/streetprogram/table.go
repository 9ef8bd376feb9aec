package streetprogram

import (
	"github.com/graphtsp/graphtsp/graph"
)

const (
	// widest is the most vertices on a noose.
	widest = 15
	// surplusBits is the room for the surpluses in a state's key. The number of its partition takes the rest.
	surplusBits = 42
)

// A state is the cheapest set of passes inside a noose that looks a certain way from outside.
type state struct {
	// surplus has for each vertex of the noose its exits less its entries, by the vertex's modulus.
	surplus   uint64
	cost      graph.Cost
	partition int32
	// from has the states of the two halves, or for an edge its passes in each direction.
	from [2]int32
}

// A partition tells which vertices of a noose are joined inside it. Blocks are
// numbered from 1 as they first appear. A vertex that the walk need not come to has 0.
type partition struct {
	block [widest + 1]uint8
	// As sets of places on the noose: each vertex's block, and all blocks together.
	with    [widest + 1]uint16
	touched uint16
}

// lanes packs one residue for each of some vertices into a word.
type lanes struct {
	shift []uint8 // of each lane, and the end
	high  uint64  // each lane's highest bit
}

// newLanes reports false if they need more than so many bits.
func newLanes(vertices []int32, bits []uint8, room int) (l lanes, ok bool) {
	l.shift = make([]uint8, len(vertices)+1)
	for i, v := range vertices {
		if int(l.shift[i])+int(bits[v]) > room {
			return l, false
		}
		l.shift[i+1] = l.shift[i] + bits[v]
		l.high |= 1 << (l.shift[i+1] - 1)
	}
	return l, true
}

func (l lanes) get(word uint64, lane int) int {
	return int(word & (1<<l.shift[lane+1] - 1) >> l.shift[lane])
}

// word has the residue of a value in one lane, and 0 in the others.
func (l lanes) word(lane, value int) uint64 {
	return uint64(value) << l.shift[lane] & (1<<l.shift[lane+1] - 1)
}

// add adds lane by lane, with no carry from one to the next.
func (l lanes) add(a, b uint64) uint64 { return (a&^l.high + b&^l.high) ^ (a^b)&l.high }

// table holds the states of one region.
type table struct {
	noose []int32
	lanes
	partitions []partition
	states     []state
}

// builder keeps the cheapest state of each kind for a table.
type builder struct {
	*table
	numbers map[[widest + 1]uint8]int32
	places  index
}

func (b *builder) reset(t *table) {
	b.table = t
	if len(b.numbers) > 8 || b.numbers == nil {
		b.numbers = map[[widest + 1]uint8]int32{}
	}
	clear(b.numbers)
	b.places.reset(8)
}

// number returns a partition's place in the table.
func (b *builder) number(block [widest + 1]uint8) int32 {
	number, known := b.numbers[block]
	if known {
		return number
	}
	p := partition{block: block}
	var members [widest + 1]uint16
	for i, in := range block {
		members[in] |= uint16(min(in, 1)) << i
	}
	for i, in := range block {
		p.with[i] = members[in]
		p.touched |= members[in]
	}
	number = int32(len(b.partitions))
	b.numbers[block], b.partitions = number, append(b.partitions, p)
	return number
}

func (b *builder) offer(s state) {
	if s.cost >= graph.NoCost {
		return
	}
	place := b.places.put(uint64(s.partition)<<surplusBits|s.surplus, int32(len(b.states)))
	if int(place) == len(b.states) {
		b.states = append(b.states, s)
	} else if s.cost < b.states[place].cost {
		b.states[place] = s
	}
}

// index is a hash table with open addressing. Unlike a map, it is reused from table to table.
type index struct {
	slots []slot
	used  int
}

type slot struct {
	key uint64
	// value is one more than what was put, so that 0 marks a free slot.
	value int32
}

// reset empties the index, and makes room for so many keys.
func (x *index) reset(keys int) {
	size := 16
	for size < 2*keys {
		size *= 2
	}
	if cap(x.slots) < size {
		x.slots = make([]slot, size)
	}
	x.slots, x.used = x.slots[:size], 0
	clear(x.slots)
}

func (x *index) find(key uint64) *slot {
	mask := uint64(len(x.slots) - 1)
	for i := (key ^ key>>29) * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		if s := &x.slots[i&mask]; s.value == 0 || s.key == key {
			return s
		}
	}
}

// get returns -1 for a key that was never put.
func (x *index) get(key uint64) int32 { return x.find(key).value - 1 }

// put gives a key a value unless it has one, and returns the one that it then has.
func (x *index) put(key uint64, value int32) int32 {
	s := x.find(key)
	if s.value != 0 {
		return s.value - 1
	}
	*s = slot{key, value + 1}
	x.used++
	if 2*x.used > len(x.slots) {
		old := x.slots
		x.slots = make([]slot, 4*len(old))
		for _, s := range old {
			if s.value != 0 {
				*x.find(s.key) = s
			}
		}
	}
	return value
}

// buckets sorts the numbers 0 to n−1 by a key, and keeps their order within a bucket.
type buckets struct {
	index
	first, items []int32
}

func (b *buckets) fill(n int, key func(item int32) uint64) {
	b.reset(n)
	of := make([]int32, n)
	b.first = append(b.first[:0], 0, 0)
	for i := range int32(n) {
		of[i] = b.put(key(i), int32(b.used))
		if len(b.first) < b.used+2 {
			b.first = append(b.first, 0)
		}
		b.first[of[i]+2]++
	}
	// Counting two places ahead leaves the offsets in place once the items are in.
	for i := 2; i < len(b.first); i++ {
		b.first[i] += b.first[i-1]
	}
	b.items = append(b.items[:0], of...)
	for i, bucket := range of {
		b.items[b.first[bucket+1]] = int32(i)
		b.first[bucket+1]++
	}
}

// span tells where in items those with a key lie.
func (b *buckets) span(key uint64) (from, to int32) {
	bucket := b.get(key)
	if bucket < 0 {
		return 0, 0
	}
	return b.first[bucket], b.first[bucket+1]
}
