package walkcuts

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

const (
	// leastShortfall is how much less than one walk must fit into a point for it to give a cut.
	leastShortfall = 0.004
	// fine is the unit of the lengths in which walks are priced, and noWay the length of a step that has no path.
	fine, noWay = 1 << 20, 1 << 26
	// quickTries is how often a heuristic looks for a walk before Held and Karp's program does.
	quickTries = 5
)

// packer packs closed walks through all classes into the flows between them, by the primal
// simplex with column generation. The duals are lengths under which each such walk is at least 1 long.
type packer struct {
	// symmetric means that a step stands for both directions.
	symmetric bool
	count     int
	steps     []step
	// inverse is the basis' inverse, by columns that lie stride apart, and values are those of the basic variables.
	inverse, values, duals, column []float64
	stride                         int
	packed                         float64

	// length is closed under shortest paths, and first is the step that each of those begins with.
	length [16][16]int32
	first  [16][16]uint8
	order  []uint8
	walk   []uint8
	paths  []int32
}

type step struct{ from, to uint8 }

// fallsShort reports whether clearly less than one walk fits into the flows.
func (p *packer) fallsShort(count int, flows *[mostClasses][mostClasses]float64, rng *rand.Rand) bool {
	p.count, p.steps, p.values, p.packed = count, p.steps[:0], p.values[:0], 0
	for i := range count {
		for j := range count {
			flow := flows[i][j]
			if p.symmetric {
				flow *= 2
			}
			if flow > 1e-7 && (i < j || i > j && !p.symmetric) {
				// The noise keeps the simplex from stalling.
				p.steps, p.values = append(p.steps, step{uint8(i), uint8(j)}), append(p.values, flow+1e-7*rng.Float64())
			}
		}
	}
	m := len(p.steps)
	p.stride = (m + 3) &^ 3
	p.inverse, p.duals, p.column = scratch.Zeroed(p.inverse, m*p.stride), scratch.Zeroed(p.duals, m), scratch.Zeroed(p.column, p.stride)
	for i := range m {
		p.inverse[i*p.stride+i] = 1
	}
	for range 20 * m {
		if p.packed >= 1-leastShortfall {
			return false
		}
		worth, least := 1.0, -1e-9
		for e, dual := range p.duals {
			if dual < least {
				p.walk, worth, least = append(p.walk[:0], uint8(e)), 0, dual
			}
		}
		if worth > 0 && !p.findWalk(rng) {
			return true
		}
		if !p.enter(worth) {
			return false
		}
	}
	return false
}

// enter pivots in the column that walk lists: that of a closed walk, worth 1, or of one step's slack, worth 0.
func (p *packer) enter(worth float64) bool {
	m, gain := len(p.steps), worth
	for _, e := range p.walk {
		gain -= p.duals[e]
	}
	copy(p.column, p.inverse[int(p.walk[0])*p.stride:])
	for _, e := range p.walk[1:] {
		addTimes(p.column, p.inverse[int(e)*p.stride:], 1)
	}
	limit := math.MaxFloat64
	for i, entry := range p.column[:m] {
		if entry > 1e-7 && p.values[i]+1e-10 < limit*entry {
			limit = (p.values[i] + 1e-10) / entry
		}
	}
	out := -1
	for i, entry := range p.column[:m] {
		if entry > 1e-7 && p.values[i] <= limit*entry && (out < 0 || entry > p.column[out]) {
			out = i
		}
	}
	if out < 0 || gain <= 0 {
		return false
	}
	share := 1 / p.column[out]
	amount := max(0, p.values[out]*share)
	for i, entry := range p.column[:m] {
		p.values[i] -= entry * amount
	}
	p.values[out], p.packed = amount, p.packed+amount*gain
	for e := range m {
		column := p.inverse[e*p.stride:][:p.stride]
		if entry := column[out] * share; entry*entry > 1e-22 {
			addTimes(column, p.column, -entry)
			column[out], p.duals[e] = entry, p.duals[e]+gain*entry
		}
	}
	return true
}

// addTimes adds a multiple of one vector to another, whose length is a multiple of 4.
func addTimes(sum, other []float64, times float64) {
	other = other[:len(sum)]
	for i := 0; i < len(sum)-3; i += 4 {
		to, from := (*[4]float64)(sum[i:i+4]), (*[4]float64)(other[i:i+4])
		to[0], to[1], to[2], to[3] = to[0]+times*from[0], to[1]+times*from[1], to[2]+times*from[2], to[3]+times*from[3]
	}
}

