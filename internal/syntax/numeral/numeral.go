// Package numeral reads and spells floating-point numbers. Costs are read by the package exact.
package numeral

import (
	"math"
	"strconv"
	"strings"
)

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Parse reads a finite decimal number. It refuses Go's own spellings, such as 0x1p4 and 1_0.
func Parse(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	// Those spellings, Inf and NaN all have a letter or an underscore that no decimal has.
	for i := range len(text) {
		if text[i] > '9' && text[i] != 'e' && text[i] != 'E' {
			return x, false
		}
	}
	return x, err == nil
}

// Plain spells x with all its digits and no exponent.
func Plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Rounded spells x with at most so many decimals, which must be 1 or more.
func Rounded(x float64, decimals int) string {
	if math.Abs(x) < 0.5*math.Pow10(-decimals) {
		return "0" // and never -0
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', decimals, 64), "0"), ".")
}

// Thousandths rounds x to three decimals: a millimetre, or a millisecond.
func Thousandths(x float64) float64 { return math.Round(x*1000) / 1000 }

// Significant rounds x to so many digits, which drops the noise of a sum or a share.
func Significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}
