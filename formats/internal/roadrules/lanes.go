package roadrules

import (
	"slices"
	"strconv"
	"strings"
)

// reserving has the traffic that lanes are kept for, as in lanes:bus=1 or bus:lanes=yes|designated.
var reserving = []string{"psv", "bus", "hov"}

// contraflowBus says that a one-way street's lanes do not all run with its traffic.
var contraflowBus = []Tag{{"oneway:psv", "no"}, {"oneway:bus", "no"}}

// lacksLane reports whether every lane of a direction is kept for other traffic than a motor vehicle.
func (r *reading) lacksLane(suffix string, oneway bool) bool {
	if r.mode != motor || !r.mentions(":lanes") && !r.mentions("lanes:") {
		return false
	}
	total, lanes := r.count("lanes"), r.count("lanes", suffix)
	if oneway && r.hasAny(contraflowBus) {
		return r.allReserved(suffix, lanes)
	}
	if lanes == 0 {
		opposite := r.count("lanes", suffixes[1-slices.Index(suffixes[:], suffix)])
		switch {
		case oneway || opposite > 0:
			lanes = total - opposite
		case total%2 == 0:
			lanes = total / 2
		}
	}
	if !oneway && total == 0 {
		return r.allReserved(suffix, lanes)
	}
	return r.allReserved(suffix, lanes) || r.allReserved("", total)
}

// allReserved looks at the keys with one suffix, which speak of so many lanes, or of an unknown number if 0.
func (r *reading) allReserved(suffix string, lanes int) bool {
	for _, key := range append(slices.Clip(r.modeKeys), "access") {
		if list := r.Get(key, ":lanes", suffix); list != "" {
			return allLanes(list, lanes, func(lane string) bool { return r.verdict(key, lane) == refused })
		}
	}
	return slices.ContainsFunc(reserving, func(key string) bool {
		return lanes > 0 && r.count("lanes:", key, suffix) >= lanes ||
			allLanes(r.Get(key, ":lanes", suffix), lanes, func(lane string) bool { return lane == "designated" })
	})
}

func allLanes(list string, lanes int, reserved func(string) bool) bool {
	for lane := range strings.SplitSeq(list, "|") {
		if !reserved(strings.TrimSpace(lane)) {
			return false
		}
		lanes--
	}
	return lanes <= 0
}

// count returns 0 for a value that is not a whole number.
func (r *reading) count(key ...string) int {
	n, _ := strconv.ParseUint(r.Get(key...), 10, 8)
	return int(n)
}
