package directions

import (
	"fmt"
	"math"
	"strings"
)

var compass = []string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}

var turnWords = map[Direction]string{
	Straight: "go straight", UTurn: "make a U-turn",
	SlightLeft: "bear left", Left: "turn left", SharpLeft: "turn sharp left",
	SlightRight: "bear right", Right: "turn right", SharpRight: "turn sharp right",
}

// Text words the manoeuvre in English, without its distance.
func (s *Step) Text() string {
	text := s.action()
	if s.Leaves != "" {
		text = "leave the " + string(s.Leaves) + " and " + text
	}
	if s.Towards != "" && s.Kind != Arrive {
		text += " towards " + several(s.Towards)
	}
	if s.Choice > 0 {
		text += fmt.Sprintf(" (the %s of %d roads from the left)", ordinal(s.Choice), s.Choices)
	}
	if s.Duty != "" {
		text += " (" + string(s.Duty) + ")"
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

func (s *Step) action() string {
	turn := turnWords[s.Direction]
	switch s.Kind {
	case Go:
		return "go to " + s.Target + s.with("along")
	case Depart:
		return s.departure()
	case Arrive:
		return "arrive at " + s.Target + map[Direction]string{Left: ", on the left", Right: ", on the right"}[s.Direction]
	case Continue:
		return turn + s.with("to stay on")
	case NewName:
		return "continue" + s.onto()
	case Fork:
		return "keep " + strings.TrimPrefix(string(s.Direction), "slight ") + " at the fork" + s.onto()
	case EndOfRoad:
		return "at the end of the road, " + turn + s.onto()
	case OnRamp:
		return turn + " to take the slip road" + s.with("onto")
	case OffRamp:
		return turn + " to take the exit" + s.with("onto")
	case Merge:
		return "merge" + s.onto()
	case Roundabout:
		return s.roundabout()
	case MiniRoundabout:
		return "at the mini-roundabout, " + turn + s.onto()
	case ExitRoundabout:
		return turn + " to leave the roundabout" + s.onto()
	case Board:
		return turn + " to board the " + string(s.Carrier) + s.with("called")
	}
	return turn + s.onto()
}

func (s *Step) departure() string {
	if len(s.Walk) == 0 {
		return "stay where you are"
	}
	text := "head " + compass[int(math.Round(s.After/45))%len(compass)]
	if s.Direction == UTurn {
		text = "turn around and " + text
	}
	if s.Carrier != "" {
		return text + " by " + string(s.Carrier) + s.with("on")
	}
	return text + s.with("on")
}

func (s *Step) roundabout() string {
	place := "the roundabout"
	if s.Ring != "" {
		place += " (" + s.Ring + ")"
	}
	if s.Exit == 0 {
		return "enter " + place + s.with("on")
	}
	return "at " + place + ", take the " + ordinal(s.Exit) + " exit" + s.onto()
}

// with names the road after a word, if it has a name or a number.
func (r Road) with(word string) string {
	switch {
	case r.Street() == "":
		return ""
	case r.Name != "" && r.Ref != "" && r.Ref != r.Name:
		return " " + word + " " + r.Name + " (" + several(r.Ref) + ")"
	case r.Name != "":
		return " " + word + " " + r.Name
	}
	return " " + word + " " + several(r.Ref)
}

// namelessRoads describe a road by its class.
var namelessRoads = map[string]string{
	"service": "a service road", "track": "a track", "cycleway": "a cycle path", "footway": "a footpath", "path": "a path", "steps": "the steps",
}

func (r Road) onto() string {
	described, known := namelessRoads[r.class]
	switch {
	case r.Street() != "":
		return r.with("onto")
	case r.slipRoad():
		return " onto the slip road"
	case known:
		return " onto " + described
	}
	return " onto an unnamed road"
}

// several respells a list of OpenStreetMap's, such as "A 1;E 45".
func several(values string) string {
	return strings.NewReplacer("; ", ", ", ";", ", ").Replace(values)
}

func ordinal(n int) string {
	if last := n % 10; last >= 1 && last <= 3 && n/10%10 != 1 {
		return fmt.Sprint(n, []string{"st", "nd", "rd"}[last-1])
	}
	return fmt.Sprint(n, "th")
}

var arrows = map[Direction]string{
	Straight: "↑", SlightLeft: "↖", Left: "←", SharpLeft: "↙", SlightRight: "↗", Right: "→", SharpRight: "↘", UTurn: "↶",
}

// Sign is one character that shows the manoeuvre at a glance.
func (s *Step) Sign() string {
	switch {
	case s.Kind == Arrive:
		return "●"
	case s.Kind == Roundabout:
		return "○"
	case s.Direction == "" || s.Kind == NewName:
		return arrows[Straight]
	}
	return arrows[s.Direction]
}
