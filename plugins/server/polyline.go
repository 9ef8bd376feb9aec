package server

import (
	"math"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// The scales of Google's encoded polyline, which lists latitude first.
const (
	polyline5 = 1e5
	polyline6 = 1e6
)

// A number is written five bits to a character, with a sixth that says more follow.
const (
	chunkBits  = 5
	chunkMore  = 1 << chunkBits
	chunkFirst = '?'
	maxChunks  = 7
)

func encodePolyline(line []graph.Point, scale float64) string {
	var out []byte
	var last [2]int64
	for _, p := range line {
		for axis, degrees := range [2]float64{p.Y, p.X} {
			value := int64(math.Round(degrees * scale))
			delta := value - last[axis]
			last[axis] = value
			bits := uint64(delta<<1 ^ delta>>63)
			for ; bits >= chunkMore; bits >>= chunkBits {
				out = append(out, chunkFirst+byte(chunkMore|bits%chunkMore))
			}
			out = append(out, chunkFirst+byte(bits))
		}
	}
	return string(out)
}

func decodePolyline(text string, scale float64) ([]graph.Point, bool) {
	var line []graph.Point
	var position [2]int64
	var bits uint64
	axis, chunks := 0, 0
	for _, c := range []byte(text) {
		if c < chunkFirst || c > '~' || chunks == maxChunks {
			return nil, false
		}
		bits |= uint64((c-chunkFirst)%chunkMore) << (chunkBits * chunks)
		chunks++
		if c-chunkFirst >= chunkMore {
			continue
		}
		position[axis] += int64(bits>>1) ^ -int64(bits&1)
		axis, bits, chunks = 1-axis, 0, 0
		if axis == 0 {
			line = append(line, graph.Point{X: float64(position[1]) / scale, Y: float64(position[0]) / scale})
		}
	}
	return line, axis == 0 && chunks == 0
}

// polylinePoints counts the points of "polyline(...)" without decoding them.
func polylinePoints(text string) int {
	_, encoded, _ := strings.Cut(text, "(")
	numbers := 0
	for _, c := range []byte(encoded) {
		if c-chunkFirst < chunkMore {
			numbers++
		}
	}
	return numbers / 2
}

// overviewPixels is the width of the picture in which a simplified line looks like the full one.
const overviewPixels = 1000

// overview simplifies each leg by itself, so that every waypoint stays a point of the line.
func overview(it *itinerary.Itinerary) []graph.Point {
	area := geo.BoxOf(it.Line)
	var whole itinerary.Travel
	for _, leg := range it.Legs {
		whole.Add(itinerary.Travel{Line: simplify(leg.Line, max(area.Width(), area.Height())/overviewPixels)})
	}
	return whole.Line
}

// simplify drops the points that lie within the tolerance of the rest (Douglas and Peucker, 1973).
func simplify(line []graph.Point, tolerance float64) []graph.Point {
	if len(line) < 3 {
		return line
	}
	kept := []graph.Point{line[0]}
	for first, pending := 0, []int{len(line) - 1}; len(pending) > 0; {
		last := pending[len(pending)-1]
		if far, distance := furthest(line[first : last+1]); distance > tolerance {
			pending = append(pending, first+far)
			continue
		}
		kept, first, pending = append(kept, line[last]), last, pending[:len(pending)-1]
	}
	return kept
}

// furthest finds the inner point that lies furthest from the segment between a line's ends.
func furthest(line []graph.Point) (index int, distance float64) {
	a, b := line[0], line[len(line)-1]
	dx, dy := b.X-a.X, b.Y-a.Y
	for i := 1; i < len(line)-1; i++ {
		x, y, along := line[i].X-a.X, line[i].Y-a.Y, 0.0
		if a != b {
			along = min(max((x*dx+y*dy)/(dx*dx+dy*dy), 0), 1)
		}
		if d := math.Hypot(x-along*dx, y-along*dy); d > distance {
			index, distance = i, d
		}
	}
	return index, distance
}
