package layered

import (
	"math"
)

// Choice divides the tours by a question about one group: whether it is served before some layer, or by some
// visit, or whether it is followed by some other group. Or it asks whether a region is entered within a span.
type Choice struct {
	Group int32
	kind  choiceKind
	// which is a layer, a visit, a group or a region.
	which int32
	span  span
	// yes is the share of the solution that answers so, and cost that of the legs at stake, in mean legs.
	yes, cost float64
}

type choiceKind int8

const (
	beforeLayer choiceKind = iota
	byVisit
	followedBy
	inRegion
)

// leastShare is the part of the solution that each side of a choice must have.
const leastShare = 0.03

// IsTiming reports whether the choice splits a window.
func (c Choice) IsTiming() bool { return c.kind == beforeLayer }

// Key is the same for the same question in any relaxation with these layers.
func (c Choice) Key() Choice {
	return Choice{Group: c.Group, kind: c.kind, which: c.which, span: c.span}
}

// evenness is greatest for a choice that halves the solution.
func (c Choice) evenness() float64 { return c.yes * (1 - c.yes) }

// Promise guesses what a choice adds to the bound, for ranking those that have not been probed.
func (c Choice) Promise() float64 {
	if c.kind == inRegion {
		return 2 * c.evenness() * math.Sqrt(c.cost)
	}
	return c.evenness() * math.Sqrt(c.cost)
}

// excludes reports whether an answer to the choice rules an arc out.
func (n *timeGraph) excludes(c Choice, yes bool, a Arc) bool {
	from, to := &n.nodes[a.Tail], &n.nodes[a.Head]
	switch c.kind {
	case inRegion:
		return !yes && (n.isAsked(c, from) || n.isAsked(c, to))
	case followedBy:
		leaves, enters := from.Group == c.Group, to.Group == c.which
		return yes && leaves != enters || !yes && leaves && enters
	default:
		wrong := func(at *Node) bool {
			return at.Group == c.Group && (c.kind == beforeLayer && at.layer < c.which || c.kind == byVisit && at.Visit == c.which) != yes
		}
		return wrong(from) || wrong(to)
	}
}

// Choices returns for each group and each region the choice of each kind that divides the last solution most evenly, if any divides it.
func (r *Relaxation) Choices() (choices []Choice) {
	leaving, meanCost := make([][]flow, r.Groups()), 1e-9
	for _, f := range r.support {
		g := r.nodes[f.Tail].Group
		leaving[g], meanCost = append(leaving[g], f), meanCost+r.costOf(f)/float64(r.Groups())
	}
	for g, flows := range leaving {
		choices = r.appendChoices(choices, int32(g), flows)
	}
	choices = r.appendRegionChoices(choices, leaving)
	for i := range choices {
		choices[i].cost /= meanCost
	}
	return choices
}

func (n *timeGraph) costOf(f flow) float64 {
	return f.value * float64(n.Cost(n.nodes[f.Tail].Visit, n.nodes[f.Head].Visit))
}

func (n *timeGraph) appendChoices(choices []Choice, g int32, leaving []flow) []Choice {
	shares := [...][]float64{make([]float64, len(n.moments)), make([]float64, n.Visits()), make([]float64, n.Groups())}
	costs := make([]float64, n.Groups())
	var total, cost float64
	for _, f := range leaving {
		from, next := &n.nodes[f.Tail], n.nodes[f.Head].Group
		shares[beforeLayer][from.layer+1] += f.value
		shares[byVisit][from.Visit] += f.value
		shares[followedBy][next] += f.value
		total, cost, costs[next] = total+f.value, cost+n.costOf(f), costs[next]+n.costOf(f)
	}
	for layer := 1; layer < len(n.moments); layer++ {
		shares[beforeLayer][layer] += shares[beforeLayer][layer-1]
	}
	for kind, values := range shares {
		best := Choice{yes: leastShare}
		for which, value := range values {
			c := Choice{Group: g, kind: choiceKind(kind), which: int32(which), yes: value / total, cost: cost / total}
			if c.kind == followedBy {
				c.cost = costs[which] / value
			}
			if c.evenness() > best.evenness() {
				best = c
			}
		}
		if best.yes != leastShare {
			choices = append(choices, best)
		}
	}
	return choices
}
