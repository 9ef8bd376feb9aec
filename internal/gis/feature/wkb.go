package feature

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// The types of well-known binary.
const (
	wkbPoint = 1 + iota
	wkbLine
	wkbPolygon
	wkbMultiPoint
	wkbMultiLine
	wkbMultiPolygon
	wkbCollection
	wkbArcs
	wkbCompound
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
)

var errDamaged = errors.New("its geometry is damaged or cut short")

// ReadWKB adds a geometry in well-known binary, as ISO or PostGIS spells it, to a shape. Arcs become short straight steps.
func (s *Shape) ReadWKB(data []byte) error {
	r := wkbReader{data: data, shape: s}
	r.geometry(0)
	return r.err
}

type wkbReader struct {
	data  []byte
	shape *Shape
	err   error
	srid  int
	// added counts the vertices that arcs became.
	added int
	// These describe the geometry that is being read.
	bigEndian, hasZ bool
	vertexBytes     int
}

func (r *wkbReader) fail(err error) {
	if r.err == nil {
		r.data, r.err = nil, err
	}
}

func (r *wkbReader) take(n int) (taken []byte) {
	if len(r.data) < n {
		r.fail(errDamaged)
		return make([]byte, n)
	}
	taken, r.data = r.data[:n], r.data[n:]
	return taken
}

func (r *wkbReader) uint32() uint32 {
	if r.bigEndian {
		return binary.BigEndian.Uint32(r.take(4))
	}
	return binary.LittleEndian.Uint32(r.take(4))
}

func (r *wkbReader) float(data []byte) float64 {
	if r.bigEndian {
		return math.Float64frombits(binary.BigEndian.Uint64(data))
	}
	return math.Float64frombits(binary.LittleEndian.Uint64(data))
}

// count reads the length of a list whose items take at least so many bytes.
func (r *wkbReader) count(itemBytes int) int {
	n := r.uint32()
	if uint64(n) > uint64(len(r.data)/itemBytes) {
		r.fail(errDamaged)
		return 0
	}
	return int(n)
}

// header reads the byte order and the dimensions, and returns the type.
func (r *wkbReader) header() uint32 {
	const flagZ, flagM, flagSRID = 1 << 31, 1 << 30, 1 << 29
	r.bigEndian = r.take(1)[0] == 0
	code := r.uint32()
	if code&flagSRID != 0 {
		r.srid = int(r.uint32())
	}
	iso := code &^ (flagZ | flagM | flagSRID)
	r.hasZ, r.vertexBytes = code&flagZ != 0 || iso/1000&1 != 0, 16
	if r.hasZ {
		r.vertexBytes += 8
	}
	if code&flagM != 0 || iso/1000&2 != 0 {
		r.vertexBytes += 8
	}
	return iso % 1000
}

func (r *wkbReader) geometry(depth int) {
	switch kind, s := r.header(), r.shape; kind {
	case wkbPoint:
		// An empty point is spelled as NaN.
		if v := r.vertex(); IsPlace(v.Point) {
			s.Points = append(s.Points, v.Point)
		}
	case wkbLine, wkbArcs, wkbCompound:
		s.AddLine(r.curve(kind))
	case wkbPolygon, wkbCurvePolygon:
		rings := make([][]graph.Point, r.count(4))
		for i := range rings {
			ring := uint32(wkbLine)
			if kind == wkbCurvePolygon {
				ring = r.header()
			}
			rings[i] = Plan(r.curve(ring))
		}
		s.AddPolygon(rings)
	case wkbMultiPoint, wkbMultiLine, wkbMultiPolygon, wkbCollection, wkbMultiCurve, wkbMultiSurface:
		if depth == limits.Nesting {
			r.fail(fmt.Errorf("its geometry is nested more than %d deep, which is the limit", limits.Nesting))
		}
		for range r.count(5) {
			r.geometry(depth + 1)
		}
	default:
		r.fail(fmt.Errorf("its geometry has the type %d, which is no point, line or polygon", kind))
	}
}

func (r *wkbReader) curve(kind uint32) (line []Vertex) {
	if kind != wkbCompound {
		return r.simpleCurve(kind)
	}
	for range r.count(5) {
		line = append(line, r.simpleCurve(r.header())...)
	}
	return line
}

func (r *wkbReader) simpleCurve(kind uint32) []Vertex {
	line := make([]Vertex, r.count(r.vertexBytes))
	for i := range line {
		line[i] = r.vertex()
		if !IsPlace(line[i].Point) {
			r.fail(errors.New("one of its coordinates is no place on a map"))
		}
	}
	switch {
	case kind == wkbArcs && len(line)%2 == 1:
		return r.straighten(line)
	case kind != wkbLine && len(line) > 0:
		r.fail(errDamaged)
	}
	return line
}

func (r *wkbReader) vertex() Vertex {
	data := r.take(r.vertexBytes)
	v := Vertex{graph.Point{X: r.float(data), Y: r.float(data[8:])}, math.NaN()}
	if r.hasZ {
		v.Z = r.float(data[16:])
	}
	return v
}

// straighten follows a string of circular arcs, each through three points, and keeps those points.
func (r *wkbReader) straighten(arcs []Vertex) []Vertex {
	const step = 4 * math.Pi / 180 // as GDAL's, which shortens an arc by 0.02%
	at := func(v Vertex) complex128 { return complex(v.X, v.Y) }
	line := []Vertex{arcs[0]}
	for i := 0; i+2 < len(arcs); i += 2 {
		a, b, c := at(arcs[i]), at(arcs[i+1]), at(arcs[i+2])
		centre, turn := (a+b)/2, 1.0 // of a whole circle
		if a != c {
			w := (c - a) / (b - a)
			centre, turn = a+(b-a)*(w-w*cmplx.Conj(w))/complex(0, 2*imag(w)), math.Copysign(1, imag(w))
		}
		for _, to := range arcs[i+1 : i+3] {
			from := line[len(line)-1]
			angle := math.Mod(turn*cmplx.Phase((at(to)-centre)/(at(from)-centre))+2*math.Pi, 2*math.Pi)
			// Three points in a row have no centre, and so no steps.
			for k, steps := 1.0, math.Ceil(angle/step); k < steps; k++ {
				p := centre + (at(from)-centre)*cmplx.Rect(1, turn*angle*k/steps)
				line = append(line, Vertex{graph.Point{X: real(p), Y: imag(p)}, from.Z + (to.Z-from.Z)*k/steps})
			}
			line = append(line, to)
		}
		if r.added+len(line) > limits.ArcVertices {
			r.fail(fmt.Errorf("its arcs become more than %d vertices, which is the limit", limits.ArcVertices))
			return nil
		}
	}
	r.added += len(line)
	return line
}

// AppendWKB appends one vertex as a point, or more as a line.
func AppendWKB(data []byte, vertices []Vertex, withZ bool) []byte {
	order, kind := binary.LittleEndian, uint32(wkbLine)
	if len(vertices) == 1 {
		kind = wkbPoint
	}
	if withZ {
		kind += 1000
	}
	data = order.AppendUint32(append(data, 1), kind)
	if len(vertices) != 1 {
		data = order.AppendUint32(data, uint32(len(vertices)))
	}
	for _, v := range vertices {
		data = order.AppendUint64(order.AppendUint64(data, math.Float64bits(v.X)), math.Float64bits(v.Y))
		if withZ {
			data = order.AppendUint64(data, math.Float64bits(v.Z))
		}
	}
	return data
}
