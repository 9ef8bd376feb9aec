package osm

import (
	"slices"
	"strconv"
	"strings"
)

// Speeds are in km/h.
const (
	mph       = 1.609344
	knot      = 1.852
	unlimited = 140
	// shareOfLimit is how much of the speed limit a car averages.
	shareOfLimit = 0.8
)

// namedLimits has whole values, and after a colon those that hold in any other country.
var namedLimits = map[string]float64{
	"none": unlimited, "walk": 6,
	":urban": 50, ":rural": 90, ":trunk": 110, ":motorway": 130, ":living_street": 10,
	"DE:rural": 100, "AT:rural": 100, "FR:rural": 80, "CH:rural": 80, "NL:rural": 80,
	"RU:urban": 60, "CH:motorway": 120, "DE:motorway": unlimited,
	"GB:nsl_single": 60 * mph, "GB:nsl_dual": 70 * mph, "GB:motorway": 70 * mph,
}

var speedUnits = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": mph, "knots": knot}

func (p *profile) speed(t tags, c class, suffix string) float64 {
	if p.mode != car || isFerry(t) {
		return c.speed
	}
	value := t.getSuffixed("maxspeed", suffix)
	if value == "" {
		value = t.get("maxspeed")
	}
	if limit := lowestLimit(value); limit > 0 {
		return shareOfLimit * limit
	}
	return c.speed
}

// lowestLimit reads a maxspeed value, which may be a list. It returns 0 when no part can be read.
func lowestLimit(value string) (lowest float64) {
	if value == "" {
		return 0
	}
	for part := range strings.SplitSeq(value, ";") {
		if limit := speedLimit(strings.TrimSpace(part)); limit > 0 && (lowest == 0 || limit < lowest) {
			lowest = limit
		}
	}
	return lowest
}

func speedLimit(value string) float64 {
	if limit, ok := namedLimits[value]; ok {
		return limit
	}
	if _, kind, national := strings.Cut(value, ":"); national {
		zone, zoned := strings.CutPrefix(kind, "zone")
		if !zoned {
			return namedLimits[":"+kind]
		}
		value = strings.TrimPrefix(zone, ":")
	}
	unit := strings.TrimLeft(value, "0123456789.")
	number, err := strconv.ParseFloat(value[:len(value)-len(unit)], 64)
	if err != nil {
		return 0
	}
	return number * speedUnits[strings.TrimSpace(unit)]
}

// duration reads mm, hh:mm or hh:mm:ss as seconds. It returns 0 for anything else.
func duration(value string) (seconds float64) {
	parts := strings.Split(strings.TrimSpace(value), ":")
	if len(parts) == 1 {
		parts = slices.Insert(parts, 0, "0")
	}
	units := []float64{3600, 60, 1}
	for i, part := range parts {
		number, err := strconv.ParseUint(part, 10, 16)
		if err != nil || i >= len(units) {
			return 0
		}
		seconds += float64(number) * units[i]
	}
	return seconds
}
