package osm

import (
	"maps"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/formats/internal/tally"
	"github.com/graphtsp/graphtsp/graph"
)

// kmh is one metre a second in km/h.
const kmh = 3.6

// road is a way that is open to the profile.
type road struct {
	*way
	roadrules.Road
	// slots are the way's nodes, with none repeated back to back.
	slots []slot
	// restricted says that a turn restriction runs along it.
	restricted bool
}

// network is the open roads of a file, before their shape nodes are contracted.
type network struct {
	profile  *roadrules.Profile
	warnings tally.Warnings
	roads    []*road
	// byID has every way of the file, with nil for one that is closed.
	byID  map[int64]*road
	nodes *nodeTable

	// By slot: whether it lies beyond the bounding box, stays a node of the
	// graph, lies inside a turn restriction, and may have roads that the file lacks.
	outside, kept, via, rim []bool
	// places has the nodes that block or allow something.
	places map[slot]roadrules.Place
}

func newNetwork(file *extract, p *roadrules.Profile, box *[4]float64) (*network, error) {
	ways := newest(file.ways, p.Corrected())
	net := &network{profile: p, byID: make(map[int64]*road, len(ways))}
	refs := 0
	for _, w := range ways {
		r := net.road(w)
		net.byID[w.id] = r
		if r != nil {
			w.nodes = slices.Compact(w.nodes)
			net.roads, refs = append(net.roads, r), refs+len(w.nodes)
		}
	}
	ids := make([]int64, 0, refs)
	for _, r := range net.roads {
		ids = append(ids, r.nodes...)
	}
	net.nodes = newNodeTable(ids)
	net.nodes.keepTags = p.Corrected()
	if err := file.loadNodes(net.nodes); err != nil {
		return nil, err
	}
	for _, flags := range []*[]bool{&net.outside, &net.kept, &net.via, &net.rim} {
		*flags = make([]bool, len(net.nodes.ids))
	}
	net.locate(make([]slot, refs))
	net.clip(box)
	net.markJunctions()
	net.markPlaces()
	net.markRim(file.bounds)
	return net, nil
}

// road returns nil for a way that is closed.
func (net *network) road(w *way) *road {
	rules, doubts := net.profile.Way(w.tags)
	for _, doubt := range doubts {
		net.warnings.Add(doubt, w.String())
	}
	if rules.Open == 0 {
		return nil
	}
	return &road{way: w, Road: rules}
}

// locate gives each road its slots, out of one array.
func (net *network) locate(room []slot) {
	var s slot
	for _, r := range net.roads {
		r.slots, room = room[:len(r.nodes)], room[len(r.nodes):]
		clipped := false
		for i, id := range r.nodes {
			s, _ = net.nodes.find(id, s)
			r.slots[i], clipped = s, clipped || !net.nodes.present[s]
		}
		r.nodes = nil
		if clipped {
			net.warnings.Add("ways are cut where the file lacks their nodes", r.String())
		}
		if r.Seconds > 0 {
			net.timeFerry(r)
		}
	}
}

// timeFerry sets the speed at which the whole crossing takes its tagged duration.
func (net *network) timeFerry(r *road) {
	var metres float64
	for i := range len(r.slots) - 1 {
		if net.hasSegment(r, i) {
			metres += graph.Geographic.Distance(net.nodes.at[r.slots[i]], net.nodes.at[r.slots[i+1]])
		}
	}
	if metres > 0 {
		speed := metres / r.Seconds * kmh
		r.Speeds = [2]float64{speed, speed}
	}
}

func (net *network) clip(box *[4]float64) {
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

// markRim finds the nodes next to a missing one, and those beyond the file's own bounds.
func (net *network) markRim(bounds *[4]float64) {
	for _, r := range net.roads {
		for i, s := range r.slots {
			cut := i > 0 && !net.hasSegment(r, i-1) || i+1 < len(r.slots) && !net.hasSegment(r, i)
			net.rim[s] = net.rim[s] || cut || bounds != nil && beyond(bounds, net.nodes.at[s])
		}
	}
}

// hasSegment reports whether a road runs from its i-th node to the next.
func (net *network) hasSegment(r *road, i int) bool {
	return i >= 0 && i+1 < len(r.slots) && net.nodes.present[r.slots[i]] && net.nodes.present[r.slots[i+1]]
}

// markJunctions keeps the nodes where roads meet or end.
func (net *network) markJunctions() {
	seen := make([]bool, len(net.kept))
	for _, r := range net.roads {
		for i, s := range r.slots {
			if before, after := net.hasSegment(r, i-1), net.hasSegment(r, i); before || after {
				net.kept[s] = net.kept[s] || seen[s] || before != after
				seen[s] = true
			}
		}
	}
}

// markPlaces keeps the nodes that have tags, and judges them.
func (net *network) markPlaces() {
	net.places = map[slot]roadrules.Place{}
	for _, s := range slices.Sorted(maps.Keys(net.nodes.tags)) {
		place, doubts := net.profile.Node(net.nodes.tags[s])
		for _, doubt := range doubts {
			net.warnings.Add(doubt, "node "+strconv.FormatInt(net.nodes.ids[s], 10))
		}
		if place != (roadrules.Place{}) {
			net.places[s] = place
		}
		net.kept[s] = true
	}
}

// blocks reports whether a node is a dead end for a road.
func (net *network) blocks(at slot, r *road) bool {
	place := net.places[at]
	return place.Blocked && (r.Path || !place.OnlyPaths)
}

// stretch is a road from its first-th node to its last-th, with no node of the graph between.
type stretch struct {
	road        *road
	first, last int32
}

// stretches cuts the roads at every node that is kept.
func (net *network) stretches() []stretch {
	var all []stretch
	for _, r := range net.roads {
		first := int32(0)
		for i := int32(1); int(i) < len(r.slots); i++ {
			switch {
			case !net.hasSegment(r, int(i-1)):
				first = i
			case net.cutsAt(r, int(i)):
				if r.slots[first] == r.slots[i] {
					// In two halves, a loop's directions can be told apart by their ends.
					middle := (first + i) / 2
					all, first = append(all, stretch{r, first, middle}), middle
				}
				all, first = append(all, stretch{r, first, i}), i
			}
		}
	}
	return all
}

// cutsAt also keeps the nodes next to a restricted junction: where U-turns are
// allowed, they are the nearest place to turn back and come at it from another side.
func (net *network) cutsAt(r *road, i int) bool {
	return net.kept[r.slots[i]] || net.via[r.slots[i-1]] || i+1 < len(r.slots) && net.via[r.slots[i+1]]
}
