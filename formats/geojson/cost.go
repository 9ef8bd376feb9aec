package geojson

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// reversePrefix starts the name of pgRouting's cost against the line.
const reversePrefix = "reverse_"

// otherCosts also add up along a line, like the usual ones.
var otherCosts = []string{"cost_s", "length_m", "time", "travel_time"}

// isCost reports whether a property, named in lower case, is shared among a feature's pieces.
func (n *network) isCost(name string) bool {
	return slices.Contains(usual.Costs, name) || slices.Contains(otherCosts, name) || name != "" && strings.EqualFold(name, n.cost)
}

// changesWith reports whether the graph would differ with this property as its cost.
func (n *network) changesWith(name string) bool {
	if n.origin != nil || name == n.cost {
		return false
	}
	return slices.ContainsFunc(n.roads, func(f *feature) bool {
		unshared := f.end-f.first > 1 && f.properties.has(name) && !n.isCost(strings.ToLower(name))
		return unshared || name != "cost" && f.properties.has(reversePrefix+name)
	})
}

func isNegative(text string) bool {
	number, err := strconv.ParseFloat(text, 64)
	return err == nil && number < 0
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

// cost returns an edge's part of a cost of its feature.
func (c course) cost(f *feature, p property) jsonscan.Value {
	if reverse := f.properties.find(reversePrefix + p.name); c.reversed && reverse.name != "" {
		p = reverse
	}
	text := strings.TrimSpace(p.value.Text())
	total, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || !numeral.Finite(total):
		return p.value
	case total > 0 && c.share != share{0, 1}:
		text = c.share.of(total)
	case p.value.Kind == jsonscan.String:
		// As a number, it may share a column with those that are written as numbers.
		text = numeral.Plain(total)
	}
	return jsonscan.Value{Kind: jsonscan.Number, Raw: text}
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
func (n *network) chooseCost() {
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
	toScale := n.graph.Space == graph.Geographic || n.crs != ""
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
	if n.graph.Space == graph.Plane {
		unit = "the units of " + n.crs
	}
	if strings.HasSuffix(n.crs, ":3857") {
		unit += ", which overstates lengths away from the equator; reproject the layer"
	}
	n.costs = append(n.costs, name)
	n.costWarning = "no cost, length, distance or weight is on every line, so the cost is the length of the geometry, in " + unit
}
