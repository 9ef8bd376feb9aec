package proof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// headroom bounds the size of all the terms of one set of duals together, so that no sum overflows.
const headroom = 1 << 61

// pricer applies one set of duals. A tour's cost is Base, plus its legs'
// reduced costs, plus terms that are not negative.
type pricer struct {
	*checker
	prooffile.Duals
	// touching lists by visit the rows in which it has a part.
	touching [][]weightedRow
	reduced  []int64
}

type weightedRow struct {
	parts []uint64 // by visit
	dual  int64
}

func (c *checker) pricer(d prooffile.Duals, path []*row) (*pricer, error) {
	if len(d.Tail) != c.Visits || len(d.Head) != c.Visits || c.Edges && !slices.Equal(d.Tail, d.Head) {
		return nil, errors.New("its duals do not match the stops")
	}
	var rows []*row
	var duals []int64
	for kind, list := range [][][2]int64{d.Cuts, d.Splits} {
		from := [][]*row{c.cuts, path}[kind]
		for _, entry := range list {
			if entry[0] < 0 || entry[0] >= int64(len(from)) || from[entry[0]] == nil {
				return nil, errors.New("a dual belongs to no row")
			}
			if entry[1] != 0 && (entry[1] < 0) != from[entry[0]].atMost {
				return nil, errors.New("a dual has the wrong sign")
			}
			rows, duals = append(rows, from[entry[0]]), append(duals, entry[1])
		}
	}
	p := &pricer{checker: c, Duals: d, touching: make([][]weightedRow, c.Visits)}
	if !p.fits(rows, duals) {
		return nil, errors.New("its duals are too large")
	}
	if p.spread(rows, duals) != d.Base {
		return nil, errors.New("its duals do not add up to their base")
	}
	return p, nil
}

func (p *pricer) fits(rows []*row, duals []int64) bool {
	if p.Shift >= 62 {
		return false
	}
	size := new(big.Int).Lsh(big.NewInt(p.Bound), p.Shift)
	var term, factor big.Int
	add := func(value, times int64) {
		size.Add(size, term.Mul(term.Abs(term.SetInt64(value)), factor.SetInt64(times)))
	}
	for _, members := range p.members {
		for _, values := range [][]int64{p.Tail, p.Head} {
			largest := int64(0)
			for _, v := range members {
				largest = max(largest, values[v], -max(values[v], -math.MaxInt64))
			}
			add(largest, 1)
		}
	}
	for i, r := range rows {
		terms := r.side
		for _, parts := range r.parts {
			terms += int64(bits.OnesCount64(parts))
		}
		add(duals[i], terms)
	}
	return size.Cmp(big.NewInt(headroom)) < 0
}

// spread lists the rows by visit, and returns the base: each row's dual times its
// side, and for each stop the least that any of its visits adds.
func (p *pricer) spread(rows []*row, duals []int64) (base int64) {
	inRows := make([]int64, p.Visits)
	for i, r := range rows {
		base += duals[i] * r.side
		w := weightedRow{make([]uint64, p.Visits), duals[i]}
		for j, v := range r.visits {
			w.parts[v], p.touching[v] = r.parts[j], append(p.touching[v], w)
			inRows[v] += duals[i] * int64(bits.OnesCount64(r.parts[j]))
		}
	}
	for _, members := range p.members {
		least := int64(math.MaxInt64)
		for _, v := range members {
			least = min(least, p.Tail[v]+p.Head[v]-inRows[v])
		}
		base += least
	}
	return base
}

func (p *pricer) reducedCosts(from int32, list []leg) []int64 {
	p.reduced = p.reduced[:0]
	for _, l := range list {
		p.reduced = append(p.reduced, l.cost<<p.Shift-p.Tail[from]-p.Head[l.to])
	}
	for _, w := range p.touching[from] {
		for i, l := range list {
			p.reduced[i] += 2 * w.dual * pairs(w.parts[from], w.parts[l.to])
		}
	}
	return p.reduced
}

// apply reports whether the duals reach the bound. If not, and more duals
// follow, it returns the legs that a tour below the bound may still use.
func (p *pricer) apply(ctx context.Context, open legs, last bool) (legs, bool) {
	// A tour leaves each stop once, and uses each edge at most once.
	floor, total := make([]int64, p.Stops), p.Base
	for from, g := range p.group {
		for _, reduced := range p.reducedCosts(int32(from), open(int32(from))) {
			if reduced >= floor[g] {
				continue
			}
			total += reduced - floor[g]
			if !p.Edges {
				floor[g] = reduced
			}
			if total < -headroom || ctx.Err() != nil {
				return open, false
			}
		}
	}
	room := (p.Bound-1)<<p.Shift - total
	if room < 0 || last {
		return open, room < 0
	}
	at, next := int32(-1), 0
	return p.keep(open, func(from int32, _ leg) bool {
		next++
		if from != at {
			at, next = from, 0
			p.reducedCosts(from, open(from))
		}
		return p.reduced[next] <= room+floor[p.group[from]]
	}), false
}
