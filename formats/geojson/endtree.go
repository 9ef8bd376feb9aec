package geojson

import (
	"cmp"
	"slices"
)

// box is the least and the greatest x, then y.
type box [2][2]float64

// endTree is a k-d tree of line ends: the middle one of each range splits it, by x and y in turn.
type endTree []lineEnd

func (end *lineEnd) along(axis int) float64 {
	if axis == 0 {
		return end.at.X
	}
	return end.at.Y
}

func newEndTree(ends []lineEnd) endTree {
	endTree(ends).arrange(0)
	return ends
}

func (t endTree) arrange(axis int) {
	if len(t) < 2 {
		return
	}
	slices.SortFunc(t, func(a, b lineEnd) int { return cmp.Compare(a.along(axis), b.along(axis)) })
	t[:len(t)/2].arrange(1 - axis)
	t[len(t)/2+1:].arrange(1 - axis)
}

// within visits the ends in a box.
func (t endTree) within(b box, visit func(i int)) { t.search(0, len(t), 0, &b, visit) }

func (t endTree) search(from, to, axis int, b *box, visit func(i int)) {
	for ; from < to; axis = 1 - axis {
		middle := (from + to) / 2
		switch split, other := t[middle].along(axis), t[middle].along(1-axis); {
		case split < b[axis][0]:
			from = middle + 1
		case split > b[axis][1]:
			to = middle
		default:
			if b[1-axis][0] <= other && other <= b[1-axis][1] {
				visit(middle)
			}
			t.search(from, middle, 1-axis, b, visit)
			from = middle + 1
		}
	}
}
