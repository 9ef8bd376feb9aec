// Package position reads coordinates as people write them: in decimals, or in
// degrees, minutes and seconds, with a sign or with the letter of a hemisphere.
package position

import (
	"errors"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// Axis is one of the two coordinates, by the letters of its hemispheres.
type Axis string

// The axes. Unknown is that of a coordinate without a letter.
const (
	Unknown   Axis = ""
	Latitude  Axis = "NS"
	Longitude Axis = "EW"
)

// The reasons for which a text is no coordinate or no pair. Each can follow "which".
var (
	ErrNumber = errors.New("is not a number, nor an angle such as 43°31'13\"N")
	ErrAxis   = errors.New("has the letter of the other coordinate")
	ErrPair   = errors.New("is not two coordinates")
	ErrOrder  = errors.New("does not say which coordinate is which")
)

// longest is more than any pair of coordinates takes.
const longest = 120

// sexagesimal matches degrees, minutes and seconds after tidy.
var sexagesimal = pattern.Lazy(`^` + number + `(?: ?[°d:] ?| |-|$)(?:` + number + `(?: ?['m:] ?| |-|$)(?:` + number + ` ?(?:"|''|s)?)?)?$`)

const number = `(\d+(?:\.\d+)?)`

// Coordinate reads a number or an angle. Its axis is Unknown on a plane.
func Coordinate(text string, axis Axis) (float64, error) {
	x, lettered, ok := angle(text)
	switch {
	case !ok:
		return 0, ErrNumber
	case lettered != Unknown && axis != Unknown && lettered != axis:
		return 0, ErrAxis
	}
	return x, nil
}

// Pair reads two coordinates, such as "46.3, 6.9". The letters of the hemispheres
// give their order if they are there, and else first does. X is the longitude.
func Pair(text string, first Axis) (graph.Point, error) {
	if len(text) > longest {
		return graph.Point{}, ErrPair
	}
	text = strings.Trim(tidy(text), "()[] ")
	// A decimal comma and the space after the degrees are no separators, so the clearer ones go first.
	for _, separator := range []string{";", "/", ", ", " ", ","} {
		values, axes, ok := split(text, separator)
		switch {
		case !ok:
			continue
		case axes[0] != Unknown && axes[0] == axes[1]:
			return graph.Point{}, ErrPair
		case axes[0] == Latitude || axes[1] == Longitude:
			first = Latitude
		case axes[0] == Longitude || axes[1] == Latitude:
			first = Longitude
		case first == Unknown:
			return graph.Point{}, ErrOrder
		}
		if first == Latitude {
			return graph.Point{X: values[1], Y: values[0]}, nil
		}
		return graph.Point{X: values[0], Y: values[1]}, nil
	}
	return graph.Point{}, ErrPair
}

// split succeeds if exactly one of the separators in a text stands between two coordinates.
func split(text, separator string) (values [2]float64, axes [2]Axis, ok bool) {
	ways := 0
	for i := range len(text) {
		if !strings.HasPrefix(text[i:], separator) {
			continue
		}
		a, axisA, okA := angle(text[:i])
		b, axisB, okB := angle(text[i+len(separator):])
		if okA && okB {
			values, axes, ways = [2]float64{a, b}, [2]Axis{axisA, axisB}, ways+1
		}
	}
	return values, axes, ways == 1
}

func angle(text string) (x float64, axis Axis, ok bool) {
	if x, ok := numeral.Parse(text); ok || len(text) > longest {
		return x, Unknown, ok
	}
	text, letter := cutHemisphere(strings.ReplaceAll(tidy(text), ",", "."))
	text, negative := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	parts := sexagesimal().FindStringSubmatch(text)
	// Without a letter, numbers between hyphens are more likely a date.
	if parts == nil || negative && (letter == "N" || letter == "E") || letter == "" && strings.Contains(text, "-") {
		return 0, Unknown, false
	}
	unit := 1.0
	for i, part := range parts[1:] {
		value, _ := numeral.Parse(part)
		if part != "" && i > 0 && (value >= 60 || strings.Contains(parts[i], ".")) {
			return 0, Unknown, false
		}
		x, unit = x+value/unit, 60*unit
	}
	if negative || letter == "S" || letter == "W" {
		x = -x
	}
	switch letter {
	case "N", "S":
		axis = Latitude
	case "E", "W":
		axis = Longitude
	}
	return x, axis, true
}

// cutHemisphere takes the letter from either end. In 43d31m13s the s means seconds.
func cutHemisphere(text string) (rest, letter string) {
	const letters = "NSEWnsew"
	last := len(text) - 1
	switch {
	case last < 0:
	case strings.IndexByte(letters, text[0]) >= 0:
		return strings.TrimSpace(text[1:]), strings.ToUpper(text[:1])
	case text[last] == 's' && strings.Contains(text, "m") && strings.Count(text, "s") == 1:
	case strings.IndexByte(letters, text[last]) >= 0:
		return strings.TrimSpace(text[:last]), strings.ToUpper(text[last:])
	}
	return text, ""
}

// tidy undoes what word processors and input methods do to marks and spaces.
func tidy(text string) string {
	return strings.Join(strings.FieldsFunc(strings.Map(func(r rune) rune {
		switch r {
		case 'º', '˚':
			return '°'
		case '′', '’', '‘', '´', '`':
			return '\''
		case '″', '”', '“':
			return '"'
		case '−', '–':
			return '-'
		}
		return r
	}, width.Fold.String(text)), unicode.IsSpace), " ")
}
