package daytime

import (
	"errors"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

var (
	inUnits = pattern.Lazy(`^(?:pt)?(?:` + decimal + ` ?(?:h|hrs?|hours?)\.? ?)?(?:` + decimal + ` ?(?:m|mins?|minutes?)\.? ?)?(?:` +
		decimal + ` ?(?:s|secs?|seconds?)\.?)?$`)
	withColons = pattern.Lazy(`^(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	speed      = pattern.Lazy(`^` + decimal + ` ?(|km/h|kmh|kph|km/hr|mph|mi/h|m/s)$`)

	errDuration = errors.New("write seconds, or a duration such as 5m, 90s, 1h30m or 0:05:00")
)

// ParseDuration reads seconds, or a duration such as 5m, 5 min, 1h30m, 1.5 h or 0:05:00.
func ParseDuration(text string) (time.Duration, error) {
	text = tidy(text)
	m := withColons().FindStringSubmatch(text)
	switch {
	case m != nil && m[3] == "" && whole(m[1])+whole(m[2]) > 0:
		return 0, errors.New("it could be hours and minutes, or minutes and seconds; write it as in 5m or 0:05:00")
	case bare().MatchString(text):
		m = []string{text, "", "", text}
	case m == nil:
		m = inUnits().FindStringSubmatch(text)
	}
	if m == nil || strings.Join(m[1:], "") == "" {
		return 0, errDuration
	}
	var seconds float64
	for _, part := range m[1:] {
		value, ok := number(part)
		if !ok && part != "" {
			return 0, errDuration
		}
		seconds = 60*seconds + value
	}
	return fromSeconds(seconds)
}

// ParseSpeed reads 25km/h, 15 mph or 7 m/s, and returns kilometres an hour. So is a bare number.
func ParseSpeed(text string) (float64, error) {
	if m := speed().FindStringSubmatch(tidy(text)); m != nil {
		value, ok := number(m[1])
		switch m[2] {
		case "mph", "mi/h":
			value *= 1.609344
		case "m/s":
			value *= 3.6
		}
		if ok && value > 0 && value < 1e9 {
			return value, nil
		}
	}
	return 0, errors.New("write a speed above 0, such as 25km/h, 15mph or 7m/s")
}
