package layered

import (
	"cmp"
	"slices"
)

// Choice divides the tours by a question about one group: whether it is served
// before some layer, or by some visit, or whether it is followed by some other group.
type Choice struct {
	Group int32
	kind  choiceKind
	which int32
	// Yes is the share of the solution that answers so.
	Yes float64
}

type choiceKind int8

const (
	beforeLayer choiceKind = iota
	byVisit
	followedBy
)

// IsTiming reports whether the choice splits a window.
func (c Choice) IsTiming() bool { return c.kind == beforeLayer }

// excludes reports whether an answer to the choice rules an arc out.
func (n *timeGraph) excludes(c Choice, yes bool, a Arc) bool {
	from, to := &n.nodes[a.Tail], &n.nodes[a.Head]
	if c.kind == followedBy {
		leaves, enters := from.Group == c.Group, to.Group == c.which
		return yes && leaves != enters || !yes && leaves && enters
	}
	wrong := func(at *Node) bool {
		return at.Group == c.Group && (c.kind == beforeLayer && at.layer < c.which || c.kind == byVisit && at.Visit == c.which) != yes
	}
	return wrong(from) || wrong(to)
}

// Choices returns for each group the choice of each kind that divides the last solution most evenly, if any divides it.
func (r *Relaxation) Choices() (choices []Choice) {
	const leastShare = 0.03
	leaving := make([][]flow, r.Groups())
	for _, f := range r.support {
		g := r.nodes[f.Tail].Group
		leaving[g] = append(leaving[g], f)
	}
	for g, flows := range leaving {
		shares := [...][]float64{make([]float64, len(r.moments)), make([]float64, r.Visits()), make([]float64, r.Groups())}
		var total float64
		for _, f := range flows {
			from := &r.nodes[f.Tail]
			shares[beforeLayer][from.layer+1] += f.value
			shares[byVisit][from.Visit] += f.value
			shares[followedBy][r.nodes[f.Head].Group] += f.value
			total += f.value
		}
		for layer := 1; layer < len(r.moments); layer++ {
			shares[beforeLayer][layer] += shares[beforeLayer][layer-1]
		}
		for kind, values := range shares {
			best := Choice{Yes: leastShare}
			for which, value := range values {
				if c := (Choice{int32(g), choiceKind(kind), int32(which), value / total}); c.Evenness() > best.Evenness() {
					best = c
				}
			}
			if best.Yes != leastShare {
				choices = append(choices, best)
			}
		}
	}
	slices.SortStableFunc(choices, func(a, b Choice) int { return cmp.Compare(b.Evenness(), a.Evenness()) })
	return choices
}

// Evenness is greatest for a choice that halves the solution.
func (c Choice) Evenness() float64 { return c.Yes * (1 - c.Yes) }

// Key is the same for the same question in any relaxation with these layers.
func (c Choice) Key() Choice { return Choice{Group: c.Group, kind: c.kind, which: c.which} }

// Probe returns for each choice the product of what a few sweeps on its two sides add to the bound, in heats.
func (r *Relaxation) Probe(choices []Choice) (gains []float64) {
	const sweeps = 20
	a := &ascent{Relaxation: r}
	a.reduced = r.reduce(nil, r.arcs)
	a.activate(r.arcs, false)
	a.index(r)
	a.sweep(r, sweeps)
	flows, cuts, spans, prizes := slices.Clone(a.flows), slices.Clone(a.cuts), slices.Clone(a.spans), slices.Clone(a.prizes)
	// The objective also rises by itself.
	a.sweep(r, sweeps)
	idle := a.objective()
	try := func(c Choice, yes bool) float64 {
		copy(a.flows, flows)
		copy(a.cuts, cuts)
		copy(a.spans, spans)
		copy(a.prizes, prizes)
		for j, arc := range a.active {
			if r.excludes(c, yes, arc) {
				a.flows[j] = 0
			}
		}
		a.sweep(r, sweeps)
		return max(0, a.objective()-idle)
	}
	var most float64
	for _, c := range choices {
		// The side with more of the solution gains less. If that is little, the other is not tried.
		gain := try(c, c.Yes > 0.5)
		if gain > most/3 {
			most = max(most, gain)
			gain *= min(try(c, c.Yes <= 0.5), 4*gain)
		} else {
			gain *= gain
		}
		gains = append(gains, gain)
	}
	return gains
}

// Side returns the relaxation of the tours that give one answer to a choice.
func (r *Relaxation) Side(c Choice, yes bool) *Relaxation {
	side := *r
	side.now, side.support, side.Work = r.now.clone(), nil, 0
	side.arcs = slices.DeleteFunc(slices.Clone(r.arcs), func(a Arc) bool { return r.excludes(c, yes, a) })
	return &side
}
