// Package measure reads lengths and weights as road signs and mappers write
// them: 3.5, 3,5 m, 12'6", 7.5t, 10,000 lbs.
package measure

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

const (
	foot  = 0.3048
	inch  = foot / 12
	pound = 0.00045359237
)

var metresPer = map[string]float64{
	"": 1, "m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1, "cm": 0.01, "mm": 0.001,
	"'": foot, "′": foot, "’": foot, "ft": foot, "foot": foot, "feet": foot,
	`"`: inch, "″": inch, "”": inch, "''": inch, "in": inch, "inch": inch, "inches": inch,
}

// A ton is taken as the short one, which is the lightest that it could be.
var tonnesPer = map[string]float64{
	"": 1, "t": 1, "tonne": 1, "tonnes": 1, "kg": 0.001, "lb": pound, "lbs": pound,
	"st": 2000 * pound, "ton": 2000 * pound, "tons": 2000 * pound, "lt": 2240 * pound, "cwt": 112 * pound,
}

// Metres reads a length above zero. A bare number is in metres.
func Metres(text string) (metres float64, ok bool) {
	number, unit, rest := term(text)
	metres = number * metresPer[unit]
	if rest == "" {
		return metres, usable(metres)
	}
	inches, inchUnit, rest := term(rest)
	metres += inches * inch
	return metres, metresPer[unit] == foot && (inchUnit == "" || metresPer[inchUnit] == inch) && rest == "" && usable(metres)
}

// Tonnes reads a weight above zero. A bare number is in tonnes.
func Tonnes(text string) (tonnes float64, ok bool) {
	number, unit, rest := term(text)
	tonnes = number * tonnesPer[unit]
	return tonnes, rest == "" && usable(tonnes)
}

func usable(x float64) bool { return x > 0 && !math.IsInf(x, 0) }

// term cuts a number and its unit from the front of text. The number is NaN if there is none.
func term(text string) (number float64, unit, rest string) {
	text = strings.TrimSpace(text)
	afterNumber := strings.TrimLeft(text, "0123456789.,")
	rest = strings.TrimLeftFunc(afterNumber, func(r rune) bool { return !unicode.IsDigit(r) })
	unit = strings.ToLower(strings.TrimSpace(afterNumber[:len(afterNumber)-len(rest)]))
	if rest != "" {
		unit = strings.TrimSuffix(unit, "-") // as in 12'-6"
	}
	digits := text[:len(text)-len(afterNumber)]
	comma := "."
	if _, group, _ := strings.Cut(digits, ","); len(group) == 3 && (unit == "kg" || tonnesPer[unit] == pound) {
		comma = ""
	}
	number, err := strconv.ParseFloat(strings.Replace(digits, ",", comma, 1), 64)
	if err != nil {
		number = math.NaN()
	}
	return number, unit, rest
}
