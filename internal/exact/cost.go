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
	finest    Scale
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

// UnitCosts prices every edge at 1.
func UnitCosts(g *graph.Graph) *Costs {
	return &Costs{digits: slices.Repeat([]uint64{1}, g.NumEdges()), exponents: make([]int16, g.NumEdges())}
}

// LengthCosts prices every edge at the length of its line. The error is a *CostError.
func LengthCosts(g *graph.Graph) (*Costs, error) {
	var line []graph.Point
	return collectCosts(g, func(e graph.Edge) (decimal, error) {
		if line = g.AppendLine(line[:0], e.Dart()); len(line) == 0 {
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
	return float64(c.digits[e]) * math.Pow10(int(c.exponents[e]))
}

// Units returns an edge's cost at a scale, rounded down, or NoCost if it is that large.
func (c *Costs) Units(e graph.Edge, s Scale) graph.Cost {
	digits, shift := c.digits[e], int(c.exponents[e])-int(s)
	switch {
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

// Price adds up the legs' steps from the input's own numbers, and rounds once, to a float64.
func (c *Costs) Price(legs ...graph.Leg) float64 {
	byExponent := map[int16]*big.Int{}
	var term, share big.Int
	for _, leg := range legs {
		for _, step := range leg.Steps {
			e := step.Dart.Edge()
			sum := byExponent[c.exponents[e]]
			if sum == nil {
				sum = new(big.Int)
				byExponent[c.exponents[e]] = sum
			}
			share.SetInt64(int64(Position(step.To) - Position(step.From)))
			sum.Add(sum, term.Mul(term.SetUint64(c.digits[e]), &share))
		}
	}
	var total big.Int
	for exponent, sum := range byExponent {
		term.Exp(big.NewInt(10), big.NewInt(int64(exponent)-int64(c.finest)), nil)
		total.Add(&total, term.Mul(&term, sum))
	}
	return nearestFloat(total.String(), int(c.finest)-FractionDigits)
}
