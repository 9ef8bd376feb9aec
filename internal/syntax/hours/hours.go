// Package hours reads the common forms of OpenStreetMap's opening-hours syntax:
// rules of dates, weekdays and times, such as "Nov-Mar Mo-Fr 07:00-09:00; Dec 25 off".
// It leaves out weeks, nth weekdays, Easter, and times that follow the sun.
package hours

import (
	"slices"
	"time"
)

const minutesPerDay = 24 * 60

// Schedule is a set of times on the local clock.
type Schedule struct {
	rules []rule
	// Holidays says that it names public or school holidays. No day is taken for one.
	Holidays bool
}

// rule gives the times of the days that it selects.
type rule struct {
	// dates and weekdays select every day when they are nil.
	dates    []span
	weekdays []span
	// minutes count from midnight, and may run into the next day.
	minutes []span
	off     bool
	// adds says that it leaves standing what earlier rules gave for its days.
	adds bool
}

// span includes both ends, and wraps around when last is below first.
type span struct{ first, last int }

func (s span) has(x int) bool {
	if s.last < s.first {
		return x >= s.first || x <= s.last
	}
	return s.first <= x && x <= s.last
}

func anyHas(spans []span, x int) bool {
	return slices.ContainsFunc(spans, func(s span) bool { return s.has(x) })
}

// date numbers the days in order. The year 0 stands for every year.
func date(year, month, day int) int { return (year*100+month)*100 + day }

func (r rule) selects(day time.Time) bool {
	year, month, dayOfMonth := day.Date()
	onDate := func(s span) bool {
		if s.first < date(1, 0, 0) {
			return s.has(date(0, int(month), dayOfMonth))
		}
		return s.has(date(year, int(month), dayOfMonth))
	}
	return (r.dates == nil || slices.ContainsFunc(r.dates, onDate)) && (r.weekdays == nil || anyHas(r.weekdays, int(day.Weekday())))
}

// Contains reports whether the schedule has the date and the time that t shows.
func (s Schedule) Contains(t time.Time) bool {
	minute, yesterday := t.Hour()*60+t.Minute(), t.AddDate(0, 0, -1)
	var today, overnight bool
	for _, r := range s.rules {
		if r.selects(yesterday) {
			overnight = r.apply(overnight, minute+minutesPerDay)
		}
		if r.selects(t) {
			today = r.apply(today, minute)
			overnight = overnight && (!r.off || !anyHas(r.minutes, minute))
		}
	}
	return today || overnight
}

// apply says whether a minute of a selected day is in the schedule, given what the earlier rules said.
func (r rule) apply(earlier bool, minute int) bool {
	named := anyHas(r.minutes, minute)
	if r.off {
		return earlier && !named
	}
	return named || earlier && r.adds
}
