package walkcuts

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

const (
	// mostClasses is the size of table that a checker can confirm quickly. It is also the stride of a table.
	mostClasses = 12
	// A cut is worth tightening while its slack is below tightenSlack, and for so many moves past the best.
	tightenSlack = 0.5
	uphillMoves  = 12
)

// Classes is a partition of the atoms in which each class has an anchor, and a length for
// each step from one class to another. No closed walk through all classes is shorter than Least.
type Classes struct {
	of    []uint8 // by atom
	count int
	*table
}

type table struct {
	length [mostClasses][mostClasses]int16
	least  int32
}

// Members lists the nodes of each class.
func (l *Layout) Members(c *Classes) [][]int32 {
	members := make([][]int32, c.count)
	for v, atom := range l.atomOf {
		members[c.of[atom]] = append(members[c.of[atom]], int32(v))
	}
	return members
}

// Length is the coefficient of an arc from one class to another.
func (c *Classes) Length(from, to int) int32 { return int32(c.length[from][to]) }

// anchorsIn counts the anchors of each class.
func (l *Layout) anchorsIn(of []uint8) (sizes [mostClasses]int) {
	for _, class := range of[:l.anchored] {
		sizes[class]++
	}
	return sizes
}

// ofMasks returns the cut of a halved sum of sets, with classes, or nil if it does not suit them.
func (b *builder) ofMasks(side int32) *Cut {
	of, masks := make([]uint8, len(b.atoms)), make([]uint64, 0, mostClasses)
	for atom, nodes := range b.atoms {
		mask := b.masks[nodes[0]]
		class := slices.Index(masks, mask)
		if class < 0 {
			if len(masks) == mostClasses || int32(atom) >= b.anchored {
				return nil
			}
			class, masks = len(masks), append(masks, mask)
		}
		of[atom] = uint8(class)
		for _, v := range nodes[1:] {
			if b.masks[v] != mask {
				return nil
			}
		}
	}
	t := &table{least: side}
	for i, tail := range masks {
		for j, head := range masks {
			t.length[i][j] = int16(twice(tail, head)+1) >> 1
		}
	}
	return b.ofClasses(&Classes{of, len(masks), t})
}

// ofClasses returns the cut of some classes. It thins the table, since the cost of a pivot grows with the entries of the LP.
func (b *builder) ofClasses(c *Classes) *Cut {
	sizes := b.anchorsIn(c.of)
	largest := uint8(slices.Index(sizes[:], slices.Max(sizes[:])))
	t := *c.table
	var counts [mostClasses][mostClasses]int32
	b.crossing = b.crossing[:0]
	cross := func(a int32, from, to uint8) {
		if from != to {
			b.crossing = append(b.crossing, crossing{a, from, to})
			counts[from][to]++
		}
	}
	for v, atom := range b.atomOf {
		from := c.of[atom]
		if from == largest {
			continue
		}
		for _, a := range b.out[v] {
			cross(a, from, c.of[b.atomOf[b.Arcs[a].Head]])
		}
		for _, a := range b.in[v] {
			if c.of[b.atomOf[b.Arcs[a].Tail]] == largest {
				cross(a, largest, from)
			}
		}
	}
	t.thin(c.count, &counts)
	for _, x := range b.crossing {
		b.add(x.arc, int32(t.length[x.from][x.to]))
	}
	return b.finish(&Cut{Classes: &Classes{c.of, c.count, &t}}, t.least)
}

// crossing is an arc between two classes.
type crossing struct {
	arc      int32
	from, to uint8
}

