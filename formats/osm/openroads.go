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

	// By slot: whether it lies beyond the bounding box, stays a node of the
	// graph, lies inside a turn restriction, and may have roads that the file lacks.
	outside, kept, via, rim []bool
	// places says, by slot, what a node blocks or allows.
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
	for _, flags := range []*[]bool{&net.outside, &net.kept, &net.via, &net.rim} {
		*flags = make([]bool, len(net.nodes.ids))
	}
	net.checkRoads()
	net.clip(box)
	net.markEnds(file.bounds)
	net.markPlaces()
	return net, nil
}

// addRoads judges each distinct list of tags once. It then finds the open ways, and makes the table of their nodes.
func (net *openRoads) addRoads(file *extract) error {
	kinds := make([]roadKind, len(file.ways.tags.lists))
	for i, t := range file.ways.tags.lists {
		kinds[i].tags = t
		kinds[i].Road, kinds[i].doubts = net.profile.Way(t)
	}
	ways := file.ways.newest(net.profile.Corrected())
	wanted, count, refs := newIDSet(), 0, 0
	for w := range ways {
		if !w.kept {
			continue
		}
		for _, doubt := range kinds[w.tags].doubts {
			net.warnings.Add(doubt, wayName(w.id))
		}
		if kinds[w.tags].Open != 0 {
			count, refs = count+1, refs+len(w.nodes)
			for _, id := range w.nodes {
				wanted.add(id)
			}
		}
	}
	if refs > limits.RoadNodes {
		return fault.New(fault.ErrInput, "the map's roads pass more than %d nodes, which is the limit; cut out the part that you need, as with osmium extract", limits.RoadNodes)
	}
	net.nodes, net.byID = newNodeTable(wanted), map[int64]*road{}
	net.roads = roadList{make([]packedRoad, 0, count), make([]slot, 0, refs), kinds, map[int]*road{}}
	members := memberWays(file.relations)
	for w := range ways {
		_, isMember := members.find(w.id)
		var r *road
		if w.kept && kinds[w.tags].Open != 0 {
			for _, id := range slices.Compact(w.nodes) {
				s, _ := net.nodes.find(id)
				net.roads.slots = append(net.roads.slots, s)
			}
			net.roads.add(w.id, w.tags)
			if isFerry := kinds[w.tags].Seconds > 0; isMember || isFerry {
				r = net.roads.unpackLast()
			}
		}
		if isMember {
			net.byID[w.id] = r
		}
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
		if slices.ContainsFunc(r.slots, func(s slot) bool { return !net.nodes.present[s] }) {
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
			metres += graph.Geographic.Distance(net.nodes.at[r.slots[i]], net.nodes.at[r.slots[i+1]])
		}
	}
	if metres > 0 {
		speed := metres / r.Seconds * kmh
		own := *r.roadKind
		own.Speeds = [2]float64{speed, speed}
		r.roadKind = &own
	}
}

func (net *openRoads) clip(box *[4]float64) {
	if box == nil {
		return
	}
	for s, p := range net.nodes.at {
		if beyond(box, p) {
			net.outside[s], net.nodes.present[s] = true, false
		}
	}
}

func beyond(box *[4]float64, p graph.Point) bool {
	return p.X < box[0] || p.Y < box[1] || p.X > box[2] || p.Y > box[3]
}

// hasSegment reports whether a road runs from its i-th node to the next.
func (net *openRoads) hasSegment(r *road, i int) bool {
	return i >= 0 && i+1 < len(r.slots) && net.nodes.present[r.slots[i]] && net.nodes.present[r.slots[i+1]]
}

// markEnds keeps the nodes where roads meet or end. Those next to a missing one lie on the rim, as do those beyond the file's own bounds.
func (net *openRoads) markEnds(bounds *[4]float64) {
	seen := make([]bool, len(net.kept))
	for r := range net.roads.all {
		before := false
		for i, s := range r.slots {
			after := net.hasSegment(r, i)
			if before || after {
				net.kept[s], seen[s] = net.kept[s] || seen[s] || before != after, true
			}
			if i > 0 && !before || i+1 < len(r.slots) && !after {
				net.rim[s] = true
			}
			before = after
		}
	}
	for s, p := range net.nodes.at {
		net.rim[s] = net.rim[s] || bounds != nil && beyond(bounds, p)
	}
}

// markPlaces keeps the nodes that have tags, and judges them.
func (net *openRoads) markPlaces() {
	lists := net.nodes.store.lists
	places, doubts := make([]roadrules.Place, len(lists)), make([][]string, len(lists))
	for i, t := range lists {
		places[i], doubts[i] = net.profile.Node(t)
	}
	net.places = make([]roadrules.Place, len(net.nodes.ids))
	for s, list := range net.nodes.tags {
		if list == 0 {
			continue
		}
		for _, doubt := range doubts[list] {
			net.warnings.Add(doubt, "node "+strconv.FormatInt(net.nodes.ids[s], 10))
		}
		net.places[s], net.kept[s] = places[list], true
	}
}

// blocks reports whether a node is a dead end for a road.
func (net *openRoads) blocks(at slot, r *road) bool {
	place := net.places[at]
	return place.Blocked && (r.Path || !place.OnlyPaths)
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
	return net.kept[r.slots[i]] || net.via[r.slots[i-1]] || i+1 < len(r.slots) && net.via[r.slots[i+1]]
}
