// Package daytime reads times of day, durations and speeds as people type them.
package daytime

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

const (
	// Day is the length of every day. A clock knows no time zone and no summer time.
	Day = 24 * time.Hour
	// Longest limits a time after midnight, and a duration.
	Longest = 30 * Day
)

// Time is a time of day, with or without a date.
type Time struct {
	// Date is a midnight in UTC, or zero.
	Date time.Time
	// After is the time since midnight, which may be more than a day.
	After time.Duration
	// Bare means that it was written as a plain number of seconds.
	Bare bool
}

const decimal = `(\d+(?:[.,]\d+)?|[.,]\d+)`

var (
	bare      = pattern.Lazy(`^` + decimal + `(?:e[-+]\d+)?$`)
	thousands = pattern.Lazy(`^[1-9]\d{0,2},\d{3}$`)
	dated     = pattern.Lazy(`^(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)([-/.])(\d\d?)[-/.](\d{4}))(?:(?:t|,? )(.*))?$`)
	onClock   = pattern.Lazy(`^(\d{1,3})(?:(:|\.| ?h ?)(?:(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?)? ?(?:([ap])\.? ?m\.?|(h|uhr))?$`)
	zoned     = pattern.Lazy(`:\d\d(?:\.\d+)? ?(?:z|utc|gmt|[-+]\d\d(?::?00|:?30)?)$`)

	errTime = errors.New("write a time such as 8:30, 08:30:15 or 8:30 PM, or seconds after midnight")
)

// tidy lowers the case, and makes each run of any kind of space one plain space.
func tidy(text string) string { return strings.Join(strings.Fields(strings.ToLower(text)), " ") }

// number reads what decimal matches. It refuses a comma that may as well separate thousands.
func number(text string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, err == nil && !thousands().MatchString(text)
}

// fromSeconds rounds to a millisecond.
func fromSeconds(seconds float64) (time.Duration, error) {
	if seconds > Longest.Seconds() {
		return 0, errors.New("it is more than the limit of 30 days")
	}
	return time.Duration(math.Round(seconds*1000)) * time.Millisecond, nil
}

// Parse reads 8:30, 08:30:15, 8:30 PM, 8h30, 25:00 or seconds after midnight. A date may come before any but the last.
// The error says what to do, and does not repeat the text.
func Parse(text string) (t Time, err error) {
	text = tidy(text)
	if bare().MatchString(text) {
		seconds, ok := number(text)
		if !ok {
			return t, errTime
		}
		t.After, err = fromSeconds(seconds)
		return Time{After: t.After, Bare: true}, err
	}
	if m := dated().FindStringSubmatch(text); m != nil {
		t.Date, err = dateOf(m)
		if err != nil {
			return t, err
		}
		text = m[8]
		if text == "" {
			return t, errors.New("add the time of day, as in 2026-03-02 8:30")
		}
		if zoned().MatchString(text) {
			return t, errors.New("write the local time, with no time zone")
		}
	}
	t.After, err = clockOf(text)
	return t, err
}

func dateOf(m []string) (time.Time, error) {
	year, month, day := whole(m[1]), whole(m[2]), whole(m[3])
	if m[1] == "" {
		year, month, day = whole(m[7]), whole(m[6]), whole(m[4])
		switch {
		case m[5] == "." || day > 12 || day == month:
		case month > 12:
			day, month = month, day
		default:
			return time.Time{}, errors.New("the day and the month could be either way round; write the date as in 2026-03-02")
		}
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if int(date.Month()) != month || date.Day() != day {
		return time.Time{}, errors.New("there is no such date")
	}
	// Spreadsheets and libraries put the first day of their calendar before a time that has no date.
	if year <= 1904 || date.Unix() == 0 {
		return time.Time{}, nil
	}
	return date, nil
}

// whole reads a few digits, or "" as 0.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func clockOf(text string) (time.Duration, error) {
	m := onClock().FindStringSubmatch(text)
	if m == nil {
		return 0, errTime
	}
	hours, minutes, separator, half := whole(m[1]), whole(m[3]), strings.TrimSpace(m[2]), m[5]
	seconds, _ := number(m[4])
	switch {
	case minutes > 59 || seconds >= 60 || half != "" && hours > 12:
		return 0, errors.New("no clock shows that time")
	case m[3] == "" && separator != "h" && (separator != "" || half+m[6] == ""):
		return 0, errTime
	case half == "a":
		hours %= 12
	case half == "p":
		hours = hours%12 + 12
	}
	return fromSeconds(float64(hours*3600+minutes*60) + seconds)
}

// Join returns the time as one value. Without a date it lies in the first days of the year 1.
func (t Time) Join() time.Time { return t.Date.Add(t.After) }

// Split undoes Join. It takes the time as its own clock shows it, and one in the year 0 as having no date.
func Split(t time.Time) Time {
	date := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
	after := time.Date(1, 1, 1, t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), time.UTC).Sub(time.Time{}).Round(time.Millisecond)
	switch t.Year() {
	case 0:
		return Time{After: after}
	case 1:
		return Time{After: date.Sub(time.Time{}) + after}
	}
	return Time{Date: date, After: after}
}

// String spells the time so that Parse reads it, with no more digits than it has.
func (t Time) String() string {
	text := strconv.Itoa(int(t.After / time.Hour))
	if len(text) == 1 {
		text = "0" + text
	}
	text += strings.TrimSuffix(time.Time{}.Add(t.After).Format(":04:05.999"), ":00")
	if t.Date.IsZero() {
		return text
	}
	return t.Date.Format(time.DateOnly) + " " + text
}
