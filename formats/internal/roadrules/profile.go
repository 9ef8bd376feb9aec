// Package roadrules decides from OpenStreetMap tags where, which way and how
// fast a traveller may go. Each file holds the tables of one subject, in the
// order of docs/roads.md. It knows no file format.
package roadrules

import (
	"cmp"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// mode is a column of the tables.
type mode uint8

const (
	motor mode = iota
	bicycle
	foot
)

// Profile is one kind of traveller. Goroutines may share it.
type Profile struct {
	// Name is that of the profile, and Route the value that a route relation has for it.
	Name, Route string

	mode mode
	// modeKeys come before "access", most specific first. The first openers of
	// them can open a way that is closed by default.
	modeKeys []string
	openers  int

	allowPrivate, ferries bool
	vehicle               formats.Vehicle
	depart                time.Time
	uncorrected           bool
}

var profiles = []Profile{
	{Name: "car", Route: "road", mode: motor, modeKeys: []string{"motorcar", "motor_vehicle", "vehicle"}, openers: 3},
	{Name: "truck", Route: "road", mode: motor, modeKeys: []string{"hgv", "motor_vehicle", "vehicle"}, openers: 3},
	{Name: "bicycle", Route: "bicycle", mode: bicycle, modeKeys: []string{"bicycle", "vehicle"}, openers: 1},
	{Name: "foot", Route: "foot", mode: foot, modeKeys: []string{"foot"}, openers: 1},
}

// New returns the profile that options ask for.
func New(opts formats.OSMOptions) (*Profile, error) {
	i := slices.IndexFunc(profiles, func(p Profile) bool { return p.Name == cmp.Or(opts.Profile, "car") })
	if i < 0 {
		return nil, fault.New(fault.ErrUsage, "there is no profile %q; choose car, truck, bicycle or foot", opts.Profile)
	}
	p := profiles[i]
	p.allowPrivate, p.ferries, p.vehicle, p.depart = opts.AllowPrivate, opts.Ferries, opts.Vehicle, opts.Depart
	return &p, checkVehicle(p.vehicle)
}

// reading is a profile at work on the tags of one object.
type reading struct {
	*Profile
	Tags
	// doubts say what was ignored or assumed, as warnings do.
	doubts []string
}

// read takes the tags as they stand for through traffic, or for traffic with business in the street.
func (p *Profile) read(t Tags, local bool) reading {
	if p.uncorrected {
		for _, c := range corrections {
			t = c.undo(p, t)
		}
	}
	r := reading{Profile: p, Tags: t}
	r.applyConditions(local)
	return r
}

func (r *reading) doubt(what string) {
	if !slices.Contains(r.doubts, what) {
		r.doubts = append(r.doubts, what)
	}
}
