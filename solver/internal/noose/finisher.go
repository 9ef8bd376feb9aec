package noose

import (
	"context"
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// NewFinisher returns a Finisher for the residuals of an instance of two or
// more groups. It decomposes the stop-to-stop graph, and needs no drawing.
func NewFinisher(in *instance.Instance) instance.Finisher { return finisher(in.Group, nil) }

// NewDrawnFinisher is like NewFinisher, but decomposes the drawing of the legs
// by nooses, unless the stop-to-stop graph promises far fewer states.
func NewDrawnFinisher(in *instance.Instance, d *instance.Drawing) instance.Finisher {
	return finisher(in.Group, newAtlas(in.Group, d))
}

func finisher(group []int32, a *atlas) instance.Finisher {
	groups := len(instance.MembersOf(group))
	return func(ctx context.Context, r *instance.Residual, maxStates int64) instance.Finished {
		if len(r.Arcs) > MostArcs(groups, len(group), maxStates) {
			return instance.Finished{}
		}
		n := fromResidual(group, r)
		if !n.seal() {
			return instance.Finished{}
		}
		pl := choosePlan(ctx, n, a, maxStates)
		if pl == nil {
			return instance.Finished{}
		}
		return follow(ctx, n, pl, r.Upper, maxStates)
	}
}

// MostArcs is the size of residual above which a Finisher gives up at once, so that it need not be built.
func MostArcs(groups, visits int, maxStates int64) int {
	// On road networks each further arc a stop about doubles the states.
	const statesWithoutArcs = 180
	perVisit := math.Log2(float64(maxStates+1)/statesWithoutArcs) * float64(visits) / float64(groups)
	return int(perVisit * float64(visits))
}
