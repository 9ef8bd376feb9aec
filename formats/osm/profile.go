package osm

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/tally"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

type mode uint8

const (
	car mode = iota
	bicycle
	foot
)

// profile decides, from tags, where and how fast one kind of traveller may go.
type profile struct {
	mode mode
	name string
	// route is the value of a route relation's tag.
	route string
	// modeKeys come before "access", most specific first. The first openers of
	// them can open a way that is closed by default.
	modeKeys []string
	openers  int
	// onewayKeys come most specific first.
	onewayKeys   []string
	allowPrivate bool

	warnings tally.Warnings
}

func newProfile(opts formats.OSMOptions) (*profile, error) {
	var p profile
	switch opts.Profile {
	case "", "car":
		p = profile{mode: car, name: "car", route: "road",
			modeKeys: []string{"motorcar", "motor_vehicle", "vehicle"}, openers: 3,
			onewayKeys: []string{"oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"}}
	case "bicycle":
		p = profile{mode: bicycle, name: "bicycle", route: "bicycle",
			modeKeys: []string{"bicycle", "vehicle"}, openers: 1, onewayKeys: []string{"oneway:bicycle", "oneway"}}
	case "foot":
		p = profile{mode: foot, name: "foot", route: "foot",
			modeKeys: []string{"foot"}, openers: 1, onewayKeys: []string{"oneway:foot"}}
	default:
		return nil, fault.New(fault.ErrUsage, "there is no profile %q; choose car, bicycle or foot", opts.Profile)
	}
	p.allowPrivate = opts.AllowPrivate
	return &p, nil
}

// class is how a mode may use a kind of way. The zero value is never.
type class struct {
	speed float64 // km/h
	// needsKey means closed unless a mode key opens it.
	needsKey bool
}

func open(speed float64) class  { return class{speed, false} }
func byKey(speed float64) class { return class{speed, true} }

var never class

// highways has the classes for car, bicycle and foot.
var highways = map[string][3]class{
	"motorway":       {open(90), byKey(15), byKey(5)},
	"motorway_link":  {open(45), byKey(15), byKey(5)},
	"trunk":          {open(85), open(15), open(5)},
	"trunk_link":     {open(40), open(15), open(5)},
	"primary":        {open(65), open(15), open(5)},
	"primary_link":   {open(30), open(15), open(5)},
	"secondary":      {open(55), open(15), open(5)},
	"secondary_link": {open(25), open(15), open(5)},
	"tertiary":       {open(40), open(15), open(5)},
	"tertiary_link":  {open(20), open(15), open(5)},
	"unclassified":   {open(25), open(15), open(5)},
	"residential":    {open(25), open(15), open(5)},
	"road":           {open(25), open(15), open(5)},
	"service":        {open(15), open(15), open(5)},
	"living_street":  {open(10), open(15), open(5)},
	"track":          {byKey(15), open(12), open(5)},
	"path":           {never, open(12), open(5)},
	"cycleway":       {never, open(15), byKey(5)},
	"pedestrian":     {byKey(10), byKey(10), open(5)},
	"footway":        {never, byKey(10), open(5)},
	"platform":       {never, byKey(10), open(5)},
	"corridor":       {never, byKey(10), open(5)},
	"bridleway":      {never, byKey(10), byKey(5)},
	"steps":          {never, never, open(5)},
}

var ferries = [3]class{byKey(5), open(5), open(5)}

func isFerry(t tags) bool { return t.get("route") == "ferry" }

func (p *profile) class(t tags) class {
	c := highways[t.get("highway")][p.mode]
	if isFerry(t) {
		c = ferries[p.mode]
	}
	switch {
	case c == never, t.get("impassable") == "yes", t.get("smoothness") == "impassable", p.mode == car && t.get("area") == "yes":
		return never
	case p.mode == car && t.get("service") == "emergency_access", p.mode != car && t.get("motorroad") == "yes":
		c.needsKey = true
	}
	return c
}

// road returns how a way may be travelled, or nil when it is closed.
func (p *profile) road(w *way) *road {
	c := p.class(w.tags)
	if c == never {
		return nil
	}
	p.noteConditions(w)
	r := &road{way: w}
	for i, dir := range directions {
		if p.admits(w.tags, c, directionSuffixes[i]) {
			r.open |= dir
			r.speeds[i] = p.speed(w.tags, c, directionSuffixes[i])
		}
	}
	if r.open != 0 {
		r.open &= p.direction(w)
	}
	if r.open == 0 {
		return nil
	}
	return r
}

// The two directions along a way's nodes, and how keys name them.
var (
	directions        = [2]graph.Direction{graph.Forward, graph.Backward}
	directionSuffixes = [2]string{":forward", ":backward"}
)

func (p *profile) noteConditions(w *way) {
	for _, t := range w.tags {
		key, conditional := strings.CutSuffix(t.key, ":conditional")
		if !conditional {
			continue
		}
		key = strings.TrimSuffix(strings.TrimSuffix(key, ":forward"), ":backward")
		if key == "access" || slices.Contains(p.modeKeys, key) || slices.Contains(p.onewayKeys, key) || key == "maxspeed" && p.mode == car {
			p.warnings.Add("conditional tags are ignored", w.String())
		}
	}
}
