package crs

import (
	_ "embed"
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// The tables are searched as text when they are needed, so that they cost nothing at start-up. Each explains its columns.
var (
	//go:embed geographic.txt
	geographicTable string
	//go:embed grids.txt
	gridTable string
	//go:embed datums.txt
	datumTable string
)

// rows yields a table's lines as words, with whether the line is indented.
func rows(table string) iter.Seq2[[]string, bool] {
	return func(yield func([]string, bool) bool) {
		for line := range strings.Lines(table) {
			if line[0] != '#' && !yield(strings.Fields(line), line[0] == '\t') {
				return
			}
		}
	}
}

// placeIn returns how far into one of these codes or ranges of codes a code lies, or -1.
func placeIn(ranges []string, code int) int {
	for _, span := range ranges {
		from, to, _ := strings.Cut(span, "-")
		first, _ := strconv.Atoi(from)
		last, _ := strconv.Atoi(to)
		if first <= code && code <= max(first, last) {
			return code - first
		}
	}
	return -1
}

func byCode(code int) (system, error) {
	if code == WGS84 {
		return system{datum: wgs84, unit: 1}, nil
	}
	for row := range rows(geographicTable) {
		if placeIn(row[1:], code) >= 0 {
			return geographic(row[0], code)
		}
	}
	for row := range rows(gridTable) {
		if place := placeIn(strings.Split(row[0], ","), code); place >= 0 {
			return grid(row, place)
		}
	}
	return unusable, errors.New("the file gives only its code, which is not that of a common grid")
}

func geographic(kind string, code int) (system, error) {
	switch kind {
	case "near":
		return system{datum: wgs84, unit: 1}, nil
	case "grads":
		return system{unit: 0.9}, errors.New("it is in grads")
	}
	d, known := datumWhere(func(row []string) bool { return row[0] == strconv.Itoa(code) })
	if !known {
		d = datum{name: strconv.Itoa(code), ellipsoid: wgs84.ellipsoid, unknown: true}
	}
	return system{datum: d, unit: 1}, nil
}

func grid(row []string, place int) (system, error) {
	terms := projTerms(strings.Join(row[2:], " "))
	for name, value := range terms {
		if series := commaNumbers(strings.Replace(value, ":", ",", 1)); len(series) == 2 {
			terms[name] = strconv.FormatFloat(series[0]+float64(place)*series[1], 'f', -1, 64)
		}
	}
	s, err := fromTerms(terms)
	code, _ := strconv.Atoi(row[1])
	base, _ := byCode(code)
	s.datum = base.datum
	return s, err
}

// datumNamed finds a datum by a name that EPSG, Esri or PROJ gives it.
func datumNamed(name string) (datum, bool) {
	name = key(strings.TrimPrefix(name, "D_"))
	if name == "wgs84" || name == "nad83" {
		return wgs84, true
	}
	return datumWhere(func(row []string) bool { return slices.Contains(row[2:], name) })
}

func datumWhere(match func(row []string) bool) (d datum, found bool) {
	for row, isShift := range rows(datumTable) {
		switch {
		case isShift && found:
			shift := newHelmert(commaNumbers(row[0]))
			shift.box = commaNumbers(strings.Join(row[1:], ""))
			d.shifts = append(d.shifts, shift)
		case found:
			return d, true
		case !isShift && match(row):
			d, found = datum{name: row[2], ellipsoid: ellipsoids[row[1]]}, true
		}
	}
	return d, found
}
