package crs

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// node is a keyword of well-known text with what stands in its brackets. A nil node is an absent one.
type node struct {
	keyword  string
	values   []string
	children []*node
}

func isWKT(name string) bool {
	keyword, _, found := strings.Cut(strings.TrimSpace(name), "[")
	return found && keyword != "" && strings.Trim(strings.ToUpper(keyword), "ABCDEFGHIJKLMNOPQRSTUVWXYZ_ ") == ""
}

// parseWKT reads both versions of well-known text, and Esri's. It keeps what it has where the text breaks off.
func parseWKT(text string) *node {
	root := &node{}
	open := []*node{root}
	var word strings.Builder
	quoted := false
	for _, r := range text {
		top := open[len(open)-1]
		switch {
		case r == '"':
			quoted = !quoted
		case quoted || !strings.ContainsRune("[],", r):
			word.WriteRune(r)
		case r == '[':
			child := &node{keyword: strings.ToUpper(strings.TrimSpace(word.String()))}
			top.children, open = append(top.children, child), append(open, child)
			word.Reset()
		default:
			top.values = append(top.values, strings.TrimSpace(word.String()))
			word.Reset()
			if r == ']' && top != root {
				open = open[:len(open)-1]
			}
		}
	}
	return root
}

// child returns the first child that has one of these keywords.
func (n *node) child(keywords ...string) *node {
	if n == nil {
		return nil
	}
	if i := slices.IndexFunc(n.children, func(c *node) bool { return slices.Contains(keywords, c.keyword) }); i >= 0 {
		return n.children[i]
	}
	return nil
}

