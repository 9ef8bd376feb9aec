package feature

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// ParseWKT reads a geometry in well-known text, or in the hexadecimal binary that PostGIS exports.
// The system is that of a prefix such as "SRID=4326;", or "".
func ParseWKT(text string) (shape Shape, system string, ok bool) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "0") {
		data, err := hex.DecodeString(text)
		r := wkbReader{data: data, shape: &shape}
		r.geometry(0)
		if r.srid != 0 {
			system = "EPSG:" + strconv.Itoa(r.srid)
		}
		return shape, system, err == nil && r.err == nil
	}
	if head, rest, found := strings.Cut(text, ";"); found && strings.HasPrefix(strings.ToUpper(head), "SRID=") {
		system, text = "EPSG:"+head[len("SRID="):], rest
	}
	r := wktReader{rest: text, shape: &shape}
	r.geometry(0)
	return shape, system, !r.failed && strings.TrimSpace(r.rest) == ""
}

type wktReader struct {
	rest   string
	shape  *Shape
	failed bool
	// measured means that a third number is no height.
	measured bool
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

func (r *wktReader) skipSpace() {
	for r.rest != "" && isSpace(r.rest[0]) {
		r.rest = r.rest[1:]
	}
}

func (r *wktReader) accept(mark string) (found bool) {
	r.skipSpace()
	r.rest, found = strings.CutPrefix(r.rest, mark)
	return found
}

// word reads up to the next space or mark.
func (r *wktReader) word() (word string) {
	r.skipSpace()
	end := 0
	for end < len(r.rest) && r.rest[end] > ')' && r.rest[end] != ',' {
		end++
	}
	word, r.rest = r.rest[:end], r.rest[end:]
	return word
}

// list reads EMPTY, or items in brackets.
func (r *wktReader) list(item func()) {
	if !r.accept("(") {
		r.failed = r.failed || !strings.EqualFold(r.word(), "EMPTY")
		return
	}
	for more := true; more && !r.failed; more = r.accept(",") {
		item()
	}
	r.failed = r.failed || !r.accept(")")
}

// keyword reads a type's name, and the letters after it that tell its dimensions.
func (r *wktReader) keyword() string {
	name := strings.ToUpper(r.word())
	before := r.rest
	if dimensions := strings.ToUpper(r.word()); strings.Trim(dimensions, "ZM") == "" {
		name += dimensions
	} else {
		r.rest = before
	}
	r.measured = strings.HasSuffix(name, "M") && !strings.HasSuffix(name, "ZM")
	return strings.TrimRight(name, "ZM")
}

func (r *wktReader) geometry(depth int) {
	s := r.shape
	point := func() { s.Points = append(s.Points, r.vertex().Point) }
	line := func() { s.AddLine(r.line()) }
	polygon := func() {
		var rings [][]graph.Point
		r.list(func() { rings = append(rings, Plan(r.line())) })
		s.AddPolygon(rings)
	}
	switch name := r.keyword(); {
	case name == "POINT":
		r.list(point)
	case name == "MULTIPOINT":
		r.list(func() {
			bracketed := r.accept("(")
			point()
			r.failed = r.failed || bracketed && !r.accept(")")
		})
	case name == "LINESTRING":
		line()
	case name == "MULTILINESTRING":
		r.list(line)
	case name == "POLYGON":
		polygon()
	case name == "MULTIPOLYGON":
		r.list(polygon)
	case name == "GEOMETRYCOLLECTION" && depth < limits.Nesting:
		r.list(func() { r.geometry(depth + 1) })
	default:
		r.failed = true
	}
}

func (r *wktReader) line() []Vertex {
	var line []Vertex
	r.skipSpace()
	if strings.HasPrefix(r.rest, "(") {
		inside, _, _ := strings.Cut(r.rest, ")")
		line = make([]Vertex, 0, strings.Count(inside, ",")+1)
	}
	r.list(func() { line = append(line, r.vertex()) })
	return line
}

func (r *wktReader) vertex() Vertex {
	numbers := [4]float64{math.NaN(), math.NaN(), math.NaN()}
	for i := range numbers {
		if word := r.word(); word != "" {
			number, err := strconv.ParseFloat(word, 64)
			numbers[i], r.failed = number, r.failed || err != nil
		}
	}
	v := Vertex{graph.Point{X: numbers[0], Y: numbers[1]}, numbers[2]}
	if r.measured {
		v.Z = math.NaN()
	}
	r.failed = r.failed || !IsPlace(v.Point)
	return v
}
