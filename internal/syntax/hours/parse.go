package hours

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

var (
	token     = pattern.Lazy(`24/7|\d\d?:\d\d|\d+|[a-z]+|\S`)
	spellings = strings.NewReplacer("–", "-", "—", "-", "24h", "24/7", "24 h", "24/7")

	weekdays = []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}
	months   = []string{"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"}
)

type parser struct {
	tokens           []string
	failed, holidays bool
}

// Parse reads a schedule. It reports false if any part is in a form that it does not know.
func Parse(text string) (Schedule, bool) {
	p := parser{tokens: token().FindAllString(spellings.Replace(strings.ToLower(text)), -1)}
	var rules []rule
	for adds := false; !p.failed; {
		r := p.rule()
		// A rule replaces the earlier ones on its days. But who names the same days twice running means both.
		r.adds = adds || len(rules) > 0 && sameDays(r, rules[len(rules)-1])
		rules = append(rules, r)
		adds = p.accept(",")
		if !adds && !p.accept(";") || len(p.tokens) == 0 {
			break
		}
	}
	return Schedule{rules, p.holidays}, !p.failed && len(p.tokens) == 0
}

func sameDays(a, b rule) bool {
	return slices.Equal(a.dates, b.dates) && slices.Equal(a.weekdays, b.weekdays)
}

func (p *parser) rule() (r rule) {
	before := len(p.tokens)
	r.dates = p.list(startsDate, p.dates)
	p.accept(":")
	r.weekdays = p.list(startsWeekday, p.weekdays)
	p.accept(":")
	r.minutes = p.list(isTime, p.times)
	if r.minutes == nil {
		p.accept("24/7")
		r.minutes = []span{{0, minutesPerDay - 1}}
	}
	p.require(len(p.tokens) < before)
	r.off = !p.accept("open") && (p.accept("off") || p.accept("closed"))
	return r
}

// list reads items with commas between them.
func (p *parser) list(starts func(string) bool, item func() span) (spans []span) {
	for starts(p.peek(0)) {
		spans = append(spans, item())
		if p.peek(0) != "," || !starts(p.peek(1)) {
			break
		}
		p.next()
	}
	return spans
}

// dates reads "2026", "Nov-Mar", "Dec 24-26", "2026 Mar 01-2027 Jan 15" and the like.
func (p *parser) dates() span {
	year, month, day := p.date()
	lastYear, lastMonth, lastDay := year, month, day
	if p.accept("-") {
		lastYear, lastMonth, lastDay = p.date()
		if lastMonth == 0 && lastDay != 0 {
			lastMonth = month
		}
		p.require((lastMonth == 0) == (month == 0) && lastYear+lastMonth > 0 && (year > 0 || lastYear == 0))
	}
	if lastMonth == 0 {
		lastMonth = len(months)
	}
	if lastDay == 0 {
		lastDay = 31
	}
	if year > 0 && lastYear == 0 {
		lastYear = year
		if date(0, lastMonth, lastDay) < date(0, month, day) {
			lastYear++
		}
	}
	s := span{date(year, month, day), date(lastYear, lastMonth, lastDay)}
	p.require(year == 0 || s.first <= s.last)
	return s
}

// date gives 0 for each part that is left out.
func (p *parser) date() (year, month, day int) {
	if isYear(p.peek(0)) {
		year, _ = strconv.Atoi(p.next())
	}
	month = monthOf(p.peek(0))
	if month > 0 {
		p.next()
	}
	if number, err := strconv.Atoi(p.peek(0)); err == nil {
		day = number
		p.next()
		p.require(1 <= day && day <= 31 && (month > 0 || year == 0))
	}
	return year, month, day
}

func (p *parser) weekdays() span {
	if isHoliday(p.peek(0)) {
		p.next()
		p.holidays = true
		return span{-1, -1}
	}
	first := weekdayOf(p.next())
	if !p.accept("-") {
		return span{first, first}
	}
	last := weekdayOf(p.next())
	p.require(last >= 0)
	return span{first, last}
}

func (p *parser) times() span {
	start := p.minute()
	p.require(start <= minutesPerDay && p.accept("-"))
	end := p.minute()
	start %= minutesPerDay
	if end <= start {
		end += minutesPerDay
	}
	return span{start, end - 1}
}

func (p *parser) minute() int {
	text := p.next()
	hourText, minuteText, _ := strings.Cut(text, ":")
	hour, _ := strconv.Atoi(hourText)
	minute, _ := strconv.Atoi(minuteText)
	p.require(isTime(text) && hour <= 48 && minute < 60)
	return hour*60 + minute
}

func (p *parser) peek(ahead int) string {
	if ahead >= len(p.tokens) {
		return ""
	}
	return p.tokens[ahead]
}

func (p *parser) next() string {
	text := p.peek(0)
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return text
}

func (p *parser) accept(text string) bool {
	if p.peek(0) != text {
		return false
	}
	p.next()
	return true
}

func (p *parser) require(condition bool) { p.failed = p.failed || !condition }

func isTime(text string) bool        { return len(text) > 1 && strings.Contains(text, ":") }
func isHoliday(text string) bool     { return text == "ph" || text == "sh" }
func startsDate(text string) bool    { return isYear(text) || monthOf(text) > 0 }
func startsWeekday(text string) bool { return isHoliday(text) || weekdayOf(text) >= 0 }

func isYear(text string) bool {
	year, _ := strconv.Atoi(text)
	return 1900 < year && year < 2400
}

func weekdayOf(text string) int { return abbreviates(text, weekdays, len("mo")) }
func monthOf(text string) int   { return abbreviates(text, months, len("jan")) + 1 }

// abbreviates returns the index of the name that starts with text, or -1.
func abbreviates(text string, names []string, shortest int) int {
	return slices.IndexFunc(names, func(name string) bool { return len(text) >= shortest && strings.HasPrefix(name, text) })
}
