package noose

import "slices"

// never is a toll that no room can pay.
const never = maxRoom + 1

// An outlook bounds the slack of completing the outside of a table: a floor,
// which is already taken off limit, and a toll for each port that is left open.
type outlook struct {
	limit int64
	tolls [64]int32
	// tolled has the ports whose toll is not 0, and unserved those that nothing outside can fill.
	tolled, unserved ports
}

func (o *outlook) toll(open ports) (sum int64) {
	if open&o.unserved != 0 {
		return never
	}
	for open &= o.tolled; open != 0; open &= open - 1 {
		sum += int64(o.tolls[open.first()%64])
	}
	return sum
}

func (o *outlook) set(port int, toll int32) {
	o.tolls[port] = toll
	if toll >= never {
		o.unserved |= 1 << port
	} else if toll > 0 {
		o.tolled |= 1 << port
	}
}

// outside is all that the table in the making does not hold: the legs that no
// table has taken in yet, and the tables that wait for their turn.
type outside struct {
	*program
	spent   []bool     // by leg
	waiting [][]*table // by group on their boundary
	floor   int64
}

func newOutside(p *program) *outside {
	return &outside{program: p, spent: make([]bool, len(p.legs)), waiting: make([][]*table, p.groups)}
}

func (o *outside) put(t *table) {
	o.appraise(t)
	o.floor += t.floor
	for _, g := range t.boundary {
		o.waiting[g] = append(o.waiting[g], t)
	}
}

func (o *outside) remove(t *table) {
	o.floor -= t.floor
	for _, g := range t.boundary {
		o.waiting[g] = slices.DeleteFunc(o.waiting[g], func(u *table) bool { return u == t })
	}
}

// appraise sets a table's floor, and then each port's toll as high as all states allow.
func (o *outside) appraise(t *table) {
	t.floor = never
	entries := o.entries[:0]
	for i := range t.states {
		s := &t.states[i]
		t.floor = min(t.floor, int64(s.slack))
		entries = append(entries, entry{shared: s.pattern.taken(), bound: s.slack})
	}
	o.entries = entries
	for rest := o.portsOfAll(t.boundary); rest != 0; rest &= rest - 1 {
		port, toll := rest&-rest, int32(never)
		for i := 0; i < len(entries) && toll > 0; i++ {
			if entries[i].shared&port != 0 {
				toll = min(toll, entries[i].bound-int32(t.floor))
			}
		}
		t.tolls[port.first()] = toll
		for i := 0; i < len(entries) && toll > 0; i++ {
			if entries[i].shared&port != 0 {
				entries[i].bound -= toll
			}
		}
	}
}

// goalFor returns the goal of a table that tells about some groups, and has a number of others inside.
func (o *outside) goalFor(groups []int32, inside int) goal {
	g := goal{all: o.portsOfAll(groups), whole: inside+len(groups) == o.groups}
	g.limit = int64(o.room) - o.floor
	for _, v := range groups {
		if o.undirected {
			o.tollEnds(&g.outlook, v)
		} else {
			g.set(32+int(o.slot[v]), o.tollOut(v))
		}
	}
	for _, v := range groups {
		if !o.undirected {
			g.set(int(o.slot[v]), o.tollIn(&g.outlook, v, groups))
		}
	}
	return g
}

func (o *outside) tollByTables(v int32, port uint8) int32 {
	toll := int32(never)
	for _, t := range o.waiting[v] {
		toll = min(toll, t.tolls[port])
	}
	return toll
}

func (o *outside) tollOut(v int32) int32 {
	toll := o.tollByTables(v, 32+o.slot[v])
	for _, i := range o.at[v] {
		if l := &o.legs[i]; !o.spent[i] && l.tail == v {
			toll = min(toll, l.slack)
		}
	}
	return toll
}

// tollIn charges only what the toll at a leg's tail has not.
func (o *outside) tollIn(look *outlook, v int32, groups []int32) int32 {
	toll := o.tollByTables(v, o.slot[v])
	for _, i := range o.at[v] {
		if l := &o.legs[i]; !o.spent[i] && l.head == v {
			slack := l.slack
			if slack > 0 && slices.Contains(groups, l.tail) {
				slack -= look.tolls[32+o.slot[l.tail]]
			}
			toll = min(toll, slack)
		}
	}
	return toll
}

// tollEnds is for legs without direction, whose ends each pay half. The way out
// is open whenever a leg is missing, and the way in when both are.
func (o *outside) tollEnds(look *outlook, v int32) {
	first, second := int32(never), int32(never)
	consider := func(toll int32) { first, second = min(first, toll), min(second, max(first, toll)) }
	for _, t := range o.waiting[v] {
		consider(t.tolls[o.slot[v]])
		consider(t.tolls[32+o.slot[v]])
	}
	for _, i := range o.at[v] {
		if !o.spent[i] {
			consider(o.legs[i].slack / 2)
		}
	}
	look.set(32+int(o.slot[v]), first)
	look.set(int(o.slot[v]), second)
}
