package osm

import "strings"

// verdict is what an access value says. Of several, the highest counts.
type verdict uint8

const (
	undecided verdict = iota
	refused
	granted
)

func (p *profile) verdict(value string) verdict {
	best := undecided
	for part := range strings.SplitSeq(value, ";") {
		switch part = strings.TrimSpace(part); part {
		case "yes", "designated", "permissive", "destination", "delivery", "customers":
			return granted
		case "no", "private", "permit", "residents", "restricted", "military", "emergency",
			"agricultural", "forestry", "psv", "bus", "taxi", "use_sidepath", "dismount":
			if part == "private" && p.allowPrivate {
				return granted
			}
			best = refused
		}
	}
	return best
}

// access returns the verdict of the first key with a known value, and whether
// that key can open a way that is closed by default.
func (p *profile) access(t tags, suffix string) (v verdict, opens bool) {
	for i, key := range p.modeKeys {
		if v = p.keyVerdict(t, key, suffix); v != undecided {
			return v, i < p.openers
		}
	}
	return p.keyVerdict(t, "access", suffix), false
}

func (p *profile) keyVerdict(t tags, key, suffix string) verdict {
	if v := p.verdict(t.getSuffixed(key, suffix)); v != undecided {
		return v
	}
	return p.verdict(t.get(key))
}

// getSuffixed is get(key + suffix), without making that string.
func (t tags) getSuffixed(key, suffix string) string {
	for i := range t {
		if k := t[i].key; len(k) == len(key)+len(suffix) && k[:len(key)] == key && k[len(key):] == suffix {
			return t[i].value
		}
	}
	return ""
}

// admits reports whether access tags let the profile along a way in one direction.
func (p *profile) admits(t tags, c class, suffix string) bool {
	v, opens := p.access(t, suffix)
	if c.needsKey {
		return v == granted && opens
	}
	return v != refused
}

// blocks reports whether a node with these tags cannot be passed.
func (p *profile) blocks(t tags) bool {
	if v, _ := p.access(t, ""); v != undecided {
		return v == refused
	}
	switch t.get("barrier") {
	case "", "gate", "lift_gate", "swing_gate", "bump_gate", "toll_booth", "border_control",
		"cattle_grid", "entrance", "sally_port", "arch", "height_restrictor", "kerb", "no":
		return false
	case "wall", "fence", "yes":
		return true
	case "stile", "turnstile", "kissing_gate":
		return p.mode != foot
	}
	return p.mode == car
}