func (n *node) text(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

func (n *node) number(i int) float64 {
	value, _ := strconv.ParseFloat(n.text(i), 64)
	return value
}

// unit returns the size of a node's unit in metres or radians, or 0 if it names none.
func (n *node) unit() float64 {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"}
	return cmp.Or(n.child(keywords...), n.child("AXIS").child(keywords...)).number(1)
}

var (
	geographicKeywords = []string{"GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"}
	projectedKeywords  = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
)

// horizontal looks inside the wrappers that add heights or a shift.
func (n *node) horizontal() *node {
	for n != nil {
		inner := n.child("COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS")
		if inner == nil {
			return cmp.Or(n.child(projectedKeywords...), n.child(geographicKeywords...), n.child("LOCAL_CS", "ENGCRS"))
		}
		n = inner
	}
	return nil
}

func (n *node) code() int {
	if id := n.child("AUTHORITY", "ID"); strings.EqualFold(id.text(0), "EPSG") {
		return max(int(id.number(1)), 0)
	}
	// Esri's text has no codes.
	if n != nil && n.keyword == "GEOGCS" && n.child("DATUM").text(0) == "D_WGS_1984" && math.Abs(n.unit()-radians) < 1e-9 {
		return WGS84
	}
	return 0
}

// methods gives PROJ's name for each of a projection's names, spelled as key gives them.
var methods = map[string]string{
	"transversemercator": "tmerc", "gausskruger": "tmerc", "transversemercatorsouthorientated": "tmerc",
	"lambertconformalconic": "lcc", "lambertconformalconic1sp": "lcc", "lambertconformalconic2sp": "lcc",
	"lambertconicconformal1sp": "lcc", "lambertconicconformal2sp": "lcc",
	"mercator": "merc", "mercator1sp": "merc", "mercator2sp": "merc", "mercatorvarianta": "merc", "mercatorvariantb": "merc",
	"mercatorauxiliarysphere": "webmerc", "popularvisualisationpseudomercator": "webmerc",
	"obliquestereographic": "sterea", "doublestereographic": "sterea",
	"hotineobliquemercatorazimuthcenter": "somerc", "hotineobliquemercatorvariantb": "somerc", "swissobliquecylindrical": "somerc",
}

// parameterNames gives the names of each of PROJ's parameters, spelled as key gives them.
var parameterNames = map[string]string{
	"lat_0": "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre",
	"lon_0": "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin longitudeoffalseorigin longitudeofprojectioncentre",
	"lat_1": "standardparallel1 latitudeof1ststandardparallel",
	"lat_2": "standardparallel2 latitudeof2ndstandardparallel",
	"alpha": "azimuth azimuthofinitialline azimuthatprojectioncentre",
	"k":     "scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre",
	"x_0":   "falseeasting eastingatfalseorigin eastingatprojectioncentre",
	"y_0":   "falsenorthing northingatfalseorigin northingatprojectioncentre",
}

func (n *node) system() (system, error) {
	top := n.horizontal()
	base := cmp.Or(top.child(geographicKeywords...), top)
	if base == nil || !slices.Contains(geographicKeywords, base.keyword) {
		return unusable, errors.New("it is not tied to the earth")
	}
	angle := cmp.Or(base.unit(), radians)
	// The older text gives the prime meridian in degrees, whatever its unit.
	meridian := base.child("PRIMEM")
	s := system{datum: base.datum(), meridian: meridian.number(1) * cmp.Or(meridian.unit(), radians) / radians, unit: angle / radians}
	if math.Abs(s.unit-1) < 1e-6 {
		s.unit = 1
	}
	if base == top {
		return s, nil
	}
	conversion := cmp.Or(top.child("CONVERSION"), top)
	method := conversion.child("PROJECTION", "METHOD").text(0)
	s.method, s.unit = cmp.Or(methods[key(method)], strconv.Quote(method)), cmp.Or(top.unit(), 1)
	s.params = conversion.parameters(angle, s.unit)
	switch alpha, oblique := s.params["alpha"]; {
	case strings.Contains(key(method), "southorientated"):
		s.unit = -s.unit
	case s.method == "somerc" && oblique && math.Abs(alpha-90) > 1e-6:
		s.method = strconv.Quote(method)
	case s.method == "merc" && isWebMercator(top):
		s.method, s.datum = "webmerc", wgs84
	case s.method == "merc":
		s.params["lat_ts"] = s.params["lat_1"]
	}
	return s, nil
}

// isWebMercator tells it from the true Mercator, which the older text spells in the same way.
func isWebMercator(top *node) bool {
	name := key(top.text(0))
	return strings.Contains(name, "pseudomercator") || strings.Contains(name, "webmercator") || strings.Contains(top.child("EXTENSION").text(1), "@null")
}

// parameters returns a projection's parameters in degrees and metres. Those without a unit of their own are in the given ones.
func (n *node) parameters(angle, length float64) map[string]float64 {
	params := map[string]float64{}
	for _, child := range n.children {
		for name, spellings := range parameterNames {
			if child.keyword != "PARAMETER" || !slices.Contains(strings.Fields(spellings), key(child.text(0))) {
				continue
			}
			switch name {
			case "k":
				params[name] = child.number(1)
			case "x_0", "y_0":
				params[name] = child.number(1) * cmp.Or(child.unit(), length)
			default:
				// Rounding keeps a pole from passing 90 degrees, as units are given to 15 digits.
				params[name] = math.Round(child.number(1)*cmp.Or(child.unit(), angle)/radians*1e10) / 1e10
			}
		}
	}
	return params
}

// datum reads that of a geographic system: by its code, or else its own shift, or else its name.
func (n *node) datum() datum {
	own := n.child("DATUM", "GEODETICDATUM", "ENSEMBLE")
	if s, err := byCode(n.code()); err == nil && len(s.datum.shifts) > 0 {
		return s.datum
	}
	var shift []float64
	for i := range len(cmp.Or(own.child("TOWGS84"), &node{}).values) {
		shift = append(shift, own.child("TOWGS84").number(i))
	}
	// A system on another prime meridian has its datum's name, with the meridian's after it.
	name := strings.TrimSuffix(key(strings.TrimPrefix(own.text(0), "D_")), key(n.child("PRIMEM").text(0)))
	if d, known := datumNamed(name); known && shift == nil {
		return d
	}
	spheroid := own.child("SPHEROID", "ELLIPSOID")
	shape := ellipsoid{a: spheroid.number(1) * cmp.Or(spheroid.unit(), 1)}
	if inverse := spheroid.number(2); inverse != 0 {
		shape.f = 1 / inverse
	}
	return newDatum(name, shape, shift)
}
