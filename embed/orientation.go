package embed

import (
	"cmp"
	"math"
	"math/big"

	"github.com/graphtsp/graphtsp/graph"
)

const (
	// roundingBound bounds the determinant's error relative to its two products (Shewchuk, 1997).
	roundingBound = 0x1p-51
	// Products below tinyProduct may have lost digits to underflow.
	tinyProduct = 0x1p-900
)

// orientation is exactly 1 when c lies left of the line from a to b, -1 when right, and 0 when on it.
// The coordinates must be finite.
func orientation(a, b, c graph.Point) int {
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	left, right := float64(bx*cy), float64(by*cx)
	size := math.Abs(left) + math.Abs(right)
	if size > tinyProduct && math.Abs(left-right) > roundingBound*size {
		return cmp.Compare(left, right)
	}
	if b == c || (bx == 0 || cy == 0) && (by == 0 || cx == 0) {
		return 0
	}
	return exactCross(a, b, a, c).Sign()
}

// exactCross returns the cross product of b − a and d − c.
func exactCross(a, b, c, d graph.Point) *big.Float {
	const bits = 4400 // enough for a difference of products of differences of any float64s
	exact := func() *big.Float { return new(big.Float).SetPrec(bits) }
	diff := func(x, y float64) *big.Float { return exact().Sub(big.NewFloat(x), big.NewFloat(y)) }
	return exact().Sub(exact().Mul(diff(b.X, a.X), diff(d.Y, c.Y)), exact().Mul(diff(b.Y, a.Y), diff(d.X, c.X)))
}

// comparePoints orders points by y and then x. Along any line that is the order of position.
func comparePoints(a, b graph.Point) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) }

// compareAngles orders the rays from centre through a and b, counter-clockwise from east.
func compareAngles(centre, a, b graph.Point) int {
	return cmp.Or(cmp.Compare(comparePoints(b, centre), comparePoints(a, centre)), -orientation(centre, a, b))
}

// compareTurns orders the rays from centre through a and b, counter-clockwise from that through back.
func compareTurns(centre, back, a, b graph.Point) int {
	order := compareAngles(centre, a, b)
	if (compareAngles(centre, a, back) < 0) != (compareAngles(centre, b, back) < 0) {
		return -order
	}
	return order
}
