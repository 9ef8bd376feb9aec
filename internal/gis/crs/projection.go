package crs

import (
	"cmp"
	"math"
	"math/cmplx"

	"github.com/graphtsp/graphtsp/graph"
)

// conformal is a projection that keeps angles. Each is an analytic function of
// w = isometric latitude + i longitude, and gives z = north + i east in metres from its origin.
// The formulas are those of IOGP's Guidance Note 7-2, written in complex numbers.
type conformal struct {
	forward func(w complex128) (z complex128)
	inverse func(z complex128) (w complex128)
}

// projections go by PROJ's names. They leave the scale factor to their caller.
var projections = map[string]func(ellipsoid, map[string]float64) conformal{
	"tmerc":   transverseMercator,
	"lcc":     lambertConic,
	"merc":    mercator,
	"webmerc": mercator,
	"sterea":  obliqueStereographic,
	"somerc":  swissMercator,
}

// plane converts between a system's coordinates and degrees from Greenwich on its datum.
type plane struct {
	toDegrees, fromDegrees func(graph.Point) graph.Point
}

func (s system) plane() plane {
	if s.method == "" {
		return plane{
			func(p graph.Point) graph.Point { return graph.Point{X: p.X*s.unit + s.meridian, Y: p.Y * s.unit} },
			func(p graph.Point) graph.Point { return graph.Point{X: (p.X - s.meridian) / s.unit, Y: p.Y / s.unit} },
		}
	}
	shape := s.datum.ellipsoid
	if s.method == "webmerc" {
		shape.f = 0
	}
	projection := projections[s.method](shape, s.params)
	scale, centre := complex(cmp.Or(s.params["k"], 1), 0), s.params["lon_0"]+s.meridian
	origin := complex(s.params["y_0"], s.params["x_0"])
	return plane{
		toDegrees: func(p graph.Point) graph.Point {
			w := projection.inverse((complex(p.Y*s.unit, p.X*s.unit) - origin) / scale)
			return graph.Point{X: math.Remainder(imag(w)/radians+centre, 360), Y: shape.latitude(real(w)) / radians}
		},
		fromDegrees: func(p graph.Point) graph.Point {
			z := origin + scale*projection.forward(complex(shape.isometric(p.Y*radians), math.Remainder(p.X-centre, 360)*radians))
			return graph.Point{X: imag(z) / s.unit, Y: real(z) / s.unit}
		},
	}
}

// isometric returns the isometric latitude: the northing of Mercator's projection with a radius of 1.
func (e ellipsoid) isometric(lat float64) float64 {
	if math.Abs(lat) > math.Pi/2 {
		return math.NaN()
	}
	ecc := math.Sqrt(e.e2())
	return math.Asinh(math.Tan(lat)) - ecc*math.Atanh(ecc*math.Sin(lat))
}

// latitude undoes isometric. Each round gains two digits.
func (e ellipsoid) latitude(isometric float64) (lat float64) {
	ecc := math.Sqrt(e.e2())
	for range 7 {
		lat = math.Atan(math.Sinh(isometric + ecc*math.Atanh(ecc*math.Sin(lat))))
	}
	return lat
}

// parallel is the radius of a circle of latitude.
func (e ellipsoid) parallel(lat float64) float64 { return e.normal(lat) * math.Cos(lat) }

func mercator(e ellipsoid, params map[string]float64) conformal {
	radius := complex(e.parallel(params["lat_ts"]*radians), 0)
	return conformal{
		func(w complex128) complex128 { return radius * w },
		func(z complex128) complex128 { return z / radius },
	}
}

