package osm

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// kmh is one metre a second in km/h.
const kmh = 3.6

// road is a way that is open to the profile.
type road struct {
	*way
	open graph.Direction
	// speeds are in km/h, forward and backward.
	speeds [2]float64
	// slots are the way's nodes, with none repeated back to back.
	slots []slot
	// restricted says that a turn restriction runs along it.
	restricted bool
}

// network is the open roads of a file, before their shape nodes are contracted.
type network struct {
	profile *profile
	roads   []*road
	// byID has every way of the file, with nil for one that is closed.
	byID  map[int64]*road
	nodes *nodeTable

	// By slot: whether it lies beyond the bounding box, cannot be passed, stays
	// a node of the graph, and lies inside a turn restriction.
	outside, blocked, kept, via []bool
}

func newNetwork(file *extract, p *profile, box *[4]float64) (*network, error) {
	ways := newest(file.ways)
	net := &network{profile: p, byID: make(map[int64]*road, len(ways))}
	refs := 0
	for _, w := range ways {
		r := p.road(w)
		if net.byID[w.id] = r; r != nil {
			w.nodes = slices.Compact(w.nodes)
			net.roads, refs = append(net.roads, r), refs+len(w.nodes)
		}
	}
	ids := make([]int64, 0, refs)
	for _, r := range net.roads {
		ids = append(ids, r.nodes...)
	}
	net.nodes = newNodeTable(ids)
	if err := file.loadNodes(net.nodes); err != nil {
		return nil, err
	}
	for _, flags := range []*[]bool{&net.outside, &net.blocked, &net.kept, &net.via} {
		*flags = make([]bool, len(net.nodes.ids))
	}
	net.locate(make([]slot, refs))
	net.clip(box)
	net.markJunctions()
	return net, nil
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
			net.profile.warnings.Add("ways are cut where the file lacks their nodes", r.String())
		}
		if isFerry(r.tags) {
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
	if seconds := duration(r.tags.get("duration")); seconds > 0 && metres > 0 {
		speed := metres / seconds * kmh
		r.speeds = [2]float64{speed, speed}
	}
}

func (net *network) clip(box *[4]float64) {
	if box == nil {
		return
	}
	for s, p := range net.nodes.at {
		if p.X < box[0] || p.Y < box[1] || p.X > box[2] || p.Y > box[3] {
			net.outside[s], net.nodes.present[s] = true, false
		}
	}
}

// hasSegment reports whether a road runs from its i-th node to the next.
func (net *network) hasSegment(r *road, i int) bool {
	return i >= 0 && i+1 < len(r.slots) && net.nodes.present[r.slots[i]] && net.nodes.present[r.slots[i+1]]
}

// markJunctions keeps the nodes where roads meet or end, and those that have tags.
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
	for s, t := range net.nodes.tags {
		net.kept[s], net.blocked[s] = true, net.profile.blocks(t)
	}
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
