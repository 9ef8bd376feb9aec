package route

import (
	"context"
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// Request asks for a tour. With only Stops set, it is closed and starts at the first.
type Request struct {
	// Stops lie on nodes or edges. One that repeats another's id and place is visited once.
	Stops []graph.Stop
	// Open means that the tour does not return to its start.
	Open bool
	// FixedStart makes the first stop the start: an open tour begins there, and no tour skips it.
	FixedStart bool
	// FixedEnd makes an open tour that ends at the last stop. If that repeats a
	// fixed start, the tour is closed.
	FixedEnd bool
	// Last is the id of a stop, not the first, that a closed tour visits just before it returns.
	Last string
	// SkipUnreachable keeps as many stops as one tour can, where otherwise Plan fails.
	SkipUnreachable bool
}

// Plan states a request as the solver's problem: groups of visits, and legs
// between visits. Stops at one place share a group, and an open tour has one
// more group, which joins its end to its start. Goroutines may share a Plan.
type Plan struct {
	// Group gives each visit's group.
	Group []int32
	// Scale is the unit of the legs' costs.
	Scale exact.Scale
	// Rounded means that the input has digits below that unit, and edges were rounded down.
	Rounded bool
	// Skipped are the stops that were left out.
	Skipped []Unreachable

	itinerary *itinerary
	state     []vertex // by visit
	dummy     int32    // the visit that closes an open tour, or noVisit
	legs      func() *legs
	tracers   sync.Pool
}

const noVisit int32 = -1

// Plan lays stops on the network. It fails with fault.ErrNoTour, naming every
// unreachable stop, unless the request allows skipping them.
func (n *Network) Plan(ctx context.Context, request Request) (*Plan, error) {
	request, spots, err := n.normalize(request)
	if err != nil {
		return nil, err
	}
	var skipped []Unreachable
	for {
		it, lost, err := n.lay(ctx, request, spots)
		switch {
		case err != nil:
			return nil, err
		case len(lost) == 0 && len(skipped) > 0 && !request.SkipUnreachable:
			return nil, unreachableError(skipped)
		case len(lost) == 0:
			it = sharpen(ctx, it, spots)
			it.dropTrapped()
			return newPlan(it, skipped), nil
		}
		// A stop may have been the only place to turn, so the rest are judged afresh.
		kept := 0
		for i, stop := range request.Stops {
			if reason, ok := lost[i]; ok {
				skipped = append(skipped, Unreachable{stop, reason})
			} else {
				request.Stops[kept], spots[kept] = stop, spots[i]
				kept++
			}
		}
		request.Stops, spots = request.Stops[:kept], spots[:kept]
	}
}

// lay puts a request on the network, or else says which stops are lost, by their positions.
func (n *Network) lay(ctx context.Context, request Request, spots []spot) (*itinerary, map[int]Reason, error) {
	s, err := n.newStates(ctx, spots)
	if err != nil {
		return nil, nil, err
	}
	if n.hasCeiling() {
		s.dropSetAside()
	}
	it := newItinerary(request, spots, s)
	it.dropNeedlessStarts()
	lost, err := it.keepReachable()
	return it, lost, err
}

// sharpen does without the edges that force a coarse scale, for as long as a tour remains.
func sharpen(ctx context.Context, it *itinerary, spots []spot) *itinerary {
	request := it.Request
	request.SkipUnreachable = true // so that losing no stop shows that there is a tour
	for it.layout.rounded {
		lighter := it.layout.withoutOutliers(len(spots))
		if lighter == nil {
			break
		}
		sharper, lost, err := lighter.lay(ctx, request, spots)
		if err != nil || len(lost) > 0 {
			break
		}
		it = sharper
	}
	return it
}

// normalize returns the request with its own list of stops, none repeated, and where they lie.
func (n *Network) normalize(request Request) (Request, []spot, error) {
	spots, err := n.spotsOf(request.Stops)
	if err != nil {
		return request, nil, err
	}
	type identity struct {
		id    string
		where spot
	}
	stops, last := request.Stops, len(spots)-1
	end := identity{stops[last].ID, spots[last]}
	request.Open = request.Open || request.FixedEnd
	if request.FixedStart && request.FixedEnd && end == (identity{stops[0].ID, spots[0]}) {
		request.Open, request.FixedEnd = false, false
	}
	seen := map[identity]bool{end: request.FixedEnd}
	request.Stops = nil
	for i, stop := range stops {
		if id := (identity{stop.ID, spots[i]}); !seen[id] || i == last && request.FixedEnd {
			seen[id] = true
			spots[len(request.Stops)] = spots[i]
			request.Stops = append(request.Stops, stop)
		}
	}
	return request, spots[:len(request.Stops)], nil
}

func (n *Network) spotsOf(stops []graph.Stop) ([]spot, error) {
	if len(stops) == 0 {
		return nil, fault.New(fault.ErrInput, "there are no stops")
	}
	if len(stops) > limits.Stops {
		return nil, fault.New(fault.ErrInput, "%d stops are more than the limit of %d; split the list", len(stops), limits.Stops)
	}
	spots := make([]spot, len(stops))
	for i, stop := range stops {
		var ok bool
		if spots[i], ok = n.spotOf(stop); !ok {
			return nil, fault.New(fault.ErrInput, "stop %q does not lie on the graph", stop.ID)
		}
	}
	return spots, nil
}

func newPlan(it *itinerary, skipped []Unreachable) *Plan {
	p := &Plan{Scale: it.layout.scale, Rounded: it.layout.rounded, Skipped: skipped, itinerary: it, dummy: noVisit}
	for i, g := range it.groups {
		for _, state := range g.states {
			p.Group, p.state = append(p.Group, int32(i)), append(p.state, state)
		}
	}
	p.legs = sync.OnceValue(func() *legs {
		arrivals := slices.Clone(p.state)
		if it.Open && it.FixedStart {
			arrivals[0] = noVertex
		}
		return newLegs(it.states, p.state, arrivals)
	})
	if it.Open {
		p.dummy = int32(len(p.Group))
		p.Group = append(p.Group, int32(len(it.groups)))
	}
	p.tracers.New = func() any { return newTracer(it.states) }
	return p
}

// NewSearch returns a function, for one goroutine, that yields the legs from a
// visit to those of other groups, cheapest first, until yield returns false.
func (p *Plan) NewSearch() func(from int32, yield func(to int32, cost graph.Cost) bool) {
	search := p.legs().newSearch(p.Group)
	if !p.itinerary.Open {
		return p.keepingLast(search.run)
	}
	starts, end := p.dummy, p.dummy-1
	if p.itinerary.FixedStart {
		starts = 1
	} else if p.itinerary.FixedEnd && end > 0 {
		starts = end
	}
	return func(from int32, yield func(int32, graph.Cost) bool) {
		switch {
		case from == p.dummy:
			for to := int32(0); to < starts && yield(to, 0); {
				to++
			}
		case p.itinerary.FixedEnd && from == end:
			yield(p.dummy, 0)
		case p.itinerary.FixedEnd || yield(p.dummy, 0):
			search.run(from, yield)
		}
	}
}