// transverseMercator uses Krüger's series to the third order, which holds to a millimetre for 3,000 km each way.
func transverseMercator(e ellipsoid, params map[string]float64) conformal {
	n := e.f / (2 - e.f)
	radius := complex(e.a/(1+n)*(1+n*n/4+n*n*n*n/64), 0)
	alpha := [3]float64{n/2 - 2*n*n/3 + 5*n*n*n/16, 13*n*n/48 - 3*n*n*n/5, 61 * n * n * n / 240}
	beta := [3]float64{-n/2 + 2*n*n/3 - 37*n*n*n/96, -n*n/48 - n*n*n/15, -17 * n * n * n / 480}
	series := func(terms [3]float64, zeta complex128) complex128 {
		sum := zeta
		for j, term := range terms {
			sum += complex(term, 0) * cmplx.Sin(complex(float64(2*j+2), 0)*zeta)
		}
		return sum
	}
	// These are the Gudermannian function and its inverse, in the forms that hold all round the earth.
	fromEquator := func(w complex128) complex128 { return radius * series(alpha, 2*cmplx.Atan(cmplx.Tanh(w/2))) }
	origin := fromEquator(complex(e.isometric(params["lat_0"]*radians), 0))
	return conformal{
		func(w complex128) complex128 { return fromEquator(w) - origin },
		func(z complex128) complex128 { return 2 * cmplx.Atanh(cmplx.Tan(series(beta, (z+origin)/radius)/2)) },
	}
}

func lambertConic(e ellipsoid, params map[string]float64) conformal {
	first := cmp.Or(params["lat_1"], params["lat_0"]) * radians
	cone := math.Sin(first)
	if second, given := params["lat_2"]; given && math.Abs(second*radians-first) > 1e-10 {
		cone = math.Log(e.parallel(first)/e.parallel(second*radians)) / (e.isometric(second*radians) - e.isometric(first))
	}
	n := complex(cone, 0)
	atEquator := complex(e.parallel(first)/cone*math.Exp(cone*e.isometric(first)), 0)
	apex := atEquator * cmplx.Exp(-n*complex(e.isometric(params["lat_0"]*radians), 0))
	return conformal{
		func(w complex128) complex128 { return apex - atEquator*cmplx.Exp(-n*w) },
		func(z complex128) complex128 { return -cmplx.Log((apex-z)/atEquator) / n },
	}
}

// gaussSphere maps the ellipsoid on to the sphere that fits it best at the origin, and that stereographically
// on to a plane. It returns the sphere's diameter, which is the plane's unit.
func gaussSphere(e ellipsoid, params map[string]float64) (conformal, complex128) {
	lat := params["lat_0"] * radians
	n := math.Sqrt(1 + e.e2()*math.Pow(math.Cos(lat), 4)/(1-e.e2()))
	onSphere := math.Atanh(math.Sin(lat) / n)
	stretch, shift := complex(n, 0), complex(onSphere-n*e.isometric(lat), 0)
	origin := complex(math.Tanh(onSphere/2), 0)
	return conformal{
		func(w complex128) complex128 {
			t := cmplx.Tanh((stretch*w + shift) / 2)
			return (t - origin) / (1 + t*origin)
		},
		func(z complex128) complex128 { return (2*cmplx.Atanh((z+origin)/(1-z*origin)) - shift) / stretch },
	}, complex(2*e.normal(lat)*e.normal(lat)*(1-e.f)/e.a, 0)
}

func obliqueStereographic(e ellipsoid, params map[string]float64) conformal {
	sphere, diameter := gaussSphere(e, params)
	return conformal{
		func(w complex128) complex128 { return diameter * sphere.forward(w) },
		func(z complex128) complex128 { return sphere.inverse(z / diameter) },
	}
}

// swissMercator is Mercator's projection about the great circle that runs east from the origin.
func swissMercator(e ellipsoid, params map[string]float64) conformal {
	sphere, diameter := gaussSphere(e, params)
	return conformal{
		func(w complex128) complex128 { return diameter * cmplx.Atanh(sphere.forward(w)) },
		func(z complex128) complex128 { return sphere.inverse(cmplx.Tanh(z / diameter)) },
	}
}
