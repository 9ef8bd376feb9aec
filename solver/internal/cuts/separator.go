package cuts

import "github.com/graphtsp/graphtsp/solver/internal/support"

// Separator holds one fractional point at a time, and the scratch to cut it off.
type Separator struct {
	*support.Graph
	masks  []Mask // all zero between uses
	coarse *Separator
	parity
}

// NewSeparator returns a separator for these groups of visits.
func NewSeparator(group []int32, members [][]int32, symmetric bool) *Separator {
	return &Separator{Graph: support.New(group, members, symmetric), masks: make([]Mask, len(group))}
}

// Violation is by how much the point falls short of a cut's Side.
func (s *Separator) Violation(c *Cut) float64 {
	c.Spread(s.masks)
	var sum float64
	for _, m := range c.Members {
		// As much enters a visit as leaves it, so its share as a head counts here.
		count := m.Mask.Count()
		for _, a := range s.Out(m.Visit) {
			sum += a.Value * float64(count-2*Inside(m.Mask, s.masks[a.To]))
		}
	}
	c.Wipe(s.masks)
	return float64(c.Side) - sum
}
