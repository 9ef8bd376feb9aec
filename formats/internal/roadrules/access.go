package roadrules

import "slices"

// verdict is what an access value says. Of a list of values, the highest counts.
type verdict uint8

const (
	undecided verdict = iota
	refused
	pushing
	noThrough
	granted
)

var accessValues = map[string]verdict{
	"yes": granted, "designated": granted, "permissive": granted,

	"destination": noThrough, "delivery": noThrough, "customers": noThrough,

	"no": refused, "private": refused, "permit": refused, "residents": refused, "restricted": refused, "military": refused,
	"emergency": refused, "agricultural": refused, "forestry": refused, "psv": refused, "bus": refused, "taxi": refused,
	"use_sidepath": refused,
}

// traffic has the values that keep a way for one kind of traffic, as in access=foot.
var traffic = []string{"foot", "bicycle", "hgv", "hov", "minibus", "share_taxi", "emergency_vehicle"}

// dismount is what that value says to each mode.
var dismount = [3]verdict{motor: refused, bicycle: pushing, foot: undecided}

func (p *Profile) verdict(key, value string) verdict {
	best := undecided
	for item := range items(value) {
		v := accessValues[item]
		switch {
		case item == "private" && p.allowPrivate,
			item == "official" && (key == "bicycle" || key == "foot"),
			item == p.modeKeys[0] && slices.Contains(traffic, item):
			v = granted
		case item == "official" || slices.Contains(traffic, item):
			v = refused
		case item == "dismount":
			v = dismount[p.mode]
		}
		best = max(best, v)
	}
	return best
}

// access returns the verdict of the first key with a known value, and whether
// that key can open a way that is closed by default.
func (r *reading) access(suffix string) (v verdict, opens bool) {
	for i, key := range r.modeKeys {
		v = r.keyVerdict(key, suffix)
		if v != undecided {
			return r.alsoAsCar(v, suffix), i < r.openers
		}
	}
	return r.alsoAsCar(r.keyVerdict("access", suffix), suffix), false
}

// alsoAsCar keeps a truck out of where cars are kept out, unless its own key decides.
func (r *reading) alsoAsCar(v verdict, suffix string) verdict {
	if r.modeKeys[0] != "hgv" || r.keyVerdict("hgv", suffix) != undecided {
		return v
	}
	if car := r.keyVerdict("motorcar", suffix); car != undecided && car != granted && (v == undecided || car < v) {
		return car
	}
	return v
}

func (r *reading) keyVerdict(key, suffix string) verdict {
	if v := r.verdict(key, r.Get(key, suffix)); v != undecided {
		return v
	}
	return r.verdict(key, r.Get(key))
}

// admits returns the verdict on one direction of a way of some class.
func (r *reading) admits(c class, suffix string) verdict {
	v, opens := r.access(suffix)
	if c.needsKey && !opens || !r.fits(suffix) {
		return refused
	}
	return v
}
