package roadrules

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

var onewayValues = map[string]graph.Direction{
	"yes": graph.Forward, "true": graph.Forward, "1": graph.Forward,
	"-1": graph.Backward, "reverse": graph.Backward,
	"no": graph.Both, "false": graph.Both, "0": graph.Both, "alternating": graph.Both,
	"reversible": 0,
}

var impliedOneways = []Tag{{"junction", "roundabout"}, {"junction", "circular"}, {"highway", "motorway"}}

// conveyors are the directions of escalators and moving walkways.
var conveyors = map[string]graph.Direction{"forward": graph.Forward, "backward": graph.Backward}

// A cycleway key with one of the contraflows opens a one-way street to bicycles, and so does its own oneway key.
var (
	cyclewayKeys = []string{"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"}
	contraflows  = []string{"opposite", "opposite_lane", "opposite_track"}
	noCycleway   = []string{"no", "none", "separate"}
)

// ImpliesOneway reports whether vehicles go only along a way's nodes when no oneway key says otherwise.
func ImpliesOneway(t Tags) bool { return t.hasAny(impliedOneways) }

// oneway returns the directions that one-way rules leave open.
func (r *reading) oneway(path bool) graph.Direction {
	for _, key := range r.modeKeys[:r.openers] {
		if dir, known := r.onewayValue(r.Get("oneway:", key)); known {
			return dir
		}
	}
	if r.mode == foot {
		if dir, moves := conveyors[r.Get("conveying")]; moves && path && r.Get("oneway") != "no" {
			return dir
		}
		return graph.Both
	}
	dir, known := r.onewayValue(r.Get("oneway"))
	switch {
	case known:
	case ImpliesOneway(r.Tags):
		dir = graph.Forward
	default:
		dir = graph.Both
	}
	if r.mode == bicycle && dir != 0 {
		dir |= r.cycleLanes()
	}
	return dir
}

// onewayValue reads a value, which may be a list.
func (r *reading) onewayValue(value string) (dir graph.Direction, known bool) {
	var allowedByAny graph.Direction
	dir = graph.Both
	for item := range items(value) {
		allowed, ok := onewayValues[item]
		if !ok {
			r.doubt("unknown oneway values are ignored")
			continue
		}
		dir, allowedByAny, known = dir&allowed, allowedByAny|allowed, true
	}
	switch {
	case !known:
	case dir != allowedByAny:
		r.doubt("oneway lists that disagree keep only the directions that every part allows")
	case dir == 0:
		r.doubt("oneway=reversible is closed, since its direction depends on the hour")
	}
	return dir, known
}

// cycleLanes returns the directions in which a street's cycle lanes are said to run.
func (r *reading) cycleLanes() (dir graph.Direction) {
	for _, key := range cyclewayKeys {
		switch lane := r.Get(key); {
		case slices.Contains(contraflows, lane):
			return graph.Both
		case !slices.Contains(noCycleway, lane):
			dir |= onewayValues[r.Get(key, ":oneway")]
		}
	}
	return dir
}
