package noose

import (
	"cmp"
	"crypto/subtle"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// An entry is a state of the smaller table of a join.
type entry struct {
	// shared has the ports that it takes on the boundary of both tables.
	shared ports
	// bound is its slack and the tolls of its own side.
	bound int32
	state int32
}

// A bucket is a run of entries with the same shared ports, least bound first.
type bucket struct {
	shared      ports
	bound       int32
	first, past int32
}

// A joining puts together the states of two tables over different legs.
type joining struct {
	*program
	goal
	large, small *table
	// both has the rows that are open in both tables.
	both []int32
}

// bucketsPerTry is how many buckets are passed over in the time of trying one state.
const bucketsPerTry = 16

func (p *program) portsOfAll(groups []int32) (all ports) {
	for _, g := range groups {
		all |= portsOf(p.slot[g])
	}
	return all
}

// join adds to a table the unions of a state of a and a state of b.
func (p *program) join(a, b, to *table, g goal) {
	if len(a.states) < len(b.states) {
		a, b = b, a
	}
	j := joining{program: p, goal: g, large: a, small: b}
	p.begin(to, len(a.states))
	defer p.flush()
	for _, r := range a.rows {
		if _, found := slices.BinarySearch(b.rows, r); found {
			j.both = append(j.both, r)
		}
	}
	ofLarge, ofSmall := p.portsOfAll(a.boundary), p.portsOfAll(b.boundary)
	shared := ofLarge & ofSmall
	j.sortSmall(shared, ofSmall&^shared)
	for i := 0; i < len(a.states) && p.goesOn(); i++ {
		taken := a.states[i].pattern.taken()
		j.match(i, taken&shared, shared, g.limit-int64(a.states[i].slack)-g.toll(ofLarge&^shared&^taken))
	}
}

func (j *joining) sortSmall(shared, own ports) {
	entries, buckets := j.entries[:0], j.buckets[:0]
	for i := range j.small.states {
		s := &j.small.states[i]
		taken := s.pattern.taken()
		if j.undirected {
			// The other table's ends take the ways in, so these take the ways out.
			taken = taken&own | taken.mirrored()&shared
		}
		if bound := int64(s.slack) + j.toll(own&^taken); bound <= j.limit {
			entries = append(entries, entry{taken & shared, int32(bound), int32(i)})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.shared != b.shared {
			return cmp.Compare(a.shared, b.shared)
		}
		return int(a.bound - b.bound)
	})
	for i, e := range entries {
		if i == 0 || e.shared != entries[i-1].shared {
			buckets = append(buckets, bucket{shared: e.shared, bound: e.bound, first: int32(i)})
		}
		buckets[len(buckets)-1].past = int32(i + 1)
	}
	slices.SortFunc(buckets, func(a, b bucket) int { return int(a.bound - b.bound) })
	j.entries, j.buckets = entries, buckets
}

// match pairs a state of the large table, which has room to spare, with all that fit it.
func (j *joining) match(large int, taken, shared ports, room int64) {
	// A port that nothing else can fill must be taken by just one of the two.
	needed := j.unserved & shared &^ taken
	if j.undirected {
		needed = 0
	}
	decided, seen := taken|needed, 0
	for i := range j.buckets {
		b := &j.buckets[i]
		seen = i
		if int64(b.bound) > room {
			break
		}
		if b.shared&decided != needed {
			continue
		}
		rest := room - j.toll(j.lacking(shared&^taken&^b.shared))
		for _, e := range j.entries[b.first:b.past] {
			if int64(e.bound) > rest {
				break
			}
			j.pair(large, int(e.state), rest-int64(e.bound))
		}
	}
	j.tries += int64(1 + seen/bucketsPerTry)
}

// lacking names a single missing leg without direction as the way out, as patterns do.
func (j *joining) lacking(open ports) ports {
	if !j.undirected {
		return open
	}
	const in = 1<<32 - 1
	return open&open.mirrored()&in | (open|open.mirrored())&^in
}

func (j *joining) pair(large, small int, room int64) {
	j.tries++
	aFills, bFills := j.fillsOf(j.large, large), j.fillsOf(j.small, small)
	var excess int64
	for _, r := range j.both {
		column, row := j.column[r], j.rows[r]
		excess += int64(max(int32(aFills[column])+int32(bFills[column])-row.least, 0)) * int64(row.dual)
	}
	if excess > room {
		return
	}
	a, b := &j.large.states[large], &j.small.states[small]
	s := state{pattern: a.pattern, cost: a.cost + b.cost, tie: a.tie + b.tie, slack: a.slack + b.slack + int32(excess)}
	if s.cost >= graph.NoCost || !j.overlay(&s.pattern, &b.pattern) {
		return
	}
	fills := j.offer(&s, origin{a.origin, b.origin})
	// A column of any other row is zero in one of the two.
	subtle.XORBytes(fills, aFills, bFills)
	for _, r := range j.both {
		column := j.column[r]
		fills[column] = uint8(min(int32(aFills[column])+int32(bFills[column]), j.rows[r].least))
	}
}

// overlay adds the paths of b to a, and reports whether a tour can still come of it.
func (j *joining) overlay(a, b *pattern) bool {
	taken := b.taken()
	in, out := ports(uint32(taken)), taken>>32
	for inner := in & out; inner != 0; inner &= inner - 1 {
		a[inner.first()] = passed
	}
	for ends := in &^ out; ends != 0; ends &= ends - 1 {
		head := uint8(ends.first())
		tail := b[head] & otherEnd
		if j.undirected && tail > head {
			continue
		}
		if !j.add(a, link{tail, head, b.pick(tail), b.pick(head)}, &j.goal) {
			return false
		}
	}
	return true
}
