package noose

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// MaxFamilyGroups is the most groups that OverFamily takes.
const MaxFamilyGroups = maxSlots

// A Set has bit g for group g.
type Set = uint64

// A Family lists the sets that states may cover. Each single group, and the set of all, is in it unlisted.
type Family struct {
	Sets []Set
	// MaxPaths limits the paths of a state.
	MaxPaths int
}

// OneAtATime returns the sets met by adding one group at a time. A family that
// holds them gives no better tour than they do, if half the groups are at most MaxPaths.
func OneAtATime(groups int) []Set {
	var sets []Set
	for size := 2; size < groups; size++ {
		sets = append(sets, 1<<size-1)
	}
	return sets
}

// OverFamily returns the best tour that can be put together from states of a
// family, each set from two smaller ones (Lemma 5.23). It uses no bound. Closed
// means that it ran to its end, and Width is the most paths in a state.
func OverFamily(ctx context.Context, in *instance.Instance, f Family, maxStates int64) instance.Finished {
	if in.Groups() > MaxFamilyGroups {
		return instance.Finished{}
	}
	n := allLegs(in)
	if !n.seal() {
		return instance.Finished{}
	}
	a := assembly{program: newProgram(ctx, n, maxStates), maxPaths: f.MaxPaths, parts: map[Set]*part{}}
	defer a.close()
	for g := range n.groups {
		a.slot = append(a.slot, uint8(g))
	}
	all := Set(1)<<n.groups - 1
	a.findSplits(append(slices.Clone(f.Sets), all))
	var found instance.Finished
	if root := a.parts[all]; root != nil {
		root.countUses()
		if t := a.build(root); !a.stopped && len(t.states) > 0 {
			found.Order = a.tour(&t.states[0])
		}
	}
	found.Closed, found.Width, found.States, found.Sets = !a.stopped, a.width, a.states(), a.built
	return found
}

func allLegs(in *instance.Instance) *legSet {
	n := newLegSet(in.Group, in.Groups() > 2 && in.Symmetric())
	for u := range instance.Visit(in.Visits()) {
		for v, cost := range in.Row(u) {
			if cost < graph.NoCost && (!n.undirected || int(u) < v) {
				n.legs = append(n.legs, newLeg(in.Group, u, instance.Visit(v), cost))
			}
		}
	}
	return n
}

// An assembly runs the program over a family.
type assembly struct {
	*program
	maxPaths, width int
	built           int64
	// parts has the sets that can be put together from single groups.
	parts map[Set]*part
}

// A part is a set of the family with the ways to make it, the larger half first.
type part struct {
	set    Set
	splits [][2]*part
	// exact means that one split is enough: the limit on paths takes nothing from any table below.
	exact bool
	work  float64
	uses  int
	table *table
}

func (p *part) size() int { return bits.OnesCount64(p.set) }

func (a *assembly) findSplits(sets []Set) {
	slices.SortFunc(sets, func(x, y Set) int {
		return cmp.Or(bits.OnesCount64(x)-bits.OnesCount64(y), cmp.Compare(x, y))
	})
	var made []*part
	for g := range a.groups {
		made = append(made, &part{set: 1 << g, exact: true})
		a.parts[1<<g] = made[g]
	}
	for _, set := range slices.Compact(sets) {
		p := &part{set: set}
		a.tries += int64(len(made) / bucketsPerTry)
		if !a.goesOn() {
			return
		}
		for _, small := range made {
			if 2*small.size() > p.size() {
				break
			}
			if small.set&^set == 0 {
				a.consider(p, a.parts[set^small.set], small)
			}
		}
		if len(p.splits) > 0 {
			made, a.parts[set] = append(made, p), p
		}
	}
}

// consider adds a split to a part, which keeps only its cheapest exact split if it has one.
func (a *assembly) consider(p, large, small *part) {
	if large == nil || large.size() == small.size() && large.set < small.set {
		return
	}
	loses := func(q *part) bool { return !q.exact || min(q.size(), a.groups-q.size()) > a.maxPaths }
	work := large.work + small.work + float64(uint64(1)<<(2*small.size()))
	if exact := !loses(large) && !loses(small); exact && (!p.exact || work < p.work) {
		p.splits, p.exact, p.work = [][2]*part{{large, small}}, true, work
	} else if !p.exact {
		p.splits = append(p.splits, [2]*part{large, small})
	}
}

func (p *part) countUses() {
	p.uses++
	if p.uses > 1 {
		return
	}
	for _, halves := range p.splits {
		halves[0].countUses()
		halves[1].countUses()
	}
}

func (a *assembly) build(p *part) *table {
	if p.table != nil {
		return p.table
	}
	if p.size() == 1 {
		p.table = a.unit()
		return p.table
	}
	p.table = new(table)
	if p.size() < a.groups {
		a.built++
	}
	for _, halves := range p.splits {
		a.build(halves[0])
		if a.stopped {
			break
		}
		a.build(halves[1])
		a.combine(p, halves[0], halves[1])
		for _, half := range halves {
			half.uses--
			if half.uses == 0 {
				half.table = nil
			}
		}
	}
	for i := range p.table.states {
		a.width = max(a.width, p.size()-p.table.states[i].pattern.taken().count()/2)
	}
	return p.table
}

// combine adds to a part's table each way to concatenate the paths of its two halves.
func (a *assembly) combine(p, large, small *part) {
	g := goal{all: ports(p.set | p.set<<32), whole: p.size() == a.groups}
	from := large.table
	if small.size() > 1 {
		from = new(table)
		a.join(large.table, small.table, from, g)
	}
	// Each path needs a stop outside to go on to.
	minLegs := p.size() - min(a.maxPaths, a.groups-p.size())
	for rest := small.set; rest != 0; rest &= rest - 1 {
		group, later := int32(bits.TrailingZeros64(rest)), bits.OnesCount64(rest)-1
		e, to := extension{program: a.program, goal: g}, p.table
		e.minTaken = 2 * (minLegs - 2*later)
		if later > 0 {
			to = new(table)
		}
		e.offerLegs(group, slices.DeleteFunc(slices.Clone(a.at[group]), func(l int32) bool {
			return large.set>>a.legs[l].across(group)&1 == 0
		}))
		e.run(from, to)
		from = to
	}
}
