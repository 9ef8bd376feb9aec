package tsplib

import (
	"math"
)

// metric is an EDGE_WEIGHT_TYPE that is computed from coordinates. The
// conversions to float64 below keep a processor from fusing operations, which
// could move a weight across a rounding boundary.
type metric struct {
	dimensions int
	distance   func(a, b site) float64 // a whole number
}

var metrics = map[string]metric{
	"EUC_2D":  {2, func(a, b site) float64 { return nearest(math.Sqrt(squares(a, b))) }},
	"EUC_3D":  {3, func(a, b site) float64 { return nearest(math.Sqrt(squares(a, b))) }},
	"CEIL_2D": {2, func(a, b site) float64 { return math.Ceil(math.Sqrt(squares(a, b))) }},
	"CEIL_3D": {3, func(a, b site) float64 { return math.Ceil(math.Sqrt(squares(a, b))) }},
	"MAN_2D":  {2, manhattan},
	"MAN_3D":  {3, manhattan},
	"MAX_2D":  {2, maximum},
	"MAX_3D":  {3, maximum},
	"ATT":     {2, func(a, b site) float64 { return math.Ceil(math.Sqrt(squares(a, b) / 10)) }},
	"GEO":     {2, geographic},
	"XRAY1":   {3, crystallography(site{1, 1, 1})},
	"XRAY2":   {3, crystallography(site{1.25, 1.5, 1.15})},
}

func nearest(x float64) float64 { return math.Floor(x + 0.5) }

func gaps(a, b site) (x, y, z float64) {
	return math.Abs(a[0] - b[0]), math.Abs(a[1] - b[1]), math.Abs(a[2] - b[2])
}

func squares(a, b site) float64 {
	x, y, z := gaps(a, b)
	return float64(x*x) + float64(y*y) + float64(z*z)
}

func manhattan(a, b site) float64 {
	x, y, z := gaps(a, b)
	return nearest(x + y + z)
}

func maximum(a, b site) float64 { return nearest(max(gaps(a, b))) }

// degrees reads DDD.MM: degrees, and minutes after the point.
func degrees(x float64) float64 {
	whole := math.Trunc(x)
	return whole + 5*(x-whole)/3
}

// geographic measures kilometres between latitudes and longitudes, with TSPLIB's own pi and radius.
func geographic(a, b site) float64 {
	const pi, radius = 3.141592, 6378.388
	radians := func(x float64) float64 { return pi * degrees(x) / 180 }
	across := math.Cos(radians(a[1]) - radians(b[1]))
	apart, together := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	cosine := (float64((1+across)*apart) - float64((1-across)*together)) / 2
	return math.Floor(float64(radius*math.Acos(max(-1, min(cosine, 1)))) + 1)
}

// crystallography times the slowest of three motors, of which the first turns full circle.
func crystallography(speeds site) func(a, b site) float64 {
	return func(a, b site) float64 {
		x, y, z := gaps(a, b)
		return nearest(float64(100 * max(min(x, math.Abs(x-360))/speeds[0], y/speeds[1], z/speeds[2])))
	}
}
