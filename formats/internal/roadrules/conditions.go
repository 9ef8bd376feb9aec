package roadrules

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/hours"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// A tag KEY:conditional has values such as "no @ (Mo-Fr 07:00-09:00); no @ weight>7.5".
const conditional = ":conditional"

// purposes are the conditions that traffic to or from a stop meets.
var purposes = []string{"destination", "delivery", "customers"}

var (
	conjunction = pattern.Lazy(`(?i)\sand\s`)
	comparison  = pattern.Lazy(`^(?:max)?([a-z]+?)(?:rating)?\s*([<>]=?|=)(.*)$`)
)

const (
	needsDate  = "conditional tags are ignored without a date in OSMOptions.Depart"
	needsSize  = "conditional tags are ignored where they ask for a measure that OSMOptions.Vehicle does not give"
	unreadable = "conditional tags are ignored where their condition cannot be read"
	noHoliday  = "conditional tags are read as on a day that is no public or school holiday"
)

// applyConditions puts the last value whose condition holds before the plain key's.
func (r *reading) applyConditions(local bool) {
	var inForce Tags
	for _, tag := range r.Tags {
		key, ok := strings.CutSuffix(tag.Key, conditional)
		if !ok || !r.heeds(key) {
			continue
		}
		if r.depart.IsZero() && r.vehicle == (formats.Vehicle{}) {
			r.doubt(needsDate)
			continue
		}
		value, rest, ok := strings.Cut(tag.Value, "@")
		if !ok {
			r.doubt(unreadable)
		}
		for more := ok; more; {
			var condition, next string
			condition, rest, more = strings.Cut(rest, "@")
			if more {
				condition, next = cutNextValue(condition)
			}
			if r.holds(condition, local) {
				inForce = append(inForce, Tag{key, strings.TrimSpace(value)})
			}
			value = next
		}
	}
	if inForce != nil {
		slices.Reverse(inForce)
		r.Tags = append(inForce, r.Tags...)
	}
}

// cutNextValue parts what stands between two @ signs. Both the condition and the value may have semicolons of their own.
func cutNextValue(text string) (condition, value string) {
	cut := strings.LastIndexByte(text, ';')
	if bracket := strings.LastIndexByte(text, ')'); bracket >= 0 {
		cut = bracket + strings.IndexAny(text[bracket:], ";,")
		if cut < bracket {
			cut = -1
		}
	}
	if cut < 0 {
		return text, ""
	}
	return text[:cut], text[cut+1:]
}

// heeds reports whether a key, with any mode and direction, matters to the profile.
func (r *reading) heeds(key string) bool {
	key = strings.TrimSuffix(strings.TrimSuffix(key, suffixes[0]), suffixes[1])
	subject, mode, forMode := strings.Cut(key, ":")
	switch {
	case forMode && !slices.Contains(r.modeKeys, mode):
		return false
	case subject == "access" || slices.Contains(r.modeKeys, subject) || subject == "restriction" || subject == "except" || subject == "locked":
		return true
	case subject == "oneway":
		return forMode || r.mode != foot
	case subject == "maxspeed" || subject == "motorcar":
		return r.mode == motor
	}
	return slices.ContainsFunc(dimensions, func(d dimension) bool { return d.of(r.vehicle) > 0 && slices.Contains(d.limits, subject) })
}

// holds reports whether each part of a condition is known to hold.
func (r *reading) holds(condition string, local bool) bool {
	var doubts []string
	all := true
	for _, part := range conjunction().Split(condition, -1) {
		holds, doubt := r.test(strings.Trim(part, "(); \t"), local)
		if doubt == "" && !holds {
			return false
		}
		if doubt != "" {
			doubts = append(doubts, doubt)
		}
		all = all && holds
	}
	for _, doubt := range doubts {
		r.doubt(doubt)
	}
	return all
}

// test judges one part of a condition.
func (r *reading) test(part string, local bool) (holds bool, doubt string) {
	for item := range items(part) {
		if slices.Contains(purposes, item) {
			return local, ""
		}
	}
	if match := comparison().FindStringSubmatch(part); match != nil {
		return r.compare(match[1], match[2], match[3])
	}
	schedule, ok := hours.Parse(part)
	switch {
	case !ok:
		return false, unreadable
	case r.depart.IsZero():
		return false, needsDate
	case schedule.Holidays:
		doubt = noHoliday
	}
	return schedule.Contains(r.depart), doubt
}

// compare judges a part such as weight>7.5.
func (r *reading) compare(name, operator, number string) (holds bool, doubt string) {
	i := slices.IndexFunc(dimensions, func(d dimension) bool { return d.name == name })
	if i < 0 {
		return false, unreadable
	}
	limit, ok := dimensions[i].read(number)
	switch size := dimensions[i].of(r.vehicle); {
	case !ok:
		return false, unreadable
	case size == 0:
		return false, needsSize
	case size > limit+roundoff:
		return operator[0] == '>', ""
	case size < limit-roundoff:
		return operator[0] == '<', ""
	}
	return strings.HasSuffix(operator, "="), ""
}
