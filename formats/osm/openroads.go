package osm

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/formats/internal/tally"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// kmh is one metre a second in km/h.
const kmh = 3.6

// openRoads are those of a file, before their shape nodes are contracted.
type openRoads struct {
	profile  *roadrules.Profile
	warnings tally.Warnings
	roads    roadList
	// byID has the ways that restrictions name and the file holds, with nil for one that is closed.
	byID  map[int64]*road
	nodes *nodeTable
	// places says what a node with each of the table's lists of tags blocks or allows.
	places []roadrules.Place
}

func newOpenRoads(file *extract, p *roadrules.Profile, box *[4]float64) (*openRoads, error) {
	net := &openRoads{profile: p}
	if err := net.addRoads(file); err != nil {
		return nil, err
	}
	file.ways = wayList{} // Nothing reads them again, and on a large map their memory counts.
	net.nodes.keepTags = p.Corrected()
	if err := file.loadNodes(net.nodes); err != nil {
		return nil, err
	}
	net.checkRoads()
	net.markNodes(box, file.bounds)
	net.markEnds()
	return net, nil
}

// addRoads judges each distinct list of tags once. It then finds the open ways, and makes the table of their nodes.
func (net *openRoads) addRoads(file *extract) error {
	kinds := make([]roadKind, len(file.ways.tags.lists))
	for i, t := range file.ways.tags.lists {
		kinds[i].tags = t
		kinds[i].Road, kinds[i].doubts = net.profile.Way(t)
	}
	room := min(file.ways.nodeCount, limits.RoadNodes)
	net.roads = roadList{make([]packedRoad, 0, file.ways.keptCount), make([]slot, 0, room), kinds, map[int]*road{}}
	net.byID = map[int64]*road{}
	// Until all nodes are known and can be numbered, a slot holds the page that its node is on.
	wanted, lines, members := newIDSet(), make([]uint8, 0, room), memberWays(file.relations)
	for w := range file.ways.newest(net.profile.Corrected()) {
		_, isMember := members.find(w.id)
		if isMember {
			net.byID[w.id] = nil
		}
		if !w.kept {
			continue
		}
		kind := &kinds[w.tags]
		for _, doubt := range kind.doubts {
			net.warnings.Add(doubt, wayName(w.id))
		}
		if kind.Open == 0 {
			continue
		}
		if len(lines)+len(w.nodes) > limits.RoadNodes {
			return fault.New(fault.ErrInput, "the map's roads pass more than %d nodes, which is the limit; cut out the part that you need, as with osmium extract", limits.RoadNodes)
		}
		for _, id := range slices.Compact(w.nodes) {
			net.roads.slots, lines = append(net.roads.slots, slot(wanted.add(id))), append(lines, lineOf(id))
		}
		net.roads.add(w.id, w.tags)
		if isMember {
			net.byID[w.id] = net.roads.unpackLast()
		} else if isFerry := kind.Seconds > 0; isFerry {
			net.roads.unpackLast()
		}
	}
	net.nodes = newNodeTable(wanted)
	for i, page := range net.roads.slots {
		net.roads.slots[i], _ = wanted.slotOn(int32(page), lines[i])
	}
	return nil
}

func memberWays(relations []relation) idFinder {
	ways := newIDSet()
	for _, r := range relations {
		for _, m := range r.members {
			if m.kind == wayMember {
				ways.add(m.ref)
			}
		}
	}
	return ways.finder()
}

// checkRoads does what had to wait for the nodes: it warns of missing ones, and times the ferries.
func (net *openRoads) checkRoads() {
	for r := range net.roads.all {
		if slices.ContainsFunc(r.slots, func(s slot) bool { return !net.nodes.has(s, isPresent) }) {
			net.warnings.Add("ways are cut where the file lacks their nodes", wayName(r.id))
		}
		if r.Seconds > 0 {
			net.timeFerry(r)
		}
	}
}

