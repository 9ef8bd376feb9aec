package noose

import "slices"

// dissect orders n groups by cuts that come smallest first. Each cut lists pairs
// of neighbours, with the groups of one side first in every pair.
func dissect(n int, cuts [][][2]int32) []int32 {
	placed, order := make([]bool, n), make([]int32, 0, n)
	for _, cut := range slices.Backward(cuts) {
		cut = slices.DeleteFunc(cut, func(pair [2]int32) bool { return placed[pair[0]] || placed[pair[1]] })
		for _, g := range leastCover(cut) {
			placed[g], order = true, append(order, g)
		}
	}
	for g := range int32(n) {
		if !placed[g] {
			order = append(order, g)
		}
	}
	slices.Reverse(order)
	return order
}

// leastCover returns the fewest groups that meet all pairs of a cut, by König's theorem.
func leastCover(cut [][2]int32) (cover []int32) {
	if len(cut) == 0 {
		return nil
	}
	across, mate, reached := map[int32][]int32{}, map[int32]int32{}, map[int32]bool{}
	var near, unmatched []int32
	for _, pair := range cut {
		if across[pair[0]] == nil {
			near = append(near, pair[0])
		}
		across[pair[0]] = append(across[pair[0]], pair[1])
	}
	var augment func(g int32) bool
	augment = func(g int32) bool {
		reached[g] = true
		for _, far := range across[g] {
			if reached[far] {
				continue
			}
			reached[far] = true
			if rival, taken := mate[far]; !taken || augment(rival) {
				mate[far] = g
				return true
			}
		}
		return false
	}
	for _, g := range near {
		clear(reached)
		if !augment(g) {
			unmatched = append(unmatched, g)
		}
	}
	clear(reached)
	for _, g := range unmatched {
		augment(g)
	}
	for _, pair := range cut {
		g := pair[0]
		if reached[g] {
			g = pair[1]
		}
		if !slices.Contains(cover, g) {
			cover = append(cover, g)
		}
	}
	return cover
}
