package metric

import (
	"context"
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

// Base is the states of the whole map without stops. A node's own state has the node's number.
type Base struct {
	*States
	// Components are built on first use.
	Components func() *Components
	// Trees holds spare *legs.Tree, which take memory for every state.
	Trees sync.Pool

	// watched holds the nodes that may have further states. It holds the junctions inside rules too.
	watched     digraph.Set[vertex]
	further     map[vertex][]vertex // by place
	hierarchies sync.Map            // by Weights
}

// Base returns the states for costs at a scale, since rounding may change which detours pay.
func (m *Metric) Base(scale exact.Scale) (*Base, error) {
	scale = max(scale, m.Costs.Finest())
	if m.UTurns == route.Anywhere || len(m.Rules) == 0 {
		scale = 0
	}
	return m.bases.Get(scale, func() (*Base, error) { return m.newBase(scale) })
}

// Components returns the strong components under the turn rules.
func (m *Metric) Components() (*Components, error) {
	b, err := m.Base(m.SafeScale(1, false))
	if err != nil {
		return nil, err
	}
	return b.Components(), nil
}

func (m *Metric) newBase(scale exact.Scale) (*Base, error) {
	l := m.newLayout(nil, nil, nil, nil)
	b := &Base{States: l.plainStates(), further: map[vertex][]vertex{}}
	b.Components = sync.OnceValue(b.findComponents)
	b.Trees.New = func() any { return new(legs.Tree) }
	if len(m.Rules) == 0 {
		return b, nil
	}
	if err := l.checkHubs(); err != nil {
		return nil, err
	}
	w := newWatcher(newTurns(l), scale)
	w.watchAround(slices.Clone(w.anchors))
	var err error
	b.States, err = w.expand(w.watched)
	if err != nil {
		return nil, err
	}
	for i, in := range b.arrivals {
		b.further[in.Head] = append(b.further[in.Head], vertex(l.size()+i))
	}
	b.watched = w.watched
	return b, nil
}

// statesAt lists a node's states.
func (b *Base) statesAt(v graph.Node) []vertex {
	return append([]vertex{vertex(v)}, b.further[vertex(v)]...)
}

// Prepare builds what requests share ahead of them, and a contraction hierarchy for each scale that small ones use.
func (m *Metric) Prepare(ctx context.Context, measure *Measure) error {
	m.Placed()
	for _, legs := range []int{1, 10, 100, 1000} {
		scale := m.SafeScale(legs, true)
		b, err := m.Base(scale)
		if err != nil {
			return err
		}
		b.Components()
		if err := b.contract(ctx, Weights{scale, measure}); err != nil {
			return err
		}
	}
	return nil
}

// contract builds a hierarchy of the public darts, for Hierarchy to return from then on.
func (b *Base) contract(ctx context.Context, w Weights) error {
	w.Scale = max(w.Scale, b.metric.Costs.Finest())
	if _, done := b.hierarchies.Load(w); done || len(b.cuts) > 0 {
		return nil
	}
	h, err := legs.NewHierarchy(ctx, b.Size(), func(arcs []legs.Arc, tail vertex) []legs.Arc {
		for _, link := range b.Of(tail) {
			if b.metric.Zone(link.Dart) == Public {
				arcs = append(arcs, b.Arc(tail, link, w))
			}
		}
		return arcs
	})
	if err == nil {
		b.hierarchies.Store(w, h)
	}
	return err
}

// Hierarchy returns the one that was prepared for these weights, or nil, and what its costs are to be multiplied by.
func (b *Base) Hierarchy(w Weights) (h *legs.Hierarchy, factor graph.Cost) {
	for factor = 1; w.Scale < b.metric.Costs.Finest(); w.Scale++ {
		factor *= 10
	}
	prepared, _ := b.hierarchies.Load(w)
	h, _ = prepared.(*legs.Hierarchy)
	return h, factor
}
