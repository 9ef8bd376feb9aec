package streetlp

import "context"

// A kind of use leaves out its direction, which a flow can settle later.
type kind int

const (
	notThrough kind = iota
	oddPasses
	evenPasses
	kinds
)

var kindOf = [uses]kind{forward: oddPasses, back: oddPasses, forwardTwice: evenPasses, backTwice: evenPasses, forwardFirst: evenPasses, backFirst: evenPasses}

const (
	diveRounds = 50
	// lastRebate is the rebate, in temperatures, that a kind of use ends with if it is certain all along.
	lastRebate = 30
	// rebateNoise breaks ties between kinds.
	rebateNoise = 0.2
)

// dive makes each link's likely kind of use ever cheaper, until the solution is nearly whole. It returns the likeliest kinds.
func (a *ascent) dive(ctx context.Context, temperature float64) []kind {
	likeliest := make([]kind, len(a.links))
	var given float64
	for progress := range paced(ctx, diveRounds) {
		a.settle(ctx, temperature)
		rebate := lastRebate*temperature*progress*progress - given
		given += rebate
		for i := range a.links {
			var shares [kinds]float64
			var total float64
			for u, w := range &a.weights[i] {
				shares[kindOf[u]] += w
				total += w
			}
			for k, share := range shares {
				a.rebates[i][k] += rebate * share / total * (1 + rebateNoise*(a.rng.Float64()-0.5))
				if share > shares[likeliest[i]] {
					likeliest[i] = kind(k)
				}
			}
		}
		a.separate(ctx)
	}
	return likeliest
}