// timeFerry sets the speed at which the whole crossing takes its tagged duration.
func (net *openRoads) timeFerry(r *road) {
	var metres float64
	for i := range len(r.slots) - 1 {
		if net.hasSegment(r, i) {
			metres += graph.Geographic.Distance(net.nodes.records[r.slots[i]].at, net.nodes.records[r.slots[i+1]].at)
		}
	}
	if metres > 0 {
		speed := metres / r.Seconds * kmh
		own := *r.roadKind
		own.Speeds = [2]float64{speed, speed}
		r.roadKind = &own
	}
}

// markNodes drops the nodes beyond a box, and takes those beyond the file's own bounds for its rim. It keeps and judges those that have tags.
func (net *openRoads) markNodes(box, bounds *[4]float64) {
	lists, marks := net.nodes.store.lists, net.nodes.marks
	net.places = make([]roadrules.Place, len(lists))
	doubts := make([][]string, len(lists))
	for i := 1; i < len(lists); i++ {
		net.places[i], doubts[i] = net.profile.Node(lists[i])
	}
	for s, n := range net.nodes.records {
		if beyond(box, n.at) {
			marks[s] = marks[s]&^isPresent | isOutside
		}
		if beyond(bounds, n.at) {
			marks[s] |= onRim
		}
		if n.tags == 0 {
			continue
		}
		for _, doubt := range doubts[n.tags] {
			net.warnings.Add(doubt, "node "+strconv.FormatInt(n.id, 10))
		}
		marks[s] |= isKept
		if net.places[n.tags].Blocked {
			marks[s] |= isBlocked
		}
	}
}

// beyond is false where there is no box.
func beyond(box *[4]float64, p graph.Point) bool {
	return box != nil && (p.X < box[0] || p.Y < box[1] || p.X > box[2] || p.Y > box[3])
}

// hasSegment reports whether a road runs from its i-th node to the next.
func (net *openRoads) hasSegment(r *road, i int) bool {
	return i >= 0 && i+1 < len(r.slots) && net.nodes.has(r.slots[i], isPresent) && net.nodes.has(r.slots[i+1], isPresent)
}

// markEnds keeps the nodes where roads meet or end. Those next to a missing one lie on the rim.
func (net *openRoads) markEnds() {
	marks := net.nodes.marks
	for r := range net.roads.all {
		before := false
		for i, s := range r.slots {
			after := net.hasSegment(r, i)
			if before != after || before && marks[s]&isPassed != 0 {
				marks[s] |= isKept
			}
			if before || after {
				marks[s] |= isPassed
			}
			if i > 0 && !before || i+1 < len(r.slots) && !after {
				marks[s] |= onRim
			}
			before = after
		}
	}
}

// blocks reports whether a node is a dead end for a road.
func (net *openRoads) blocks(at slot, r *road) bool {
	return net.nodes.has(at, isBlocked) && (r.Path || !net.places[net.nodes.records[at].tags].OnlyPaths)
}

// stretch is a road from its first-th node to its last-th, with no node of the graph between.
type stretch struct {
	road        *road
	first, last int32
}

// stretches cuts the roads at every node that is kept.
func (net *openRoads) stretches(yield func(stretch) bool) {
	for r := range net.roads.all {
		first := int32(0)
		for i := int32(1); int(i) < len(r.slots); i++ {
			switch {
			case !net.hasSegment(r, int(i-1)):
				first = i
			case net.cutsAt(r, int(i)):
				if r.slots[first] == r.slots[i] {
					// In two halves, a loop's directions can be told apart by their ends.
					middle := (first + i) / 2
					if !yield(stretch{r, first, middle}) {
						return
					}
					first = middle
				}
				if !yield(stretch{r, first, i}) {
					return
				}
				first = i
			}
		}
	}
}

// cutsAt also keeps the nodes next to a restricted junction: where U-turns are
// allowed, they are the nearest place to turn back and come at it from another side.
func (net *openRoads) cutsAt(r *road, i int) bool {
	nodes := net.nodes
	return nodes.has(r.slots[i], isKept) || nodes.has(r.slots[i-1], inRestriction) || i+1 < len(r.slots) && nodes.has(r.slots[i+1], inRestriction)
}