// closeLengths scales and rounds the duals, adds a toll to each step, and finds the shortest paths.
func (p *packer) closeLengths(scale float64, toll int64) {
	// Each word has a length above the path's first step, so that one minimum picks both.
	var paths [16][16]int64
	for i := range p.count {
		for j := range p.count {
			paths[i][j] = noWay << 8
		}
		paths[i][i] = 0
	}
	for e, s := range p.steps {
		dual := p.duals[e]
		if dual > 2 {
			dual = 2
		}
		paths[s.from][s.to] = (int64(dual*scale+0.5)+toll)<<8 | int64(e)
		if p.symmetric {
			paths[s.to][s.from] = paths[s.from][s.to]
		}
	}
	for k := range p.count {
		onward := paths[k][:p.count]
		for i := range p.count {
			there, row := paths[i][k], paths[i][:len(onward)]
			for j := 0; j < len(onward) && there < noWay<<8 && i != k; j++ {
				row[j] = min(row[j], there+onward[j]&^0xff)
			}
		}
	}
	for i := range p.count {
		for j, path := range paths[i][:p.count] {
			p.length[i][j], p.first[i][j] = int32(path>>8), uint8(path)
		}
	}
}

// findWalk looks for a closed walk through all classes that is shorter than 1, and lists its steps.
func (p *packer) findWalk(rng *rand.Rand) bool {
	// The toll favours walks of few steps, which leave room for more.
	const toll, short = 2, fine - fine/4096
	p.closeLengths(fine, toll)
	length := int32(noWay)
	for try := 0; try < quickTries && length >= short; try++ {
		length = p.insertAll(rng)
	}
	if length >= short {
		if p.shortestTour() >= short {
			return false
		}
		p.traceTour()
	}
	p.walk = p.walk[:0]
	at := p.order[p.count-1]
	for _, next := range p.order {
		for at != next {
			e := p.first[at][next]
			p.walk, at = append(p.walk, e), p.steps[e].from+p.steps[e].to-at
		}
	}
	return true
}

// insertAll builds an order by putting the classes, in random order, each where it adds least.
func (p *packer) insertAll(rng *rand.Rand) (length int32) {
	var classes [16]uint8
	for i, random := 0, rng.Uint64(); i < p.count; i++ {
		j, rest := bits.Mul64(random, uint64(i+1))
		classes[i], classes[j], random = classes[j], uint8(i), rest
	}
	p.order = append(p.order[:0], classes[0])
	for _, class := range classes[1:p.count] {
		at, least, before := 0, int32(math.MaxInt32), p.order[len(p.order)-1]
		for i, after := range p.order {
			if added := p.length[before&15][class&15] + p.length[class&15][after&15] - p.length[before&15][after&15]; added < least {
				at, least = i, added
			}
			before = after
		}
		p.order, length = append(p.order, 0), length+least
		copy(p.order[at+1:], p.order[at:])
		p.order[at] = class
	}
	return length
}

// shortestTour is Held and Karp's program. The paths start at the last class.
func (p *packer) shortestTour() int32 {
	home := p.count - 1
	p.paths = scratch.Stale(p.paths, 16<<home)
	for set := 1; set < 1<<home; set++ {
		for ends := set; ends != 0; ends &= ends - 1 {
			end := bits.TrailingZeros(uint(ends))
			p.paths[set<<4+end] = p.extend(set&^(1<<end), end)
		}
	}
	return p.extend(1<<home-1, home)
}

// extend returns the length of the shortest path through a set and on to a class.
func (p *packer) extend(set, to int) int32 {
	if set == 0 {
		return p.length[p.count-1][to]
	}
	least, paths := int32(math.MaxInt32), (*[16]int32)(p.paths[set<<4:])
	for ; set != 0; set &= set - 1 {
		last := bits.TrailingZeros(uint(set)) & 15
		least = min(least, paths[last]+p.length[last][to&15])
	}
	return least
}

// traceTour puts the order of the last shortestTour in order.
func (p *packer) traceTour() {
	to := p.count - 1
	p.order = append(p.order[:0], uint8(to))
	for set := 1<<to - 1; set != 0; set &^= 1 << to {
		least, last := p.extend(set, to), 0
		for set>>last&1 == 0 || p.paths[set<<4+last]+p.length[last][to] != least {
			last++
		}
		p.order, to = append(p.order, uint8(last)), last
	}
	slices.Reverse(p.order)
}

// commonDenominator returns the least factor that makes all duals whole, or 0 if that is too large.
func (p *packer) commonDenominator() int {
	for factor := 1; factor <= largestSide; factor++ {
		broken := func(dual float64) bool {
			return math.Abs(dual*float64(factor)-math.Round(dual*float64(factor))) > 1e-3
		}
		if !slices.ContainsFunc(p.duals, broken) {
			return factor
		}
	}
	return 0
}
