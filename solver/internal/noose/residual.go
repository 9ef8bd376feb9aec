package noose

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// A sieve turns a residual into a legSet. It scales the residual's inequality
// down, rounding each term the safe way, and drops the legs that no tour can use.
type sieve struct {
	*legSet
	shift int
	// legOf gives the leg of each arc, or -1.
	legOf []int32
	dead  []bool
	// degree counts the living legs at each side: 2g leaves group g, and 2g+1 enters it.
	degree []int32
	// coef is the row at hand, by leg, and met counts its legs by side.
	coef, met []int32
}

// fromResidual returns the legSet of a residual, not yet sealed.
func fromResidual(group []int32, r *instance.Residual) *legSet {
	s := sieve{legSet: newLegSet(group, false), legOf: make([]int32, len(r.Arcs))}
	s.undirected = s.groups > 2 && s.groups == len(group) && symmetric(r)
	if r.Room < 0 {
		return s.legSet
	}
	s.shift = max(0, bits.Len64(uint64(r.Room))-bits.Len(maxRoom-1))
	s.room, s.legs = int32(r.Room>>s.shift), make([]leg, 0, len(r.Arcs))
	for i, a := range r.Arcs {
		s.legOf[i] = -1
		if a.Reduced <= r.Room && a.Cost < graph.NoCost && group[a.From] != group[a.To] && (!s.undirected || a.From < a.To) {
			l := newLeg(group, a.From, a.To, a.Cost)
			s.legOf[i], l.slack, l.value = int32(len(s.legs)), s.scaled(a.Reduced), float32(max(a.Value, 0))
			s.legs = append(s.legs, l)
		}
	}
	s.listLegs()
	s.dead, s.coef = make([]bool, len(s.legs)), make([]int32, len(s.legs))
	s.degree, s.met = make([]int32, 2*s.groups), make([]int32, 2*s.groups)
	for i := range s.legs {
		for _, side := range s.sides(int32(i)) {
			s.degree[side]++
		}
	}
	s.dropRivalsOfForcedLegs()
	s.addRows(r.Rows)
	s.compact()
	return s.legSet
}

func (s *sieve) scaled(x int64) int32 { return int32(min(x>>s.shift, never)) }

// sides returns where a leg starts and ends. Without direction a group has one side, for two legs.
func (s *sieve) sides(i int32) [2]int32 {
	if s.undirected {
		return [2]int32{2 * s.legs[i].tail, 2 * s.legs[i].head}
	}
	return [2]int32{2 * s.legs[i].tail, 2*s.legs[i].head + 1}
}

func (s *sieve) legsPerSide() int32 {
	if s.undirected {
		return 2
	}
	return 1
}

// living yields the legs at a side.
func (s *sieve) living(side int32) func(func(int32) bool) {
	return func(yield func(int32) bool) {
		for _, i := range s.at[side/2] {
			if ends := s.sides(i); !s.dead[i] && (ends[0] == side || ends[1] == side) && !yield(i) {
				return
			}
		}
	}
}

func (s *sieve) kill(i int32) {
	s.dead[i] = true
	for _, side := range s.sides(i) {
		s.degree[side]--
	}
}

// dropRivalsOfForcedLegs clears each side that is filled by legs for which their other side has no alternative.
func (s *sieve) dropRivalsOfForcedLegs() {
	need := s.legsPerSide()
	forced := func(i int32) bool {
		ends := s.sides(i)
		return s.degree[ends[0]] <= need || s.degree[ends[1]] <= need
	}
	for changed := true; changed; {
		changed = false
		for side, degree := range s.degree {
			var filled int32
			for i := range s.living(int32(side)) {
				if forced(i) {
					filled++
				}
			}
			if filled < need || filled == degree {
				continue
			}
			for i := range s.living(int32(side)) {
				if s.degree[side] > need && !forced(i) {
					s.kill(i)
					changed = true
				}
			}
		}
	}
}

