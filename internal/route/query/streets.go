package query

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// piece is a street that must be covered, or a part of one between two places.
type piece struct {
	street int // its position in the request
	// from is where it begins along the street.
	from int32
	// passes are the links that serve it.
	passes []pass
}

type pass struct {
	tail vertex
	metric.Link
}

func (it *itinerary) findPieces() {
	if len(it.Streets) == 0 {
		return
	}
	along := map[graph.Dart][]pass{}
	it.Each(func(tail vertex, link metric.Link) { along[link.Dart] = append(along[link.Dart], pass{tail, link}) })
	it.middles = map[pass]vertex{}
	entered := it.entered()
	for i, street := range it.Streets {
		first := len(it.pieces)
		for _, d := range street.Darts {
			for _, p := range along[d] {
				// A state that is never entered serves only to begin an open tour, and there others may do as well.
				needless := !entered.Has(p.tail) && !it.FixedStart && slices.ContainsFunc(along[d], func(other pass) bool {
					return other.Link == p.Link && entered.Has(other.tail) && it.Place(other.tail) == it.Place(p.tail)
				})
				if !needless {
					it.addPass(first, piece{street: i, from: it.beginning(p)}, p)
				}
			}
		}
	}
}

func (it *itinerary) beginning(p pass) int32 {
	step, side := it.Step(p.tail, p.Link), it.metric.Side(p.Dart)
	return min(topology.FromTail(side, exact.Position(step.From)), topology.FromTail(side, exact.Position(step.To)))
}

// addPass adds a pass to a piece, which is new unless it is among those from the first on.
func (it *itinerary) addPass(first int, to piece, p pass) {
	i := slices.IndexFunc(it.pieces[first:], func(other piece) bool { return other.from == to.from })
	if i < 0 {
		i, it.pieces = len(it.pieces)-first, append(it.pieces, to)
	}
	it.pieces[first+i].passes = append(it.pieces[first+i].passes, p)
	if _, known := it.middles[p]; !known {
		it.middles[p], it.passes = vertex(it.Size()+len(it.passes)), append(it.passes, p)
	}
}

// groupsWithPieces adds a group for each piece, whose states are the middles of its passes in the connections.
func (it *itinerary) groupsWithPieces() []group {
	groups := make([]group, len(it.pieces))
	for i, piece := range it.pieces {
		groups[i].stops = []int{len(it.stops) + i}
		for _, pass := range piece.passes {
			groups[i].states = append(groups[i].states, it.middles[pass])
		}
	}
	end := len(it.groups)
	if it.FixedEnd {
		end--
	}
	return slices.Concat(it.groups[:end], groups, it.groups[end:])
}

// withoutStreets returns the streets that are not lost, by their positions.
func (l *leftOut) withoutStreets(streets []route.Street, lost func(int) bool) (kept []route.Street) {
	for i, street := range streets {
		if lost(i) {
			l.streets = append(l.streets, street)
		} else {
			kept = append(kept, street)
		}
	}
	slices.SortStableFunc(l.streets, func(a, b route.Street) int { return cmp.Compare(a.Edge, b.Edge) })
	return kept
}

func (l *leftOut) refuseListed(m *metric.Metric, request Request) error {
	listed := slices.DeleteFunc(slices.Clone(l.streets), func(s route.Street) bool { return !s.Listed })
	if len(listed) == 0 || request.SkipUnreachable {
		return nil
	}
	return streetsError(m, listed, "no walk covers every street (Request.SkipUnreachable leaves these out):")
}

func streetsError(m *metric.Metric, streets []route.Street, heading string) error {
	var text strings.Builder
	for _, street := range streets {
		fmt.Fprintf(&text, "\n  %s", m.Describe(street.Edge.Dart()))
	}
	return fault.New(fault.ErrNoTour, "%s%s", heading, text.String())
}
