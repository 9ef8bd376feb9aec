package crs

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// system is a coordinate system, in PROJ's terms.
type system struct {
	datum datum
	// meridian is the prime meridian, in degrees east of Greenwich.
	meridian float64
	// method is a key of projections, "" for longitude and latitude, and anything else for a system that cannot be used.
	method string
	// params are the projection's, in degrees and metres: lat_0, lon_0, lat_1, lat_2, lat_ts, k, x_0 and y_0.
	params map[string]float64
	// unit is that of the coordinates, in metres or degrees. It is negative where the axes point west and south.
	unit float64
}

// unusable is what is known of a system that is not understood.
var unusable = system{method: "?"}

var errNoDefinition = errors.New("its definition is not known")

// parse returns what it can tell of a system even with an error.
func parse(name string) (s system, err error) {
	name = strings.TrimSpace(name)
	switch {
	case isWKT(name):
		s, err = parseWKT(name).system()
	case Code(name) != 0:
		s, err = byCode(Code(name))
	default:
		s, err = parsePROJ(name)
	}
	switch {
	case err != nil:
		return s, err
	case s.method != "" && projections[s.method] == nil:
		return s, fmt.Errorf("its projection, %s, is not supported", s.method)
	case !(s.datum.a > 0 && s.datum.f >= 0 && s.datum.f < 0.01 && math.Abs(s.unit) > 0):
		return s, errNoDefinition
	}
	return s, nil
}

var (
	lengthUnits = map[string]float64{"": 1, "m": 1, "km": 1000, "ft": 0.3048, "us-ft": 1200.0 / 3937}
	meridians   = map[string]float64{"": 0, "greenwich": 0, "paris": 2.33722917, "ferro": -17.66666667, "rome": 12.45233333, "lisbon": -9.13190611}
)

// projTerms splits "+proj=utm +zone=33", or the same as a Python dictionary.
func projTerms(text string) map[string]string {
	if strings.HasPrefix(text, "{") {
		text = strings.NewReplacer(`'`, "", `"`, "", "{", "", "}", "", ": ", "=", ", ", " ").Replace(text)
	}
	terms := map[string]string{}
	for term := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		terms[strings.ToLower(name)] = value
	}
	return terms
}

func parsePROJ(text string) (system, error) {
	terms := projTerms(text)
	s, err := fromTerms(terms)
	s.datum = datumOfTerms(terms)
	// This is how PROJ spells Web Mercator: a sphere's formulas on WGS 84's degrees.
	if s.method == "merc" && terms["nadgrids"] == "@null" && s.datum.f == 0 {
		s.method, s.datum = "webmerc", wgs84
	}
	return s, err
}

// fromTerms reads all but the datum.
func fromTerms(terms map[string]string) (system, error) {
	s := system{method: strings.ToLower(terms["proj"]), params: numbers(terms), unit: lengthUnits[terms["units"]]}
	if k, given := s.params["k_0"]; given {
		s.params["k"] = k
	}
	if metres, given := s.params["to_meter"]; given {
		s.unit = metres
	}
	switch s.method {
	case "":
		return unusable, errNoDefinition
	case "longlat", "latlong", "lonlat", "latlon":
		s.method, s.unit = "", 1
	case "etmerc":
		s.method = "tmerc"
	case "utm":
		zone := s.params["zone"]
		if zone < 1 || zone > 60 {
			return unusable, errors.New("it names no UTM zone from 1 to 60")
		}
		s.method, s.params = "tmerc", map[string]float64{"lon_0": 6*zone - 183, "k": 0.9996, "x_0": 500_000}
		if south, given := terms["south"]; given && south != "False" {
			s.params["y_0"] = 10_000_000
		}
	}
	switch terms["axis"] {
	case "", "enu":
	case "wsu":
		s.unit = -s.unit
	default:
		return s, errors.New("its axes do not point east and north")
	}
	meridian, known := meridians[strings.ToLower(terms["pm"])]
	if !known {
		meridian, known = s.params["pm"]
	}
	s.meridian = meridian
	for _, name := range []string{"lat_0", "lon_0", "lat_1", "lat_2", "lat_ts", "k", "k_0", "x_0", "y_0"} {
		_, isNumber := s.params[name]
		known = known && (isNumber || terms[name] == "" || terms["proj"] == "utm")
	}
	if !known {
		return s, errors.New("one of its parameters is not a plain number")
	}
	return s, nil
}

func numbers(terms map[string]string) map[string]float64 {
	params := map[string]float64{}
	for name, text := range terms {
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			params[name] = value
		}
	}
	return params
}

func datumOfTerms(terms map[string]string) datum {
	if d, known := datumNamed(terms["datum"]); known && terms["towgs84"] == "" {
		return d
	}
	shape, named := ellipsoids[terms["ellps"]]
	switch p := numbers(terms); {
	case p["r"] > 0:
		shape = ellipsoid{a: p["r"]}
	case p["a"] > 0 && p["rf"] > 0:
		shape = ellipsoid{p["a"], 1 / p["rf"]}
	case p["a"] > 0 && p["b"] > 0:
		shape = ellipsoid{p["a"], 1 - p["b"]/p["a"]}
	case p["a"] > 0:
		shape = ellipsoid{p["a"], p["f"]}
	case !named && terms["ellps"] == "":
		d, _ := datumNamed(terms["datum"])
		shape = wgs84.ellipsoid
		if d.a > 0 {
			shape = d.ellipsoid
		}
	}
	return newDatum(terms["datum"], shape, commaNumbers(terms["towgs84"]))
}

func commaNumbers(text string) (list []float64) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		value, _ := strconv.ParseFloat(word, 64)
		list = append(list, value)
	}
	return list
}
