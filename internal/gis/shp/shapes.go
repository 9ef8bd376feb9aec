package shp

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
)

// The shape types. Ten more adds heights, and twenty more adds measures.
const (
	nullType       = 0
	pointType      = 1
	lineType       = 3
	polygonType    = 5
	multiPointType = 8
	multiPatchType = 31
)

var little, big = binary.LittleEndian, binary.BigEndian

// kindOf reads what a file's header says that it holds.
func kindOf(header []byte) feature.Kind {
	if !hasHeader(header) || little.Uint32(header[32:]) >= multiPatchType {
		return 0
	}
	kinds := [10]feature.Kind{pointType: feature.Points, multiPointType: feature.Points, lineType: feature.Lines, polygonType: feature.Polygons}
	return kinds[little.Uint32(header[32:])%10]
}

// readShapes goes by the index if there is one, since editing can leave dead records in the file.
// It stops once there are more shapes than the table has rows.
func readShapes(ctx context.Context, l *feature.Layer, shapes, index []byte, rows int64) error {
	const recordHeader = 8
	indexed := hasHeader(index)
	at, unread := int64(headerBytes), int64(len(shapes))
	for entry := headerBytes; ctx.Err() == nil && int64(len(l.Features)) <= rows; entry += recordHeader {
		if indexed && entry+recordHeader > len(index) || !indexed && at+recordHeader > int64(len(shapes)) {
			return nil
		}
		if indexed {
			at = 2 * int64(big.Uint32(index[entry:]))
		}
		f, end := &feature.Feature{Number: len(l.Features)}, at+recordHeader
		if end <= int64(len(shapes)) {
			end += 2 * int64(big.Uint32(shapes[at+4:]))
		}
		// Counting the bytes keeps an index from naming one record many times.
		unread -= end - at
		if end > int64(len(shapes)) || unread < 0 || !readShape(&f.Shape, shapes[at+recordHeader:end]) {
			return l.Errorf(f, "its shape is damaged, cut short or of a type that is no point, line or polygon; export the Shapefile again")
		}
		l.Features, at = append(l.Features, f), end
	}
	return ctx.Err()
}

func float(data []byte) float64 { return math.Float64frombits(little.Uint64(data)) }

func point(data []byte) graph.Point { return graph.Point{X: float(data), Y: float(data[8:])} }

func readShape(s *feature.Shape, record []byte) (ok bool) {
	const typeBytes, boxBytes, pointBytes = 4, 32, 16
	if len(record) < typeBytes {
		return false
	}
	code, body := little.Uint32(record), record[typeBytes:]
	switch kind := code % 10; {
	case code == nullType:
		return true
	case code >= multiPatchType:
		return false
	case kind == pointType && len(body) >= pointBytes:
		s.Points = []graph.Point{point(body)}
	case kind == multiPointType && len(body) >= boxBytes+4:
		count, points := int64(little.Uint32(body[boxBytes:])), body[boxBytes+4:]
		if count*pointBytes > int64(len(points)) {
			return false
		}
		for i := range count {
			s.Points = append(s.Points, point(points[i*pointBytes:]))
		}
	case kind == lineType && len(body) >= boxBytes+8:
		s.Lines, ok = readParts(body[boxBytes:], code/10 == 1)
		return ok
	case kind == polygonType && len(body) >= boxBytes+8:
		rings, ok := readParts(body[boxBytes:], false)
		addRings(s, rings)
		return ok
	default:
		return false
	}
	// An empty point is spelled as NaN, or as the lowest number.
	s.Points = slices.DeleteFunc(s.Points, func(p graph.Point) bool { return !feature.IsPlace(p) })
	return true
}

func readParts(body []byte, hasZ bool) (parts [][]feature.Vertex, ok bool) {
	const rangeBytes = 16
	partCount, count := int64(little.Uint32(body)), int64(little.Uint32(body[4:]))
	points := 8 + 4*partCount
	heights := points + 16*count + rangeBytes
	if heights-rangeBytes > int64(len(body)) || hasZ && heights+8*count > int64(len(body)) {
		return nil, false
	}
	vertices := make([]feature.Vertex, count)
	for i := range count {
		vertices[i] = feature.Vertex{Point: point(body[points+16*i:]), Z: math.NaN()}
		if hasZ {
			vertices[i].Z = float(body[heights+8*i:])
		}
		if !feature.IsPlace(vertices[i].Point) {
			return nil, false
		}
	}
	for i := range partCount {
		first, end := int64(little.Uint32(body[8+4*i:])), count
		if i+1 < partCount {
			end = int64(little.Uint32(body[12+4*i:]))
		}
		if first > end || end > count {
			return nil, false
		}
		if first < end {
			parts = append(parts, vertices[first:end:end])
		}
	}
	return parts, true
}

// addRings starts a polygon at each ring that runs clockwise. The others are holes of the one before.
func addRings(s *feature.Shape, rings [][]feature.Vertex) {
	for _, ring := range rings {
		var clockwise float64
		for i := 1; i < len(ring); i++ {
			clockwise += (ring[i].X - ring[i-1].X) * (ring[i].Y + ring[i-1].Y - 2*ring[0].Y)
		}
		if clockwise > 0 || len(s.Polygons) == 0 {
			s.Polygons = append(s.Polygons, nil)
		}
		last := &s.Polygons[len(s.Polygons)-1]
		*last = append(*last, feature.Plan(ring))
	}
}
