package noose

import "slices"

// batchSize is how many offers are looked up together, so that their waits for memory overlap.
const batchSize = 32

// An intake fills one table, keeping the cheapest state of each pattern.
type intake struct {
	to *table
	// cells find states by open addressing. Each has a hash above a state's position plus one.
	cells, spare []uint64

	offers     []offer
	offerFills []uint8
	// touched keeps the compiler from dropping the reads that warm the cache.
	touched uint64
}

type offer struct {
	state
	from origin
	hash uint32
}

// begin directs offers to a table, until flush.
func (p *program) begin(to *table, expected int) {
	in := &p.intake
	in.to, in.offers = to, in.offers[:0]
	in.offerFills = slices.Grow(in.offerFills[:0], batchSize*p.stride)[:batchSize*p.stride]
	in.clearCells(max(expected, len(to.states)) + batchSize)
	for i := range to.states {
		in.place(uint64(to.states[i].pattern.hash())<<32 | uint64(i+1))
	}
}

// offer proposes a state, and returns where to write its fills.
func (p *program) offer(s *state, from origin) []uint8 {
	in := &p.intake
	if len(in.offers) == batchSize {
		p.flush()
	}
	in.offers = append(in.offers, offer{*s, from, s.pattern.hash()})
	return in.offerFills[(len(in.offers)-1)*p.stride:][:p.stride]
}

func (p *program) flush() {
	in, t := &p.intake, p.intake.to
	if len(t.states)+batchSize > cap(t.states) {
		t.states = slices.Grow(t.states, len(t.states)+batchSize)
	}
	if len(t.fills)+len(in.offerFills) > cap(t.fills) {
		t.fills = slices.Grow(t.fills, len(t.fills)+len(in.offerFills))
	}
	if 2*(len(t.states)+batchSize) > len(in.cells) {
		in.growCells()
	}
	in.warm()
	for i := range in.offers {
		p.admit(&in.offers[i], in.offerFills[i*p.stride:][:p.stride])
	}
	in.offers = in.offers[:0]
}

func (in *intake) warm() {
	var cells [batchSize]uint64
	mask, sum := uint32(len(in.cells)-1), uint64(0)
	for i := range in.offers {
		cells[i] = in.cells[in.offers[i].hash&mask]
	}
	for i := range in.offers {
		if cells[i] != 0 && uint32(cells[i]>>32) == in.offers[i].hash {
			sum += in.to.states[uint32(cells[i])-1].tie
		}
	}
	in.touched = sum
}

// admit keeps an offer unless the table has a cheaper state with its pattern.
//
// Equal costs are ordered by a fixed weight on each leg. A row that holds in
// only one node of a search tree may prune the state that displaced another;
// under one order for all nodes, the first optimal tour is never displaced.
func (p *program) admit(o *offer, fills []uint8) {
	t := p.intake.to
	if at := p.intake.find(o); at == len(t.states) {
		o.origin = p.history.next()
		t.states, t.fills = append(t.states, o.state), append(t.fills, fills...)
	} else if old := &t.states[at]; o.cost < old.cost || o.cost == old.cost && o.tie < old.tie {
		o.origin = old.origin
		*old = o.state
		copy(p.fillsOf(t, at), fills)
	} else {
		// Should the weights tie as well, which takes a 47-bit coincidence, nothing is proved.
		p.stopped = p.stopped || o.tie == old.tie && len(p.rows) > 0 && o.pattern.hasEnds()
		return
	}
	*p.history.at(o.origin) = o.from
}

// find returns the position of an offer's pattern. If it is not there, it is given the next position.
func (in *intake) find(o *offer) int {
	states, mask := in.to.states, uint32(len(in.cells)-1)
	for i := o.hash & mask; ; i = (i + 1) & mask {
		cell := in.cells[i]
		if cell == 0 {
			in.cells[i] = uint64(o.hash)<<32 | uint64(len(states)+1)
			return len(states)
		}
		if at := int(uint32(cell)) - 1; uint32(cell>>32) == o.hash && states[at].pattern == o.pattern {
			return at
		}
	}
}

func (in *intake) clearCells(states int) {
	size := 2 * batchSize
	for size < 2*states {
		size *= 2
	}
	in.cells = slices.Grow(in.cells[:0], size)[:size]
	clear(in.cells)
}

func (in *intake) growCells() {
	in.cells, in.spare = in.spare, in.cells
	in.clearCells(len(in.spare))
	for _, cell := range in.spare {
		if cell != 0 {
			in.place(cell)
		}
	}
}

func (in *intake) place(cell uint64) {
	mask := uint32(len(in.cells) - 1)
	i := uint32(cell>>32) & mask
	for in.cells[i] != 0 {
		i = (i + 1) & mask
	}
	in.cells[i] = cell
}
