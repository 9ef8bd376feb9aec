package roadrules

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// correction is a rule that release 1 lacked, told by the tags that it misread. Today's
// rules read a map as release 1 did once those tags are hidden or respelled.
type correction struct {
	rule string
	// misread matches "key=value". Each match is replaced by readAs, where "" hides the tag.
	misread func() *regexp.Regexp
	readAs  string
	// only, if not nil, picks the profiles and tags that it concerns.
	only func(*Profile, Tag) bool
}

func corrected(rule, misread, readAs string, only func(*Profile, Tag) bool) correction {
	return correction{rule, pattern.Lazy(misread), readAs, only}
}

// word matches one of some values, alone or in a list.
func word(values string) string { return `([=;])\s*(?:` + values + `)\s*(;|$)` }

var corrections = []correction{
	corrected("no through traffic", word(`destination|delivery|customers`), "${1}yes$2", isAccess),
	corrected("a cyclist may push", word(`dismount`), "${1}no$2", isAccess),
	corrected("access values that name a kind of traffic", word(`official|foot|bicycle|hgv|hov|minibus|share_taxi|emergency_vehicle`), "${1}?$2", isAccess),
	corrected("a mode key opens a path to cars", `^highway=(path|cycleway|footway|platform|corridor|bridleway)$`, "highway=?", isMotor),
	corrected("a mode key opens a busway", `^highway=(busway|bus_guideway)$`, "highway=?", nil),
	corrected("piers, platforms and lifts can be walked", `^(man_made=pier|(railway|public_transport)=platform|highway=elevator)$`, "", nil),
	corrected("a shuttle train counts as a ferry", `^route=shuttle_train$`, "", nil),
	corrected("a road under construction is closed", `^construction=yes$`, "", nil),
	corrected("lanes for buses or car pools are closed to cars", `^(hov=|[^=]*:lanes|lanes:).*`, "", nil),
	corrected("sizes that no car fits", `^(max(height|width|length|weight|gcweight)|(est_)?width=).*`, "", nil),
	corrected("a locked gate blocks", `^locked=yes$`, "", nil),
	corrected("a raised kerb blocks cars", `^kerb=raised$`, "", nil),
	corrected("a fence of sound blocks no one", `^sensory=.*`, "", nil),
	corrected("access on a crossing binds only those who cross", `^highway=(crossing|traffic_signals)$`, "highway=?", nil),
	corrected("a turning place allows a U-turn", `^highway=turning_(circle|loop)$`, "", nil),
	corrected("a cycle lane has its own direction", `^cycleway(:\w+)?:oneway=.*`, "", nil),
	corrected("an escalator is one-way", `^conveying=.*`, "", nil),
	corrected("speed limits for cars outrank maxspeed", `^maxspeed:(motorcar|motor_vehicle|vehicle)\b.*`, "", nil),
	corrected("implied speed limits", `^(maxspeed:type|source:maxspeed|zone:maxspeed|zone:traffic)=.*`, "", nil),
	corrected("implied speed limits", word(`GB:nsl_restricted|[^;:]*::?[\d.][^;]*`), "${1}?$2", isLimit),
	corrected("no speed limit counts only on motorways and trunks", word(`none|DE:motorway`), "${1}140$2", isLimit),
	corrected("durations in ISO 8601", `(?i)^duration=\s*P.*`, "", nil),
}

func isMotor(p *Profile, _ Tag) bool { return p.mode == motor }

func isLimit(_ *Profile, t Tag) bool { return limitKey().MatchString(t.Key) }

func isAccess(_ *Profile, t Tag) bool { return accessKey().MatchString(t.Key) }

var (
	limitKey  = pattern.Lazy(`^maxspeed(:forward|:backward)?$`)
	accessKey = pattern.Lazy(`^(access|vehicle|motor_vehicle|motorcar|bicycle|foot)(:forward|:backward)?$`)
)

// undo returns tags that today's rules read as release 1 read these.
func (c correction) undo(p *Profile, t Tags) Tags {
	undone := make(Tags, 0, len(t))
	for _, tag := range t {
		text := tag.String()
		if !c.misread().MatchString(text) || c.only != nil && !c.only(p, tag) {
			undone = append(undone, tag)
			continue
		}
		for c.misread().MatchString(text) {
			text = c.misread().ReplaceAllString(text, c.readAs)
		}
		if key, value, ok := strings.Cut(text, "="); ok {
			undone = append(undone, Tag{key, value})
		}
	}
	return undone
}

// AsInRelease1 returns the profile without any of the corrections.
func (p Profile) AsInRelease1() *Profile {
	p.uncorrected = true
	return &p
}

// Corrected reports whether the profile has today's rules.
func (p *Profile) Corrected() bool { return !p.uncorrected }

// WayCorrections names the corrections that change which way a way may be travelled or,
// if aboutSpeed, how fast. Each comes with its tags, as in `a locked gate blocks ("locked=yes")`.
func (p Profile) WayCorrections(t Tags, aboutSpeed bool) []string {
	p.uncorrected = false
	return changes(&p, t, func(t Tags) Road {
		road, _ := p.Way(t)
		if aboutSpeed {
			return Road{Speeds: road.Speeds, Seconds: road.Seconds}
		}
		return Road{Open: road.Open, NoThrough: road.NoThrough}
	})
}

// NodeCorrections does the same for a node.
func (p Profile) NodeCorrections(t Tags) []string {
	p.uncorrected = false
	return changes(&p, t, func(t Tags) Place {
		place, _ := p.Node(t)
		return place
	})
}

func changes[T comparable](p *Profile, t Tags, judge func(Tags) T) (rules []string) {
	for _, c := range corrections {
		undone := c.undo(p, t)
		if judge(undone) != judge(t) {
			var misread []string
			for _, tag := range t {
				if !slices.Contains(undone, tag) {
					misread = append(misread, tag.String())
				}
			}
			rules = append(rules, fmt.Sprintf("%s (%.80q)", c.rule, strings.Join(misread, ", ")))
		}
		t = undone
	}
	return rules
}
