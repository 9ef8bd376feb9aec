package layered

import (
	"slices"
)

// Choice divides the tours by whether they serve a group before some layer.
type Choice struct {
	Group int32
	layer int32
	// Early is the share of the solution that does.
	Early float64
}

// Choices returns for each group the choice that divides the last solution most evenly, if any divides it.
func (r *Relaxation) Choices() (choices []Choice) {
	const leastShare = 0.03
	entered := make([]float64, len(r.nodes))
	for _, f := range r.support {
		entered[f.Head] += f.value
	}
	byLayer := make([]float64, len(r.moments))
	for g, nodes := range r.nodesOf {
		clear(byLayer)
		var total, early float64
		for _, v := range nodes {
			byLayer[r.nodes[v].layer] += entered[v]
			total += entered[v]
		}
		best := Choice{Group: int32(g), Early: leastShare}
		for layer, value := range byLayer {
			if early += value / total; early*(1-early) > best.Early*(1-best.Early) {
				best.layer, best.Early = int32(layer+1), early
			}
		}
		if best.layer > 0 {
			choices = append(choices, best)
		}
	}
	return choices
}

// Probe returns the choice for which a few sweeps on each side raise the bound most.
func (r *Relaxation) Probe(choices []Choice) Choice {
	const sweeps = 20
	a := &ascent{Relaxation: r}
	a.reduced = r.reduce(nil, r.arcs)
	a.activate(r.arcs, false)
	a.index(r)
	a.sweep(r, sweeps)
	flows, cuts, prizes := slices.Clone(a.flows), slices.Clone(a.cuts), slices.Clone(a.prizes)
	spans := slices.Clone(a.spans)
	try := func(c Choice, early bool) float64 {
		copy(a.flows, flows)
		copy(a.cuts, cuts)
		copy(a.spans, spans)
		copy(a.prizes, prizes)
		for _, v := range r.nodesOf[c.Group] {
			if r.excludes(c, early, v) {
				a.multiply(a.balances[v].in, 0)
				a.multiply(a.balances[v].out, 0)
			}
		}
		a.sweep(r, sweeps)
		return a.objective()
	}
	// The objective also rises by itself.
	a.sweep(r, sweeps)
	idle := a.objective()
	best, most := choices[0], 0.0
	for _, c := range choices {
		if gain := max(0, try(c, true)-idle) * max(0, try(c, false)-idle); gain > most {
			best, most = c, gain
		}
	}
	return best
}

func (r *Relaxation) excludes(c Choice, early bool, v int32) bool {
	return r.nodes[v].Group == c.Group && (r.nodes[v].layer < c.layer) != early
}

// Side returns the relaxation of the tours on one side of a choice.
func (r *Relaxation) Side(c Choice, early bool) *Relaxation {
	side := *r
	side.now, side.support, side.Work = r.now.clone(), nil, 0
	side.arcs = slices.DeleteFunc(slices.Clone(r.arcs), func(a Arc) bool { return r.excludes(c, early, a.Tail) || r.excludes(c, early, a.Head) })
	return &side
}
