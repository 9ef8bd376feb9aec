// Package crs knows coordinate systems by the names that files give them, and carries points between them.
//
// A name is an EPSG code in any of its spellings, a PROJ string or well-known
// text. The empty name is WGS 84. Points are east then north, or longitude then
// latitude, whatever order the system's authority prescribes, since that is how
// files store them.
package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Carry takes a point from one system to another. A point that has no place there comes back as NaN.
type Carry func(graph.Point) graph.Point

// Transform returns the way from one system to another. Its error says how to reproject the file.
func Transform(from, to string) (Carry, error) {
	if Same(from, to) {
		return func(p graph.Point) graph.Point { return p }, nil
	}
	a, err := parse(from)
	if err != nil {
		return nil, refusal(from, err)
	}
	b, err := parse(to)
	if err != nil {
		return nil, refusal(to, err)
	}
	shifts := !a.datum.same(b.datum)
	switch {
	case shifts && a.datum.unknown && a.method != "":
		return nil, refusal(from, errDatum)
	case shifts && b.datum.unknown && b.method != "":
		return nil, refusal(to, errDatum)
	case !shifts && a.method == "" && b.method == "" && a.meridian == b.meridian && a.unit == b.unit:
		return Transform("", "")
	}
	source, target := a.plane(), b.plane()
	return func(p graph.Point) graph.Point {
		p = source.toDegrees(p)
		if shifts {
			p = b.datum.fromWGS84(a.datum.toWGS84(p))
		}
		p = target.fromDegrees(p)
		if math.IsInf(p.X+p.Y, 0) || math.IsNaN(p.X+p.Y) {
			return graph.Point{X: math.NaN(), Y: math.NaN()}
		}
		return p
	}, nil
}

var errDatum = errors.New("the shift from its datum to WGS 84 is not known")

func refusal(name string, cause error) error {
	return fault.New(fault.ErrInput, "positions cannot be carried to or from %s, since %v; reproject the file that uses it with: ogr2ogr -t_srs EPSG:4326 OUT.gpkg IN", Label(name), cause)
}

var errDrawing = fault.New(fault.ErrUsage, "the map's coordinates are in no named coordinate system, so they have no longitude and latitude")

// ToWGS84 returns the way from a graph's coordinates to longitude and latitude.
func ToWGS84(g *graph.Graph) (Carry, error) {
	if !OnEarth(g) {
		return nil, errDrawing
	}
	return Transform(g.CRS, "")
}

// Into returns the way from a system to a graph's coordinates.
func Into(g *graph.Graph, from string) (Carry, error) {
	if !OnEarth(g) {
		return nil, errDrawing
	}
	return Transform(from, g.CRS)
}

// OnEarth reports whether a graph's coordinates are places on the earth, and not those of a drawing.
func OnEarth(g *graph.Graph) bool {
	return g.Space == graph.Geographic || g.Space == graph.Plane && g.CRS != ""
}

// Same reports whether two names are plainly those of one system.
func Same(a, b string) bool { return a == b || Code(a) != 0 && Code(a) == Code(b) }

// IsGeographic reports whether a name is that of a system in degrees of longitude and latitude. The empty name is not.
func IsGeographic(name string) bool {
	s, _ := parse(name)
	return strings.TrimSpace(name) != "" && s.method == "" && math.Abs(s.unit-1) < 1e-6
}

// InGrads reports whether a system is in longitude and latitude, but not in degrees.
func InGrads(name string) bool {
	s, _ := parse(name)
	return s.method == "" && math.Abs(s.unit-1) >= 1e-6
}

// IsMercator reports whether a system is one of those whose lengths grow away from the equator.
func IsMercator(name string) bool {
	s, _ := parse(name)
	return s.method == "merc" || s.method == "webmerc"
}

// Doubt returns a warning if Transform has to take a system in degrees for WGS 84, or else "".
func Doubt(from, to string) string {
	a, _ := parse(from)
	b, _ := parse(to)
	if Same(from, to) || a.datum.same(b.datum) || !a.datum.unknown && !b.datum.unknown {
		return ""
	}
	if b.datum.unknown {
		from = to
	}
	return fmt.Sprintf("%s is taken for WGS 84, since %v, so positions may be some hundred metres off; "+
		"reproject the file that uses it with: ogr2ogr -t_srs EPSG:4326 OUT.gpkg IN", Label(from), errDatum)
}

// WGS84 is the EPSG code of GPS's longitude and latitude.
const WGS84 = 4326

const webMercator = 3857

// aliases are the systems that go by other names than an EPSG code. The names are spelled as key gives them.
var aliases = map[string]int{
	"wgs84": WGS84, "wgs1984": WGS84, "crs84": WGS84, "crs84h": WGS84, "crs83": 4269, "nad83": 4269, "crs27": 4267, "nad27": 4267, "etrs89": 4258,
	"900913": webMercator, "102100": webMercator, "102113": webMercator, "3785": webMercator,
}

// Code returns a system's EPSG code, or 0 if its name gives none.
func Code(name string) int {
	name = strings.TrimSpace(name)
	if name == "" {
		return WGS84
	}
	if isWKT(name) {
		return parseWKT(name).horizontal().code()
	}
	last := key(name[strings.LastIndexAny(name, ":/")+1:])
	if alias := aliases[last]; alias != 0 {
		return alias
	}
	// The first code of a compound system is the horizontal one. A version, such as 6.6 or 0, may stand before it.
	_, rest, named := strings.Cut(strings.ToLower(name), "epsg")
	if !named {
		code, _ := strconv.Atoi(name)
		return max(code, 0)
	}
	for word := range strings.FieldsFuncSeq(rest, func(r rune) bool { return r != '.' && (r < '0' || r > '9') }) {
		if code, _ := strconv.Atoi(word); code > 0 {
			return code
		}
	}
	return 0
}

// Label names a system briefly, for messages.
func Label(name string) string {
	if code := Code(name); code != 0 {
		return "EPSG:" + strconv.Itoa(code)
	}
	if isWKT(name) {
		return cmp.Or(parseWKT(name).horizontal().text(0), "an unnamed system")
	}
	return name
}

// IsKnown reports whether a name that is not empty says all that Transform needs.
func IsKnown(name string) bool {
	s, err := parse(name)
	return name != "" && err == nil && !s.datum.unknown
}

// key reduces a name to its letters and digits, in lower case.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}
