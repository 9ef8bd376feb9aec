package crs

import (
	"math"
	"reflect"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

const radians = math.Pi / 180

// ellipsoid has a major radius in metres, and a flattening.
type ellipsoid struct{ a, f float64 }

// ellipsoids go by PROJ's names.
var ellipsoids = map[string]ellipsoid{
	"WGS84": {6378137, 1 / 298.257223563}, "GRS80": {6378137, 1 / 298.257222101}, "GRS67": {6378160, 1 / 298.247167427},
	"airy": {6377563.396, 1 / 299.3249646}, "mod_airy": {6377340.189, 1 / 299.3249646}, "bessel": {6377397.155, 1 / 299.1528128},
	"intl": {6378388, 1 / 297.0}, "krass": {6378245, 1 / 298.3}, "aust_SA": {6378160, 1 / 298.25}, "helmert": {6378200, 1 / 298.3},
	"clrk66": {6378206.4, 1 / 294.9786982}, "clrk80": {6378249.145, 1 / 293.465}, "clrk80ign": {6378249.2, 1 / 293.4660213},
	"evrst30": {6377276.345, 1 / 300.8017},
}

// e2 is the square of the eccentricity.
func (e ellipsoid) e2() float64 { return e.f * (2 - e.f) }

// normal is the radius of curvature across the meridian.
func (e ellipsoid) normal(lat float64) float64 {
	sin := math.Sin(lat)
	return e.a / math.Sqrt(1-e.e2()*sin*sin)
}

// datum is an ellipsoid with its place in the earth.
type datum struct {
	name string
	ellipsoid
	// shifts lead to WGS 84, best first. A datum within a few metres of it has none.
	shifts  []helmert
	unknown bool
}

var wgs84 = datum{ellipsoid: ellipsoid{6378137, 1 / 298.257223563}}

// newDatum takes any datum on a modern ellipsoid for WGS 84. The few that are not are in the table.
func newDatum(name string, shape ellipsoid, toWGS84 []float64) datum {
	modern := shape.a == wgs84.a && math.Abs(shape.f-wgs84.f) < 1e-9
	switch {
	case modern && !slices.ContainsFunc(toWGS84, func(x float64) bool { return x != 0 }):
		return wgs84
	case len(toWGS84) > 0:
		return datum{name: name, ellipsoid: shape, shifts: []helmert{newHelmert(toWGS84)}}
	}
	return datum{name: key(name), ellipsoid: shape, unknown: true}
}

func (d datum) same(other datum) bool { return reflect.DeepEqual(d, other) }

// helmert is a shift of geocentric coordinates, in the position vector convention (EPSG method 9606).
type helmert struct {
	// params are three moves in metres, three turns in seconds of arc, and a scale in parts per million.
	params [7]float64
	// box is west, south, east and north of where it holds, or nil.
	box []float64
}

func newHelmert(params []float64) (h helmert) {
	copy(h.params[:], params)
	return h
}

// apply shifts by the sign 1, and undoes that by -1 to within millimetres.
func (h helmert) apply(sign float64, v [3]float64) [3]float64 {
	p := h.params
	turn, scale := sign*radians/3600, 1+sign*p[6]/1e6
	rx, ry, rz := p[3]*turn, p[4]*turn, p[5]*turn
	return [3]float64{
		sign*p[0] + scale*(v[0]-rz*v[1]+ry*v[2]),
		sign*p[1] + scale*(rz*v[0]+v[1]-rx*v[2]),
		sign*p[2] + scale*(-ry*v[0]+rx*v[1]+v[2]),
	}
}

// shiftAt returns the best shift that holds at a place, or else the one that holds nearest to it.
func (d datum) shiftAt(p graph.Point) helmert {
	away := func(h helmert) float64 {
		if h.box == nil {
			return 0
		}
		return max(0, h.box[0]-p.X, h.box[1]-p.Y, p.X-h.box[2], p.Y-h.box[3])
	}
	best := d.shifts[0]
	for _, h := range d.shifts {
		if away(h) < away(best) {
			best = h
		}
	}
	return best
}

func (d datum) toWGS84(p graph.Point) graph.Point {
	if len(d.shifts) == 0 {
		return p
	}
	return wgs84.geodetic(d.shiftAt(p).apply(1, d.geocentric(p)))
}

func (d datum) fromWGS84(p graph.Point) graph.Point {
	if len(d.shifts) == 0 {
		return p
	}
	return d.geodetic(d.shiftAt(p).apply(-1, wgs84.geocentric(p)))
}

func (e ellipsoid) geocentric(p graph.Point) [3]float64 {
	lon, lat := p.X*radians, p.Y*radians
	n := e.normal(lat)
	return [3]float64{n * math.Cos(lat) * math.Cos(lon), n * math.Cos(lat) * math.Sin(lon), n * (1 - e.e2()) * math.Sin(lat)}
}

// geodetic uses Bowring's formula, which is exact to far below a millimetre near the surface.
func (e ellipsoid) geodetic(v [3]float64) graph.Point {
	r, b := math.Hypot(v[0], v[1]), e.a*(1-e.f)
	sin, cos := math.Sincos(math.Atan2(v[2]*e.a, r*b))
	lat := math.Atan2(v[2]+e.e2()/(1-e.e2())*b*sin*sin*sin, r-e.e2()*e.a*cos*cos*cos)
	return graph.Point{X: math.Atan2(v[1], v[0]) / radians, Y: lat / radians}
}
