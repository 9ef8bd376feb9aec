package streetlp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

const (
	// overRelaxation lengthens each of Newton's steps, which speeds up what spreads from row to row.
	overRelaxation = 1.8
	// longestStep is in temperatures.
	longestStep = 1
	// faintest is the least exponent of a weight, so that none underflows.
	faintest = -100
	// leastViolation makes a row worth adding, unless it has more terms than longestRow.
	leastViolation, longestRow = 0.03, 100
)

// ascent raises the duals of the linear program, smoothed by entropy: a link
// has each use with a weight that falls exponentially with its reduced cost.
type ascent struct {
	*skeleton
	// balances has a row for each vertex. They are equations, and further passes count in them alone.
	balances []row
	// rows starts with so many that are kept for good.
	rows        []row
	kept        int
	temperature float64
	weights     [][uses]float64
	// further has each link's passes, in each direction, on top of its use.
	further [][2]float64
	// rebates lower the costs during a dive.
	rebates [][kinds]float64
	rng     *rand.Rand
}

func newAscent(n *skeleton) *ascent {
	a := &ascent{skeleton: n, rows: n.entryRows(), weights: make([][uses]float64, len(n.links)), further: make([][2]float64, len(n.links))}
	a.rebates = make([][kinds]float64, len(n.links))
	a.kept, a.rng = len(a.rows), rand.New(rand.NewPCG(1, 1))
	for v := range n.at {
		a.balances = append(a.balances, row{terms: n.around(int32(v), exits)})
	}
	return a
}

// cool sets the temperature, and computes the weights afresh.
func (a *ascent) cool(temperature float64) {
	a.temperature = temperature
	for i := range a.links {
		for u, cost := range a.links[i].cost {
			a.weights[i][u] = float64(cost) - a.rebates[i][kindOf[u]]
		}
	}
	for _, rows := range [][]row{a.balances, a.rows} {
		for _, r := range rows {
			for _, t := range r.terms {
				for u, m := range &measures[t.measure] {
					a.weights[t.link][u] -= r.dual * m
				}
			}
		}
	}
	for i := range a.links {
		l, w := &a.links[i], &a.weights[i]
		least := slices.Min(w[:])
		weigh := func(u use, reduced float64) float64 {
			if l.cost[u] == graph.NoCost {
				return 0
			}
			return math.Exp(min(max(-reduced/temperature, faintest), -faintest))
		}
		for u := range uses {
			w[u] = weigh(u, w[u]-least)
		}
		slope := a.balances[l.ends[0]].dual - a.balances[l.ends[1]].dual
		// Without a toll, further passes would do the work of a use that has lost out on the rebates.
		toll := slices.Max(a.rebates[i][:])
		a.further[i] = [2]float64{weigh(forward, float64(l.cost[forward])+toll-slope), weigh(back, float64(l.cost[back])+toll+slope)}
	}
}

// moments returns the mean and the variance of a term.
func (a *ascent) moments(t term) (mean, variance float64) {
	w, m := &a.weights[t.link], &measures[t.measure]
	var total, squares float64
	for u := range uses {
		x := w[u] * m[u]
		total, mean, squares = total+w[u], mean+x, squares+x*m[u]
	}
	mean /= total
	return mean, squares/total - mean*mean
}

func (a *ascent) mean(link int32, m measure) float64 {
	mean, _ := a.moments(term{link, m})
	return mean
}

// settle brings the duals near their best for a temperature, by steps on one at a time.
func (a *ascent) settle(ctx context.Context, temperature float64) {
	a.cool(temperature)
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		for v := range a.balances {
			a.step(&a.balances[v], true)
		}
		for i := range a.rows {
			a.step(&a.rows[i], false)
		}
	}
}

// shortfall tells by how much a row's terms stay below its side, and their variance.
func (a *ascent) shortfall(r *row, balance bool) (short, spread float64) {
	short, spread = r.side, 1e-9
	for _, t := range r.terms {
		mean, variance := a.moments(t)
		if balance {
			out, in := a.further[t.link][t.measure], a.further[t.link][1-t.measure]
			mean, variance = mean+out-in, variance+out+in
		}
		short, spread = short-mean, spread+variance
	}
	return short, spread
}

func (a *ascent) step(r *row, balance bool) {
	short, spread := a.shortfall(r, balance)
	step := min(max(overRelaxation*short/spread, -longestStep), longestStep)
	if !balance && step*a.temperature <= -r.dual {
		step, r.dual = -r.dual/a.temperature, 0
	} else {
		r.dual += step * a.temperature
	}
	if step == 0 {
		return
	}
	up := math.Exp(step)
	down := 1 / up
	factors := [8]float64{down * down, down, 1, up, up * up}
	for _, t := range r.terms {
		w, m := &a.weights[t.link], &measures[t.measure]
		for u := range uses {
			w[u] *= factors[int(m[u]+2)&7]
		}
		if balance {
			a.further[t.link][t.measure] *= up
			a.further[t.link][1-t.measure] *= down
		}
	}
}

// separate replaces the rows that have no dual by violated ones.
func (a *ascent) separate(ctx context.Context) {
	a.rows = a.rows[:a.kept+len(slices.DeleteFunc(a.rows[a.kept:], func(r row) bool { return r.dual == 0 }))]
	known := make(map[uint64]bool, len(a.rows))
	for _, r := range a.rows {
		known[r.key()] = true
	}
	add := func(r row) {
		if key := r.key(); !known[key] {
			known[key], a.rows = true, append(a.rows, r)
		}
	}
	a.violatedEntries(ctx, add)
	if ctx.Err() == nil {
		a.violatedParities(add)
	}
}
