package roadrules

import "slices"

// gates are the barriers that a motor vehicle passes. Every other one blocks it.
var gates = []string{
	"", "no", "gate", "lift_gate", "swing_gate", "bump_gate", "toll_booth", "border_control",
	"cattle_grid", "entrance", "sally_port", "arch", "height_restrictor", "kerb",
}

// obstacles are the barriers that block the other modes.
var obstacles = [3][]string{
	bicycle: {"wall", "fence", "yes", "stile", "turnstile", "kissing_gate"},
	foot:    {"wall", "fence", "yes"},
}

// unseen marks a fence that only keeps in cattle with collars.
var unseen = []Tag{{"sensory", "audible"}, {"sensory", "audio"}}

// roadside has the keys of nodes whose kerb and width are those of something beside or across the road.
var roadside = []string{"highway", "crossing", "public_transport"}

var turningPlaces = []string{"turning_circle", "turning_loop"}

// Place says what a node means to those who come to it.
type Place struct {
	// Blocked makes it a dead end from each side, or if OnlyPaths for each [Road.Path] that comes to it.
	Blocked, OnlyPaths bool
	// Turning allows a U-turn.
	Turning bool
}

// Node judges a node by its tags. It also returns a warning for each kind of tag that it had to ignore.
func (p *Profile) Node(t Tags) (Place, []string) {
	r := p.read(t, true)
	blocked := !r.fits("")
	v, _ := r.access("")
	if v == undecided {
		blocked = blocked || r.barred()
	}
	return Place{
		Blocked:   blocked || v == refused,
		OnlyPaths: !blocked && v == refused && r.isCrossing(),
		Turning:   slices.Contains(turningPlaces, r.Get("highway")),
	}, r.doubts
}

// barred reports whether a node blocks when no access value decides.
func (r *reading) barred() bool {
	barrier := r.Get("barrier")
	switch {
	case r.Get("locked") == "yes":
		return true
	case barrier == "fence" && r.hasAny(unseen):
		return false
	case r.mode == motor:
		return !slices.Contains(gates, barrier) || r.Get("kerb") == "raised" && !r.isRoadside()
	}
	return slices.Contains(obstacles[r.mode], barrier)
}

// isCrossing reports whether a node's access values speak only of crossing the road.
func (r *reading) isCrossing() bool {
	highway, barrier := r.Get("highway"), r.Get("barrier")
	return (highway == "crossing" || highway == "traffic_signals" && r.Get("crossing") != "") && (barrier == "" || barrier == "kerb")
}

func (r *reading) isRoadside() bool {
	return slices.ContainsFunc(roadside, func(key string) bool { return r.Get(key) != "" })
}
