package graphical

// care says how much work a round of cuts and a choice of branch are worth.
type care struct {
	// nodeRounds is for how many rounds a node of the tree is cut at most.
	nodeRounds int
	// classes is how many a local cut is sought on.
	classes int
	// These shares of the binding cuts are refined in a round, and of the pooled ones tightened.
	refinedShare, tightenedShare float64
	// So many of the sums that did best before are probed, at first with so many pivots.
	triedSums, firstPivots int
}

// careFor spends more on a larger problem, where each gain spares a larger tree.
func careFor(requirements int) care {
	const smallProblem = 300
	if requirements <= smallProblem {
		return care{nodeRounds: 2, classes: 9, refinedShare: 0.35, tightenedShare: 0.15, triedSums: 4, firstPivots: 10}
	}
	return care{nodeRounds: 4, classes: 10, refinedShare: 0.6, tightenedShare: 0.3, triedSums: 6, firstPivots: 15}
}
