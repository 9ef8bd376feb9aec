package roadrules

import (
	"slices"
	"strings"
)

// Restriction returns the value, such as no_left_turn, with which a relation binds
// the profile, or "". It also returns a warning for each kind of tag that it had to ignore.
func (p *Profile) Restriction(t Tags) (string, []string) {
	kind, vehicle, specific := strings.Cut(t.Get("type"), ":")
	if p.mode == foot || kind != "restriction" || specific && !slices.Contains(p.modeKeys, vehicle) {
		return "", nil
	}
	r := p.read(t, false)
	for exempt := range items(r.Get("except")) {
		if slices.Contains(p.modeKeys, exempt) {
			return "", nil
		}
	}
	value := r.forMode("restriction", "")
	if value == "none" || strings.HasSuffix(value, "_on_red") {
		value = ""
	}
	return value, r.doubts
}
