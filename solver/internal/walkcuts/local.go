package walkcuts

import (
	"bytes"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	// splittingSets are left at most so often.
	splittingSets = 1.2
	splitTries    = 30
	// largestSide keeps the coefficients of a local cut small.
	largestSide = 100
)

// Local returns local cuts. For each of the given cuts it takes the classes, splits them by some
// of the sets until there are at most so many, and asks whether the point between them is a mix of closed walks.
func (s *Separator) Local(ctx context.Context, cuts []*Cut, sets []support.Set, most int) (found []*Cut) {
	holding := make([][]int32, len(s.atoms))
	for i, set := range sets {
		for j := 0; set.Leaving < splittingSets && j < len(set.Visits); j++ {
			atom := s.atomOf[set.Visits[j]]
			holding[atom] = append(holding[atom], int32(i))
		}
	}
	for _, c := range cuts {
		classes := s.classesOf(c, most)
		if classes == nil || ctx.Err() != nil {
			continue
		}
		s.refine(classes, sets, holding, most)
		if local := s.localCut(classes); local != nil && s.Slack(local) < -leastViolation/4 {
			found = append(found, local)
		}
	}
	return found
}

// classesOf returns a copy of the partition behind a cut, or nil if it has none that is small enough.
func (s *Separator) classesOf(c *Cut, most int) *Classes {
	if c.Classes != nil && c.Classes.count <= most {
		return &Classes{of: slices.Clone(c.Classes.of), count: c.Classes.count}
	}
	if c.Halved || len(c.Sets) != 1 {
		return nil
	}
	classes := &Classes{of: make([]uint8, len(s.atoms)), count: 1}
	if !s.splitOff(classes, 0, c.Sets[0]) {
		return nil
	}
	return classes
}

// refine splits classes at their borders, by sets that the point leaves about once.
func (s *Separator) refine(c *Classes, sets []support.Set, holding [][]int32, most int) {
	var border []int32
	for _, a := range s.arcs {
		if from, to := s.atomOf[a.From], s.atomOf[a.To]; c.of[from] != c.of[to] {
			border = append(border, from, to)
		}
	}
	random := s.support.Rand
	for try := 0; try < splitTries && c.count < most && len(border) > 0; try++ {
		atom := border[random.IntN(len(border))]
		if held := holding[atom]; len(held) > 0 {
			s.splitOff(c, c.of[atom], sets[held[random.IntN(len(held))]].Visits)
		}
	}
}

// splitOff makes a new class of the part of one that lies in a set, unless either part would lack an anchor.
func (s *Separator) splitOff(c *Classes, class uint8, set []int32) bool {
	relabel := func(from, to uint8) (anchored bool) {
		for _, v := range set {
			if atom := s.atomOf[v]; c.of[atom] == from {
				c.of[atom], anchored = to, anchored || atom < s.anchored
			}
		}
		return anchored
	}
	if relabel(class, uint8(c.count)) && bytes.IndexByte(c.of[:s.anchored], class) >= 0 {
		c.count++
		return true
	}
	relabel(uint8(c.count), class)
	return false
}

// localCut returns a cut on these classes, or nil if it finds none.
func (s *Separator) localCut(c *Classes) *Cut {
	if c.count < 4 {
		return nil
	}
	var flows [mostClasses][mostClasses]float64
	for _, a := range s.arcs {
		flows[c.of[s.atomOf[a.From]]][c.of[s.atomOf[a.To]]] += a.Value
	}
	p := &s.packer
	if !p.fallsShort(c.count, &flows, s.support.Rand) {
		return nil
	}
	scale := p.commonDenominator()
	if scale == 0 {
		return nil
	}
	p.closeLengths(float64(scale), 0)
	// Classes with no length between them become one.
	var kept []int
	var merged [mostClasses]uint8
	for i := range c.count {
		if p.length[0][i]+p.length[i][0] >= noWay {
			return nil
		}
		twin := slices.IndexFunc(kept, func(j int) bool { return p.length[i][j]+p.length[j][i] == 0 })
		if twin < 0 {
			twin, kept = len(kept), append(kept, i)
		}
		merged[i] = uint8(twin)
	}
	c.table = &table{least: p.shortestTour()}
	for i, from := range kept {
		for j, to := range kept {
			c.length[i][j] = int16(p.length[from][to])
		}
	}
	for atom, class := range c.of {
		c.of[atom] = merged[class]
	}
	c.count = len(kept)
	return s.ofClasses(c)
}
