package exact

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// decimal is digits × 10^exponent. The digits end in no zero.
type decimal struct {
	digits   uint64
	exponent int16
}

const (
	// maxDigits is how many significant digits a uint64 always holds. Any more are cut off.
	maxDigits = 19
	// maxMagnitude keeps sums of costs inside the range of a float64.
	maxMagnitude = 280
)

var (
	errNotANumber = errors.New("is not a number")
	errNegative   = errors.New("is negative")
	errOutOfRange = errors.New("is out of range (a cost is 0 or lies between 1e-280 and 1e280)")
)

// powersOfTen holds every power of ten that fits a uint64.
var powersOfTen = func() (powers [maxDigits + 1]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 10 * powers[i-1]
	}
	return powers
}()

// parseDecimal reads a number such as 12, 0.5, .5 or 1.5e-9 that is not negative.
func parseDecimal(text string) (decimal, error) {
	text = strings.TrimSpace(text)
	text, negative := strings.CutPrefix(text, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	digits, exponent, rest := scanDigits(text)
	if len(rest) == len(text) || text[:len(text)-len(rest)] == "." {
		return decimal{}, errNotANumber
	}
	if rest != "" {
		// An exponent beyond 32 bits comes back clamped, which is out of range too.
		written, err := strconv.ParseInt(rest[1:], 10, 32)
		if rest[0] != 'e' && rest[0] != 'E' || errors.Is(err, strconv.ErrSyntax) || strings.Trim(strings.TrimLeft(rest[1:], "+-"), "0123456789") != "" {
			return decimal{}, errNotANumber
		}
		exponent += written
	}
	if digits == 0 {
		return decimal{}, nil
	}
	if negative {
		return decimal{}, errNegative
	}
	for digits%10 == 0 {
		digits, exponent = digits/10, exponent+1
	}
	if exponent > maxMagnitude-maxDigits || exponent < -maxMagnitude {
		if math.Abs(math.Log10(float64(digits))+float64(exponent)) > maxMagnitude {
			return decimal{}, errOutOfRange
		}
	}
	return decimal{digits, int16(exponent)}, nil
}

// scanDigits reads digits with at most one decimal point among them.
func scanDigits(text string) (digits uint64, exponent int64, rest string) {
	afterPoint := false
	for i := range len(text) {
		switch c := text[i]; {
		case c == '.' && !afterPoint:
			afterPoint = true
		case c < '0' || c > '9':
			return digits, exponent, text[i:]
		case digits < powersOfTen[maxDigits-1]:
			digits = 10*digits + uint64(c-'0')
			if afterPoint {
				exponent--
			}
		case !afterPoint:
			exponent++
		}
	}
	return digits, exponent, ""
}

// nearestFloat returns the float64 nearest to digits × 10^exponent.
func nearestFloat(digits string, exponent int) float64 {
	value, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(exponent), 64)
	return value
}
