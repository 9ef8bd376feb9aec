package roadrules

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// Speeds are in km/h.
const (
	mph       = 1.609344
	knot      = 1.852
	walking   = 5
	unlimited = 140
	// shareOfLimit is how much of the speed limit a motor vehicle averages.
	shareOfLimit = 0.8
)

// namedLimits has whole values, and after a colon those that hold in any other country.
var namedLimits = map[string]float64{
	"none": unlimited, "walk": 6,
	":urban": 50, ":rural": 90, ":trunk": 110, ":motorway": 130, ":living_street": 10,
	"DE:rural": 100, "AT:rural": 100, "FR:rural": 80, "CH:rural": 80, "NL:rural": 80,
	"RU:urban": 60, "CH:motorway": 120, "DE:motorway": unlimited,
	"GB:nsl_restricted": 30 * mph, "GB:nsl_single": 60 * mph, "GB:nsl_dual": 70 * mph, "GB:motorway": 70 * mph,
}

// The unlimitedValues count only on fastRoads.
var (
	unlimitedValues = []string{"none", "DE:motorway"}
	fastRoads       = []string{"motorway", "motorway_link", "trunk", "trunk_link"}
)

// impliedLimitKeys may name the limit of a way that has no maxspeed.
var impliedLimitKeys = []string{"maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"}

var speedUnits = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": mph, "knots": knot}

func (r *reading) speed(kind Tag, c class, suffix string) float64 {
	if r.mode != motor || isFerry(kind) {
		return c.speed
	}
	return cmp.Or(shareOfLimit*r.limit(slices.Contains(fastRoads, kind.Value), suffix), c.speed)
}

// limit returns 0 when none is known.
func (r *reading) limit(fastRoad bool, suffix string) float64 {
	if value := r.forMode("maxspeed", suffix); value != "" {
		return lowestLimit(value, fastRoad)
	}
	for _, key := range impliedLimitKeys {
		if limit := lowestLimit(r.Get(key), fastRoad); limit > 0 {
			return limit
		}
	}
	return 0
}

func lowestLimit(list string, fastRoad bool) (lowest float64) {
	for item := range items(list) {
		limit := speedLimit(item)
		if limit > 0 && (lowest == 0 || limit < lowest) && (fastRoad || !slices.Contains(unlimitedValues, item)) {
			lowest = limit
		}
	}
	return lowest
}

// speedLimit reads 50, 30 mph, DE:rural, DE:zone30, DE:zone:30 or DE:30.
func speedLimit(value string) float64 {
	if limit, ok := namedLimits[value]; ok {
		return limit
	}
	if colon := strings.IndexByte(value, ':'); colon >= 0 {
		if limit, ok := namedLimits[value[colon:]]; ok {
			return limit
		}
		value = strings.TrimPrefix(strings.TrimPrefix(value[colon+1:], "zone"), ":")
	}
	unit := strings.TrimLeft(value, "0123456789.")
	number, err := strconv.ParseFloat(value[:len(value)-len(unit)], 64)
	if err != nil {
		return 0
	}
	return number * speedUnits[strings.TrimSpace(unit)]
}

// durationForms capture days, hours, minutes and seconds: from mm, from hh:mm or hh:mm:ss, and from ISO 8601.
var durationForms = []func() *regexp.Regexp{
	pattern.Lazy(`^()()(\d{1,5})$`),
	pattern.Lazy(`^()(\d{1,5}):(\d{1,5})(?::(\d{1,5}))?$`),
	pattern.Lazy(strings.ReplaceAll(`(?i)^P(?:0+Y)?(?:0+M)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?$`, "#", `(\d{1,6}(?:[.,]\d+)?)`)),
}

// duration returns seconds, or 0 for a value in none of the forms.
func duration(value string) (seconds float64) {
	units := []float64{24 * 3600, 3600, 60, 1}
	for _, form := range durationForms {
		if parts := form().FindStringSubmatch(strings.TrimSpace(value)); parts != nil {
			for i, part := range parts[1:] {
				number, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // A part that is left out is 0.
				seconds += number * units[i]
			}
		}
	}
	return seconds
}
