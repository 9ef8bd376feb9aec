package crs

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// WKT defines a system in well-known text. It returns "" if it does not know enough.
func WKT(name string) string {
	if isWKT(name) {
		return name
	}
	s, err := parse(name)
	if err != nil || s.datum.unknown && Code(name) != 0 {
		return ""
	}
	authority := ""
	if code := Code(name); code != 0 {
		authority = fmt.Sprintf(`,AUTHORITY["EPSG","%d"]`, code)
	}
	label := strings.ReplaceAll(Label(name), `"`, "")
	if s.method == "" {
		return fmt.Sprintf(`GEOGCS["%s",%s%s]`, label, s.baseWKT(), authority)
	}
	return fmt.Sprintf(`PROJCS["%s",GEOGCS["unknown",%s],%s%s]`, label, s.baseWKT(), s.projectionWKT(), authority)
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (s system) baseWKT() string {
	d, inverse, shift := s.datum, 0.0, ""
	if d.f != 0 {
		inverse = 1 / d.f
	}
	if len(d.shifts) == 1 {
		for _, x := range d.shifts[0].params {
			shift += "," + plain(x)
		}
		shift = ",TOWGS84[" + shift[1:] + "]"
	}
	name := cmp.Or(key(d.name), "unknown")
	if d.same(wgs84) {
		name = "WGS_1984"
	}
	return fmt.Sprintf(`DATUM["%s",SPHEROID["unknown",%s,%.9f]%s],PRIMEM["unknown",%s],UNIT["degree",0.0174532925199433]`, name, plain(d.a), inverse, shift, plain(s.meridian))
}

func (s system) projectionWKT() string {
	p, unit := s.params, math.Abs(s.unit)
	parameter := func(name string, value float64) string { return fmt.Sprintf(`,PARAMETER["%s",%s]`, name, plain(value)) }
	scale := parameter("scale_factor", cmp.Or(p["k"], 1))
	origin := parameter("latitude_of_origin", p["lat_0"]) + parameter("central_meridian", p["lon_0"])
	var method, params, extension string
	switch _, secant := p["lat_2"]; {
	case s.method == "tmerc" && s.unit < 0:
		method, params = "Transverse_Mercator_South_Orientated", origin+scale
	case s.method == "tmerc":
		method, params = "Transverse_Mercator", origin+scale
	case s.method == "lcc" && secant:
		method, params = "Lambert_Conformal_Conic_2SP", origin+parameter("standard_parallel_1", p["lat_1"])+parameter("standard_parallel_2", p["lat_2"])
	case s.method == "lcc":
		method, params = "Lambert_Conformal_Conic_1SP", origin+scale
	case s.method == "sterea":
		method, params = "Oblique_Stereographic", origin+scale
	case s.method == "somerc":
		method = "Hotine_Oblique_Mercator_Azimuth_Center"
		params = parameter("latitude_of_center", p["lat_0"]) + parameter("longitude_of_center", p["lon_0"]) +
			parameter("azimuth", 90) + parameter("rectified_grid_angle", 90) + scale
	case p["lat_ts"] != 0:
		method, params = "Mercator_2SP", origin+parameter("standard_parallel_1", p["lat_ts"])
	default:
		method, params = "Mercator_1SP", origin+scale
	}
	if s.method == "webmerc" {
		extension = `,EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"]`
	}
	params += parameter("false_easting", p["x_0"]/unit) + parameter("false_northing", p["y_0"]/unit)
	return fmt.Sprintf(`PROJECTION["%s"]%s,UNIT["unknown",%s]%s`, method, params, plain(unit), extension)
}
