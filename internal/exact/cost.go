// Package exact keeps costs as the decimals that the input gave, and scales them to whole numbers.
package exact

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
)

// Scale is the size of one unit of Cost, as a power of ten of the input's unit.
type Scale int

// Value converts a cost back to the input's unit.
func (s Scale) Value(c graph.Cost) float64 {
	return nearestFloat(strconv.FormatInt(int64(c), 10), int(s))
}

// Costs holds each edge's cost as the decimal that the input gave. It is only
// read, so goroutines may share it.
type Costs struct {
	digits    []uint64
	exponents []int16
	// units take their place when all costs are small whole numbers at one exponent.
	units    []uint32
	exponent int16
	finest   Scale
}

func (c *Costs) of(e graph.Edge) decimal {
	if c.units != nil {
		return decimal{uint64(c.units[e]), c.exponent}
	}
	return decimal{c.digits[e], c.exponents[e]}
}

// CostError says why an edge's cost cannot be used.
type CostError struct {
	Edge graph.Edge
	// Cause names the edge by its ends.
	Cause string
}

func (e *CostError) Error() string { return e.Cause }

// ReadCosts takes costs from an edge attribute. Each edge that may be travelled
// needs a number that is not negative; otherwise the error is a *CostError.
func ReadCosts(g *graph.Graph, attribute string) (*Costs, error) {
	column := g.EdgeAttrs.Column(attribute)
	if c := scaledCosts(g, column); c != nil {
		return c, nil
	}
	return collectCosts(g, func(e graph.Edge) (decimal, error) {
		text, ok := column.Get(int(e))
		if !ok {
			return decimal{}, fmt.Errorf("has no %q", attribute)
		}
		value, err := parseDecimal(text)
		if err != nil {
			return decimal{}, fmt.Errorf("has %s %.40q, which %w", attribute, text, err)
		}
		return value, nil
	})
}

// scaledCosts returns nil unless the column holds numbers, all of which are small enough.
func scaledCosts(g *graph.Graph, column *graph.Column) *Costs {
	scaled, decimals := column.Scaled()
	if scaled == nil {
		return nil
	}
	c := &Costs{units: make([]uint32, g.NumEdges()), exponent: int16(-decimals)}
	for row := range g.NumEdges() {
		units := scaled(row)
		if units < 0 || units > math.MaxUint32 {
			return nil
		}
		c.units[row] = uint32(units)
		for int(c.finest) > -decimals && uint64(units)%powersOfTen[decimals+int(c.finest)] != 0 {
			c.finest--
		}
	}
	return c
}

// UnitCosts prices every edge at 1.
func UnitCosts(g *graph.Graph) *Costs { return &Costs{units: slices.Repeat([]uint32{1}, g.NumEdges())} }

// LengthCosts prices every edge at the length of its line. The error is a *CostError.
func LengthCosts(g *graph.Graph) (*Costs, error) {
	var line []graph.Point
	return collectCosts(g, func(e graph.Edge) (decimal, error) {
		line = g.AppendLine(line[:0], e.Dart())
		if len(line) == 0 {
			return decimal{}, errors.New("has an end without coordinates")
		}
		value, err := parseDecimal(strconv.FormatFloat(g.Space.Length(line), 'e', -1, 64))
		if err != nil {
			return decimal{}, fmt.Errorf("has a length that %w", err)
		}
		return value, nil
	})
}

func collectCosts(g *graph.Graph, cost func(graph.Edge) (decimal, error)) (*Costs, error) {
	c := &Costs{digits: make([]uint64, g.NumEdges()), exponents: make([]int16, g.NumEdges())}
	for e := range graph.Edge(g.NumEdges()) {
		if g.Direction(e) == 0 {
			continue
		}
		value, err := cost(e)
		if err != nil {
			source, target := g.Ends(e)
			return nil, &CostError{e, fmt.Sprintf("the edge from %q to %q %v", g.ID(source), g.ID(target), err)}
		}
		c.digits[e], c.exponents[e] = value.digits, value.exponent
		c.finest = min(c.finest, Scale(value.exponent))
	}
	return c, nil
}

