package solver

import (
	"context"

	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
)

// planarStates is what the noose program may spend on one node before it is split.
const planarStates = 1 << 20

// planar closes each node by the noose program, and branches only where that is too wide.
func (r *run) planar(ctx context.Context, in *instance.Instance) (found, error) {
	return r.rounded(ctx, in, func(in *instance.Instance, s instance.Settings) branchcut.Result {
		return branchcut.Solve(ctx, in, branchcut.Options{
			Settings: s, Finisher: noose.NewFinisher(in), FinisherStates: planarStates, LegsOnly: true,
		})
	}), nil
}
