package layer

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// isCost reports whether a field is shared among a feature's pieces.
func (n *Network) isCost(name string) bool {
	return slices.Contains(fields.LineCosts, strings.ToLower(name)) || name != "" && strings.EqualFold(name, n.cost)
}

// changesWith reports whether the graph would differ with this field as its cost.
func (n *Network) changesWith(name string) bool {
	if n.Origin != nil || name == n.cost || name == n.costPair[0] {
		return false
	}
	unshared := func(r *road) bool { return r.end-r.first > 1 && r.Fields.Has(name) }
	return n.names.Reverse(name) != "" || !n.isCost(name) && slices.ContainsFunc(n.roads, unshared)
}

// share is a piece's part of its feature, as fractions of the whole length.
type share struct{ from, to float64 }

func newShares(pieces []piece) []share {
	var total, done float64
	for _, p := range pieces {
		total += p.length
	}
	shares := make([]share, len(pieces))
	for i, p := range pieces {
		if total > 0 {
			shares[i] = share{done / total, (done + p.length) / total}
		}
		done += p.length
	}
	shares[len(shares)-1].to = 1
	return shares
}

// part returns a piece's part of a cost of its feature.
func (s share) part(cost jsonscan.Value) jsonscan.Value {
	if cost.Kind == jsonscan.Number && s == (share{0, 1}) {
		return cost
	}
	text := strings.TrimSpace(cost.Text())
	total, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || !numeral.Finite(total):
		return cost
	case total > 0 && s != share{0, 1}:
		text = s.of(total)
	case cost.Kind == jsonscan.String:
		// As a number, it may share a column with those that are written as numbers.
		text = numeral.Plain(total)
	}
	return feature.Number(text)
}

// of rounds where the piece starts and ends, so that the pieces' parts add up
// to the total in every digit, as far as a float holds them.
func (s share) of(total float64) string {
	const leastDigits, mostDigits = 7, 15
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(total, 'e', -1, 64), "e")
	digits := min(max(len(mantissa)-len("."), leastDigits), mostDigits)
	leading, _ := strconv.ParseFloat(mantissa, 64)
	power, _ := strconv.Atoi(exponent)
	units := math.Round(leading * math.Pow10(digits-1))
	part := int64(math.Round(s.to*units) - math.Round(s.from*units))
	value, _ := strconv.ParseFloat(strconv.FormatInt(part, 10)+"e"+strconv.Itoa(power-digits+1), 64)
	return numeral.Plain(value)
}

// The longest edge is measured in at least minSteps, and one unit in at most maxSteps.
const minSteps, maxSteps = 1e5, 1e15

// chooseCost falls back on the length of the geometry when no property serves as the cost.
func (n *Network) chooseCost() {
	table := &n.graph.EdgeAttrs
	complete := false
	for _, name := range usual.Costs {
		for _, column := range table.Columns() {
			// One that some lines lack is listed too, so that passing it over gets a warning.
			if onAll := column.Count() == n.graph.NumEdges(); strings.EqualFold(column.Name, name) && (onAll || !complete) {
				n.costs, complete = append(n.costs, column.Name), complete || onAll
			}
		}
	}
	// A drawing without a coordinate system is not to scale.
	toScale := n.Origin == nil || crs.OnEarth(n.graph)
	if complete || len(n.lengths) == 0 || !toScale || slices.ContainsFunc(n.lengths, math.IsNaN) {
		return
	}
	name := "length"
	for table.Column(name) != nil {
		name = "geometry_" + name
	}
	column := table.Add(name, graph.Float)
	// Thousandths do for metres. A larger unit needs more digits.
	steps := 1000.0
	for longest := slices.Max(n.lengths); longest > 0 && longest*steps < minSteps && steps < maxSteps; {
		steps *= 10
	}
	for e, length := range n.lengths {
		column.Set(e, numeral.Plain(math.Round(length*steps)/steps))
	}
	unit := "metres"
	switch {
	case !crs.OnEarth(n.graph):
		unit = "the units of its coordinates"
	case n.graph.Space == graph.Plane:
		unit = "the units of " + crs.Label(n.CRS)
	}
	if crs.IsMercator(n.CRS) {
		unit += ", which overstates lengths away from the equator; reproject the layer"
	}
	n.costs = append(n.costs, name)
	n.costWarning = "no cost, length, distance or weight is on every line, so the cost is the length of the geometry, in " + unit
}
