package directions

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
)

// DrivingSide returns Left if most of the map's roundabouts run clockwise, and otherwise Right.
func (gd *Guide) DrivingSide() Direction {
	var clockwise float64
	var line []graph.Point
	for row, kind := range gd.junction.All() {
		d := graph.Edge(row).Dart()
		if !gd.g.Open(d) {
			d = d.Rev()
		}
		if kind != "roundabout" || gd.g.Open(d.Rev()) {
			continue
		}
		line = gd.g.AppendLine(line[:0], d)
		for i := 2; i < len(line); i++ {
			clockwise += math.Remainder(Bearing(gd.g.Space, line[i-1], line[i])-Bearing(gd.g.Space, line[i-2], line[i-1]), 360)
		}
	}
	// Where a roundabout may be walked both ways, the two cancel out.
	if clockwise > 90 {
		return Left
	}
	return Right
}
