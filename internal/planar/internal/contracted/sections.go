package contracted

import (
	"slices"

	"github.com/graphtsp/graphtsp/internal/planar/internal/spherecut"
)

// Sections returns the paper's β: for each node of a decomposition of H^×, the
// terminals whose terminal edges its noose encloses. They form a good decomposition (Claim 5.21).
func Sections(d *spherecut.Decomposition, terminals int) [][]int {
	sections := make([][]int, len(d.Nodes))
	for i, node := range d.Nodes {
		if i < terminals {
			sections[i] = []int{i}
		} else if node.Left >= 0 {
			sections[i] = slices.Concat(sections[node.Left], sections[node.Right])
		}
	}
	return sections
}

// Runs returns how many stretches of a cyclic order a section consists of.
func Runs(order, section []int) int {
	inside := make([]bool, len(order))
	for _, t := range section {
		inside[t] = true
	}
	runs := 0
	for i, t := range order {
		if inside[t] && !inside[order[(i+1)%len(order)]] {
			runs++
		}
	}
	return max(runs, min(1, len(section)))
}