// thin adds the balances of the classes to a table so that many arcs get the coefficient 0. It joins
// the two groups of classes, again and again, between which one shift clears most arcs.
func (t *table) thin(count int, arcs *[mostClasses][mostClasses]int32) {
	type pair struct {
		from, to uint8
		arcs     int32
	}
	var store [mostClasses * mostClasses]pair
	pairs := store[:0]
	var group [mostClasses]uint8
	for i := range uint8(count) {
		group[i] = i
		for j := range uint8(count) {
			cleared := arcs[i][j]
			if t.length[i][j]+t.length[j][i] == 0 {
				cleared += arcs[j][i]
			}
			if cleared > 0 {
				pairs = append(pairs, pair{i, j, cleared})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return int(b.arcs - a.arcs) })
	for _, p := range pairs {
		moved, shift := group[p.to], t.length[p.from][p.to]
		if moved == group[p.from] {
			continue
		}
		for i := range count {
			if group[i] != moved {
				continue
			}
			group[i] = group[p.from]
			for j := range count {
				t.length[i][j] += shift
				t.length[j][i] -= shift
			}
		}
	}
}

// move takes an atom to another class.
type move struct {
	atom int32
	to   uint8
	gain float32
}

// tightener is the scratch for moving atoms between the classes of one cut.
type tightener struct {
	of     []uint8
	length [16][16]float32
	// front has the best move of each atom on a border, and place that move's position plus one, or -1 once it is made.
	front, made []move
	place       []int32
}

// Tightened returns cuts that the point violates, made from nearly tight ones by moving atoms between their classes.
func (s *Separator) Tightened(cuts []*Cut) (found []*Cut) {
	for _, c := range cuts {
		if c.Classes == nil || s.Slack(c) > tightenSlack {
			continue
		}
		if better := s.tighten(c.Classes, float32(s.Slack(c))); better != nil {
			found = append(found, s.ofClasses(better))
		}
	}
	return found
}

// tighten makes the best move again and again, even uphill, and keeps those up to the least slack.
func (s *Separator) tighten(c *Classes, slack float32) *Classes {
	s.of, s.front, s.made = append(s.of[:0], c.of...), s.front[:0], s.made[:0]
	s.place = scratch.Zeroed(s.place, len(s.atoms))
	for i := range c.count {
		for j := range c.count {
			s.length[i][j] = float32(c.length[i][j])
		}
	}
	for _, a := range s.arcs {
		// As much leaves an atom as enters it, but an atom may border on a class in one direction only.
		if from, to := s.atomOf[a.From], s.atomOf[a.To]; s.of[from] != s.of[to] {
			if s.place[from] == 0 {
				s.rate(from)
			}
			if s.place[to] == 0 {
				s.rate(to)
			}
		}
	}
	sizes, least, kept := s.anchorsIn(s.of), slack, 0
	for len(s.made) < kept+uphillMoves {
		best := move{atom: -1, gain: -1}
		for _, m := range s.front {
			if m.gain > best.gain && (sizes[s.of[m.atom]] > 1 || m.atom >= s.anchored) {
				best = m
			}
		}
		if best.atom < 0 {
			break
		}
		if best.atom < s.anchored {
			sizes[s.of[best.atom]]--
			sizes[best.to]++
		}
		s.made = append(s.made, move{atom: best.atom, to: s.of[best.atom]})
		s.front[s.place[best.atom]-1].gain = -math.MaxFloat32
		s.of[best.atom], s.place[best.atom] = best.to, -1
		for _, b := range s.bonds[best.atom] {
			s.rate(b.to)
		}
		slack -= best.gain
		if slack < least-1e-3 {
			least, kept = slack, len(s.made)
		}
	}
	if kept == 0 || least > -leastViolation {
		return nil
	}
	for _, m := range s.made[kept:] {
		s.of[m.atom] = m.to
	}
	return &Classes{slices.Clone(s.of), c.count, c.table}
}

// rate finds the best move of an atom to the class of a neighbour.
func (s *Separator) rate(atom int32) {
	if s.place[atom] < 0 {
		return
	}
	bonds, of := s.bonds[atom], s.of
	lengthIn := func(class uint8) (sum float32) {
		for _, b := range bonds {
			other := of[b.to] & 15
			sum += b.out*s.length[class&15][other] + b.in*s.length[other][class&15]
		}
		return sum
	}
	best, now, tried := move{atom: atom, gain: -math.MaxFloat32}, lengthIn(of[atom]), uint16(1)<<of[atom]
	for _, b := range bonds {
		if class := of[b.to]; tried&(1<<class) == 0 {
			tried |= 1 << class
			if gain := now - lengthIn(class) + 1e-5*s.support.Rand.Float32(); gain > best.gain {
				best.to, best.gain = class, gain
			}
		}
	}
	if s.place[atom] > 0 {
		s.front[s.place[atom]-1] = best
	} else if best.gain > -math.MaxFloat32 {
		s.front = append(s.front, best)
		s.place[atom] = int32(len(s.front))
	}
}