// Finest returns the scale at which every edge costs a whole number of units.
func (c *Costs) Finest() Scale { return c.finest }

// Value returns an edge's cost to within a few roundings. Price is exact.
func (c *Costs) Value(e graph.Edge) float64 {
	cost := c.of(e)
	return float64(cost.digits) * math.Pow10(int(cost.exponent))
}

// Units returns an edge's cost at a scale, rounded down, or NoCost if it is that large.
func (c *Costs) Units(e graph.Edge, s Scale) graph.Cost {
	cost := c.of(e)
	digits, shift := cost.digits, int(cost.exponent)-int(s)
	switch {
	case shift == 0:
		return graph.Cost(min(digits, uint64(graph.NoCost)))
	case digits == 0 || shift < -maxDigits:
		return 0
	case shift < 0:
		return graph.Cost(digits / powersOfTen[-shift])
	case shift > maxDigits:
		return graph.NoCost
	}
	high, low := bits.Mul64(digits, powersOfTen[shift])
	if high != 0 || low > uint64(graph.NoCost) {
		return graph.NoCost
	}
	return graph.Cost(low)
}

// Fractions of an edge count to FractionDigits decimals, so that a part of an
// edge has an exact cost and a point is the same from either end.
const (
	FractionDigits = 9
	WholeEdge      = 1_000_000_000
)

// Position converts a fraction of an edge to a number from 0 to WholeEdge.
func Position(fraction float64) int32 { return int32(math.Round(fraction * WholeEdge)) }

// Fraction is the reverse of Position.
func Fraction(position int32) float64 { return float64(position) / WholeEdge }

// Part is as Units, for a part of an edge that has a length from 0 to WholeEdge.
func (c *Costs) Part(e graph.Edge, length int32, s Scale) graph.Cost {
	whole := c.Units(e, s)
	if whole < graph.NoCost {
		high, low := bits.Mul64(uint64(whole), uint64(length))
		part, _ := bits.Div64(high, low, WholeEdge)
		return graph.Cost(part)
	}
	high, low := bits.Mul64(uint64(c.Units(e, s+FractionDigits)), uint64(length))
	if high != 0 || low > uint64(graph.NoCost) {
		return graph.NoCost
	}
	return graph.Cost(low)
}

// Price adds up the legs' steps from the input's own numbers, and rounds once, to a float64.
func (c *Costs) Price(legs ...graph.Leg) float64 {
	byExponent := map[int16]*big.Int{}
	var term, share big.Int
	add := func(cost decimal, length int32) {
		if byExponent[cost.exponent] == nil {
			byExponent[cost.exponent] = new(big.Int)
		}
		sum := byExponent[cost.exponent]
		sum.Add(sum, term.Mul(term.SetUint64(cost.digits), share.SetInt64(int64(length))))
	}
	// Most steps are whole edges with as many decimals, which add up in a word.
	run := decimal{exponent: c.exponent}
	for _, leg := range legs {
		for _, step := range leg.Steps {
			switch cost := c.of(step.Dart.Edge()); {
			case step.From != 0 || step.To != 1:
				add(cost, Position(step.To)-Position(step.From))
			case cost.exponent == run.exponent && cost.digits <= math.MaxUint64-run.digits:
				run.digits += cost.digits
			default:
				add(run, WholeEdge)
				run = cost
			}
		}
	}
	add(run, WholeEdge)
	var total big.Int
	lowest := min(int(c.finest), int(c.exponent))
	for exponent, sum := range byExponent {
		term.Exp(big.NewInt(10), big.NewInt(int64(int(exponent)-lowest)), nil)
		total.Add(&total, term.Mul(&term, sum))
	}
	return nearestFloat(total.String(), lowest-FractionDigits)
}
