package osm

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

var onewayValues = map[string]graph.Direction{
	"yes": graph.Forward, "true": graph.Forward, "1": graph.Forward,
	"-1": graph.Backward, "reverse": graph.Backward,
	"no": graph.Both, "false": graph.Both, "0": graph.Both, "alternating": graph.Both,
	"reversible": 0,
}

// direction returns the directions that one-way rules leave open.
func (p *profile) direction(w *way) graph.Direction {
	dir := p.impliedDirection(w.tags)
	for _, key := range p.onewayKeys {
		if tagged, known := p.oneway(w, key); known {
			if key != "oneway" {
				return tagged
			}
			dir = tagged
		}
	}
	if p.mode == bicycle && dir != 0 && hasContraflow(w.tags) {
		return graph.Both
	}
	return dir
}

func (p *profile) impliedDirection(t tags) graph.Direction {
	junction := t.get("junction")
	if p.mode != foot && (junction == "roundabout" || junction == "circular" || t.get("highway") == "motorway") {
		return graph.Forward
	}
	return graph.Both
}

// oneway reads one key, whose value may be a list.
func (p *profile) oneway(w *way, key string) (dir graph.Direction, known bool) {
	value := w.tags.get(key)
	if value == "" {
		return 0, false
	}
	var allowedByAny graph.Direction
	dir = graph.Both
	for part := range strings.SplitSeq(value, ";") {
		allowed, ok := onewayValues[strings.TrimSpace(part)]
		if !ok {
			p.warnings.Add("unknown oneway values are ignored", w.String())
			continue
		}
		dir, allowedByAny, known = dir&allowed, allowedByAny|allowed, true
	}
	switch {
	case !known:
	case dir != allowedByAny:
		p.warnings.Add("oneway lists that disagree keep only the directions that every part allows", w.String())
	case dir == 0:
		p.warnings.Add("oneway=reversible is closed, since its direction depends on the hour", w.String())
	}
	return dir, known
}

func hasContraflow(t tags) bool {
	return slices.ContainsFunc([]string{"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"}, func(key string) bool {
		value := t.get(key)
		return value == "opposite" || value == "opposite_lane" || value == "opposite_track"
	})
}