func (s *sieve) addRows(rows []instance.ResidualRow) {
	var members []int32
	for _, r := range rows {
		dual := s.scaled(r.Dual)
		if dual == 0 {
			continue
		}
		members = members[:0]
		for k, arc := range r.Arcs {
			if i := s.legOf[arc]; i >= 0 && !s.dead[i] {
				if s.coef[i] == 0 {
					members = append(members, i)
				}
				s.coef[i] += r.Coefs[k]
			}
		}
		s.addRow(members, s.thin(members, int64(r.Least)), dual)
		for _, i := range members {
			s.coef[i] = 0
		}
	}
}

// thin takes from the row at hand what every tour puts into it at some side,
// so that its excess shows sooner. It returns the new least value.
func (s *sieve) thin(members []int32, least int64) int64 {
	for _, i := range members {
		for _, side := range s.sides(i) {
			s.met[side]++
			if s.met[side] < s.degree[side] {
				continue
			}
			common := int32(math.MaxInt32)
			for j := range s.living(side) {
				common = min(common, s.coef[j])
			}
			for j := range s.living(side) {
				s.coef[j] -= common
			}
			least -= int64(common) * int64(s.legsPerSide())
		}
	}
	for _, i := range members {
		ends := s.sides(i)
		s.met[ends[0]], s.met[ends[1]] = 0, 0
	}
	return least
}

// addRow moves the excess that is certain into the room and the legs' slacks, and keeps the rest as a row.
func (s *sieve) addRow(members []int32, least int64, dual int32) {
	if least > math.MaxUint8 {
		return // A state cannot count so far, and leaving out a row only weakens the bound.
	}
	if least < 0 {
		s.room, least = int32(max(int64(s.room)+max(least, -never)*int64(dual), -1)), 0
	}
	for _, i := range members {
		l, coef := &s.legs[i], int64(s.coef[i])
		l.slack = int32(min(int64(l.slack)+max(coef-least, 0)*int64(dual), never))
		if coef > 0 && least > 0 {
			l.terms = append(l.terms, term{int32(len(s.rows)), int32(min(coef, least))})
		}
	}
	if least > 0 {
		s.rows = append(s.rows, row{int32(least), dual})
	}
}

func (s *sieve) compact() {
	for i := range s.legs {
		if !s.dead[i] && s.legs[i].slack > s.room {
			s.kill(int32(i))
		}
	}
	s.dropRivalsOfForcedLegs()
	kept := s.legs[:0]
	for i, l := range s.legs {
		if !s.dead[i] {
			kept = append(kept, l)
		}
	}
	s.legs = kept
}

// symmetric reports whether reversing every arc leaves a residual as it is.
func symmetric(r *instance.Residual) bool {
	var balance int64
	byEnds := make([]int32, len(r.Arcs))
	for i, a := range r.Arcs {
		byEnds[i], balance = int32(i), balance+int64(a.To-a.From)*int64(a.Cost+1)
	}
	if balance != 0 || len(r.Arcs)%2 != 0 {
		return false
	}
	ends := func(i int32) int64 {
		return int64(min(r.Arcs[i].From, r.Arcs[i].To))<<32 | int64(max(r.Arcs[i].From, r.Arcs[i].To))
	}
	slices.SortFunc(byEnds, func(i, j int32) int { return cmp.Compare(ends(i), ends(j)) })
	reverse := make([]int32, len(r.Arcs))
	for pair := range slices.Chunk(byEnds, 2) {
		a, b := r.Arcs[pair[0]], r.Arcs[pair[1]]
		if a.From != b.To || a.To != b.From || a.Cost != b.Cost || a.Reduced != b.Reduced {
			return false
		}
		reverse[pair[0]], reverse[pair[1]] = pair[1], pair[0]
	}
	lead := make([]int32, len(r.Arcs))
	for _, row := range r.Rows {
		for k, arc := range row.Arcs {
			lead[arc] += row.Coefs[k]
			lead[reverse[arc]] -= row.Coefs[k]
		}
		if slices.ContainsFunc(row.Arcs, func(arc int32) bool { return lead[arc] != 0 }) {
			return false
		}
	}
	return true
}
