package roadrules_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
)

const street = "highway=residential & "

// tags reads "key=value & key=value".
func tags(text string) (t roadrules.Tags) {
	for pair := range strings.SplitSeq(text, " & ") {
		key, value, _ := strings.Cut(pair, "=")
		t = append(t, roadrules.Tag{Key: key, Value: value})
	}
	return t
}

func profile(t testing.TB, opts formats.OSMOptions) *roadrules.Profile {
	t.Helper()
	p, err := roadrules.New(opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// arrow spells the open directions, or "d" where there is no through traffic.
func arrow(p *roadrules.Profile, text string) string {
	road, _ := p.Way(tags(text))
	if road.NoThrough != 0 {
		return "d"
	}
	return map[graph.Direction]string{0: "-", graph.Forward: ">", graph.Backward: "<", graph.Both: "="}[road.Open]
}

// cross spells a node that blocks as "x", or as "p" if only on paths.
func cross(p *roadrules.Profile, text string) string {
	switch place, _ := p.Node(tags(text)); {
	case place.OnlyPaths:
		return "p"
	case place.Blocked:
		return "x"
	}
	return "."
}

// checkProfiles wants a sign for the car, the truck, the bicycle and the walker.
func checkProfiles(t *testing.T, opts formats.OSMOptions, sign func(*roadrules.Profile, string) string, table map[string]string) {
	t.Helper()
	for text, want := range table {
		got := ""
		for _, opts.Profile = range []string{"car", "truck", "bicycle", "foot"} {
			got += sign(profile(t, opts), text)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

var ways = map[string]string{
	street + "motor_vehicle=destination":           "dd==",
	street + "access=delivery;customers":           "dddd",
	street + "access=destination;yes":              "====",
	street + "access=destination & bicycle=yes":    "dd=d",
	street + "access=official":                     "----",
	street + "access=foot":                         "---=",
	street + "motor_vehicle=share_taxi;minibus":    "--==",
	street + "access=no & foot=official":           "---=",
	street + "construction=yes":                    "----",
	street + "construction=minor":                  "====",
	street + "hov=designated":                      "--==",
	street + "hgv=no":                              "=-==",
	street + "hgv=destination":                     "=d==",
	street + "motorcar=no":                         "--==",
	street + "motorcar=no & hgv=yes":               "-===",
	street + "motor_vehicle=no & motorcar=yes":     "=-==",
	street + "oneway:hgv=yes":                      "=>==",
	"highway=footway & bicycle=dismount":           "--==",
	"highway=cycleway & motor_vehicle=destination": "dd=-",
	"highway=busway":                               "----",
	"highway=busway & bicycle=designated":          "--=-",
	"highway=busway & access=yes":                  "----",
	"highway=elevator":                             "---=",
	"man_made=pier":                                "---=",
	"man_made=pier & bicycle=yes":                  "--==",
	"man_made=pier & highway=construction":         "----",
	"railway=platform":                             "---=",
	"route=shuttle_train & motorcar=yes":           "=-==",
	"highway=steps & conveying=forward":            "--->",
	"highway=footway & conveying=backward":         "---<",
	"highway=steps & conveying=reversible":         "---=",

	street + "maxwidth=1.2":             "--==",
	street + "width=150 cm":             "--==",
	street + "width=narrow":             "====",
	street + `maxheight=4'6"`:           "--==",
	street + "maxheight=2":              "====",
	street + "maxlength=3":              "--==",
	street + "maxweight=900 kg":         "--==",
	street + "maxweight:forward=1":      "<<==",
	street + "maxweight=3.5 & length=2": "====",

	street + "oneway=yes & cycleway:left:oneway=-1":                          ">>==",
	street + "oneway=yes & cycleway:right=track & cycleway:right:oneway=no":  ">>==",
	street + "oneway=-1 & cycleway:right:oneway=yes":                         "<<==",
	street + "oneway=yes & cycleway:left:oneway=yes":                         ">>>=",
	street + "oneway=yes & cycleway:left=separate & cycleway:left:oneway=no": ">>>=",

	street + "lanes:backward=1 & lanes:psv:backward=1":                           ">>==",
	street + "lanes:backward=2 & lanes:psv:backward=1":                           "====",
	street + "lanes=2 & lanes:bus:forward=1":                                     "<<==",
	street + "lanes=3 & lanes:backward=1 & lanes:bus:forward=1":                  "====",
	street + "lanes=3 & lanes:forward=2 & lanes:bus:backward=1":                  ">>==",
	street + "lanes=2 & lanes:psv=2":                                             "--==",
	street + "lanes=2 & lanes:psv=1":                                             "====",
	street + "bus:lanes:forward=designated":                                      "<<==",
	street + "bus:lanes=designated":                                              "====",
	street + "oneway=yes & psv:lanes=designated|designated":                      "-->=",
	street + "oneway=yes & psv:lanes=|designated":                                ">>>=",
	street + "oneway=yes & lanes=2 & psv:lanes=designated":                       ">>>=",
	street + "oneway=yes & oneway:bus=no & lanes=1 & lanes:bus=1":                ">>>=",
	street + "motor_vehicle:lanes:backward=no|no":                                ">>==",
	street + "bus:lanes:forward=designated & motor_vehicle:lanes:forward=yes":    "====",
	street + "motor_vehicle:conditional=no @ 24/7 & hgv:conditional=no @ winter": "====",
}

func TestWays(t *testing.T) { checkProfiles(t, formats.OSMOptions{}, arrow, ways) }

func TestFerries(t *testing.T) {
	checkProfiles(t, formats.OSMOptions{Ferries: true}, arrow, map[string]string{
		"route=ferry":                    "====",
		"route=shuttle_train & hgv=no":   "=-==",
		"route=ferry & motor_vehicle=no": "--==",
		"route=ferry & access=private":   "----",
		"highway=track":                  "--==",
	})
}

var nodes = map[string]string{
	"barrier=gate & locked=yes":                                "xxxx",
	"barrier=gate & locked=no":                                 "....",
	"barrier=gate & locked=yes & foot=yes":                     "xxx.",
	"barrier=gate & access=destination":                        "....",
	"barrier=stile & bicycle=dismount":                         "xx..",
	"barrier=kerb & kerb=raised":                               "xx..",
	"barrier=kerb & kerb=lowered":                              "....",
	"barrier=kerb & kerb=raised & highway=crossing":            "....",
	"barrier=fence & sensory=audible":                          "....",
	"barrier=height_restrictor & maxheight=1.5 & access=yes":   "xx..",
	"barrier=gate & width=1":                                   "xx..",
	"highway=crossing & width=1":                               "....",
	"highway=crossing & bicycle=no & foot=no":                  "..pp",
	"highway=traffic_signals & crossing=island & motorcar=no":  "pp..",
	"highway=crossing & barrier=cycle_barrier & bicycle=no":    "xxx.",
	"railway=crossing & bicycle=no & highway=emergency_access": "..x.",
}

func TestNodes(t *testing.T) { checkProfiles(t, formats.OSMOptions{}, cross, nodes) }

var lorry = formats.Vehicle{Height: 3.81, Width: 2.5, Length: 10, Weight: 7.5}

func TestAVehicleIsHeldAgainstLimits(t *testing.T) {
	for limit, fits := range map[string]bool{
		"maxheight=3.8": false, "maxheight=3.81": true, `maxheight=12'6"`: true, `maxheight=12'5"`: false, "maxheight=4;3,5 m": false,
		"maxheight=none": true, "maxheight=4 & maxheight:physical=3.7": false, "maxwidth=8 ft": false, "width=2.4": false,
		"maxlength=10": true, "maxlength=30'": false, "maxweight=7500 kg": true, "maxweight=8 st": false, "maxweight=17,000 lbs": true,
		"maxweightrating:hgv=3.5": false, "maxweight=3.5 & maxweight:hgv=none": true, "maxweight:bus=3": true,
		"hgv:conditional=no @ (weight>7.5)": true, "hgv:conditional=no @ weight >= 7.5t": false, "access:conditional=no @ (length>8 AND height<4)": false,
	} {
		p := profile(t, formats.OSMOptions{Profile: "truck", Vehicle: lorry})
		if way, node := arrow(p, street+limit), cross(p, limit); (way == "=") != fits || (node == ".") != fits {
			t.Errorf("%s: the way is %s and the node %s", limit, way, node)
		}
	}
	checkProfiles(t, formats.OSMOptions{Vehicle: lorry}, arrow, map[string]string{
		street + "maxweight=3.5 & maxweight:conditional=none @ destination": "dddd",
		street + "maxheight:backward=3":                                     ">>>>",
	})
}

var mondayAtEight = time.Date(2026, time.March, 2, 8, 0, 0, 0, time.UTC)

var conditions = map[string]string{
	street + "motor_vehicle:conditional=no @ (Mo-Fr 07:00-09:00)":                  "--==",
	street + "motor_vehicle:conditional=no @ (Mo-Fr 16:00-18:00)":                  "====",
	street + "hgv:conditional=destination @ 22:00-08:30":                           "=d==",
	street + "access:conditional=no @ Mo & motor_vehicle=yes":                      "==--",
	street + "vehicle:backward:conditional=no @ Nov-Mar":                           ">>>=",
	street + "oneway=yes & oneway:conditional=-1 @ (06:00-10:00)":                  "<<<=",
	street + "oneway=reversible & oneway:conditional=yes @ Mo; -1 @ Tu":            ">>>=",
	street + "vehicle:conditional=no @ (Mo-Fr; Sa 08:00-12:00); delivery;psv @ Mo": "ddd=",
	street + "vehicle:conditional=no @ Su; Mo 07:00-09:00; yes @ Tu":               "---=",
	street + "vehicle:conditional=no @ (Mo AND wet)":                               "====",
	street + "vehicle=no & vehicle:conditional=yes @ (delivery) AND (Mo-Fr)":       "ddd=",
	"highway=pedestrian & motor_vehicle:conditional=delivery @ (06:00-11:00)":      "dd-=",
}

func TestConditionsCountAsTheyStandAtDeparture(t *testing.T) {
	opts := formats.OSMOptions{Depart: mondayAtEight}
	checkProfiles(t, opts, arrow, conditions)
	checkProfiles(t, opts, cross, map[string]string{"barrier=gate & vehicle:conditional=no @ (20:00-09:00)": "xxx."})
	restriction := func(p *roadrules.Profile, text string) string {
		value, _ := p.Restriction(tags("type=restriction & " + text))
		return (value + ".")[:1]
	}
	checkProfiles(t, opts, restriction, map[string]string{
		"restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00)":     "nnn.",
		"restriction:conditional=no_left_turn @ Su":                      "....",
		"restriction=no_left_turn & restriction:conditional=none @ Mo":   "....",
		"restriction:hgv:conditional=only_straight_on @ Mo":              ".o..",
		"restriction:conditional=no_u_turn @ Mo & except=bicycle;hgv":    "n...",
		"restriction=no_left_turn & restriction:motorcar=only_left_turn": "onn.",
	})
}

func TestWhatIsIgnoredOrAssumedIsSaid(t *testing.T) {
	dated, sized := formats.OSMOptions{Depart: mondayAtEight}, formats.OSMOptions{Vehicle: lorry}
	for _, c := range []struct {
		opts       formats.OSMOptions
		tags, want string
	}{
		{formats.OSMOptions{}, "access:conditional=no @ Mo", "without a date"},
		{sized, "access:conditional=no @ Mo", "without a date"},
		{sized, "access:conditional=no @ (Mo AND weight>12)", ""},
		{sized, "maxheight=below_default", "cannot be read"},
		{sized, "maxheight=default", ""},
		{dated, "access:conditional=no @ sunset-sunrise", "cannot be read"},
		{dated, "access:conditional=no", "cannot be read"},
		{dated, "access:conditional=no @ weight>3.5", "does not give"},
		{dated, "access:conditional=no @ Su,PH", "holiday"},
		{dated, "foot:conditional=no @ wet", ""},
	} {
		_, doubts := profile(t, c.opts).Way(tags(street + c.tags))
		if got := strings.Join(doubts, "\n"); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.tags, got, c.want)
		}
	}
}

func TestSpeeds(t *testing.T) {
	for text, want := range map[string][3]float64{ // car, truck and bicycle, forward
		street + "maxspeed=80 & maxspeed:motorcar=30":                     {24, 64, 15},
		street + "maxspeed:forward=80 & maxspeed:hgv=60":                  {64, 48, 15},
		street + "maxspeed=none":                                          {25, 25, 15},
		"highway=trunk & maxspeed=DE:motorway":                            {112, 112, 15},
		street + "maxspeed:type=AT:urban":                                 {40, 40, 15},
		street + "maxspeed:type=sign & source:maxspeed=DE:rural":          {80, 80, 15},
		street + "zone:maxspeed=DE:30":                                    {24, 24, 15},
		street + "maxspeed=70 & zone:maxspeed=DE:30":                      {56, 56, 15},
		street + "maxspeed=50 & maxspeed:conditional=30 @ (07:00-17:00)":  {24, 24, 15},
		street + "bicycle=dismount & maxspeed:conditional=30 @ Su & a=b ": {25, 25, 5},
	} {
		for i, name := range []string{"car", "truck", "bicycle"} {
			road, _ := profile(t, formats.OSMOptions{Profile: name, Depart: mondayAtEight}).Way(tags(text))
			if math.Abs(road.Speeds[0]-want[i]) > 1e-9 {
				t.Errorf("%s: a %s goes %v km/h, want %v", text, name, road.Speeds[0], want[i])
			}
		}
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]float64{
		"20": 1200, "1:05": 3900, "01:00:30": 3630, "PT20M": 1200, "PT1H30M15S": 5415, "P1DT2H": 93600, "PT0,5H": 1800, "pt90s": 90,
		"P1M": 0, "PT": 0, "soon": 0, "1:2:3:4": 0,
	} {
		if road, _ := profile(t, formats.OSMOptions{Profile: "foot"}).Way(tags("route=ferry & duration=" + text)); road.Seconds != want {
			t.Errorf("%s is %v s, want %v", text, road.Seconds, want)
		}
	}
}

func TestEachChangeSinceRelease1HasAName(t *testing.T) {
	car := profile(t, formats.OSMOptions{})
	if got := car.WayCorrections(tags(street+"maxwidth=1.2 & maxspeed=none"), false); !slices.Equal(got, []string{`sizes that no car fits ("maxwidth=1.2")`}) {
		t.Errorf("got %q", got)
	}
	for text := range ways {
		if changed := arrow(car, text) != arrow(car.AsInRelease1(), text); changed != (car.WayCorrections(tags(text), false) != nil) {
			t.Errorf("%s: changed is %v", text, changed)
		}
	}
	for text := range nodes {
		if changed := cross(car, text) != cross(car.AsInRelease1(), text); changed != (car.NodeCorrections(tags(text)) != nil) {
			t.Errorf("%s: changed is %v", text, changed)
		}
	}
}

func FuzzWay(f *testing.F) {
	for text := range conditions {
		f.Add(text)
	}
	f.Add(street + `maxheight=12'6" & lanes=2 & bus:lanes=designated| & maxspeed=DE:zone:30 & access=official;foot`)
	truck := profile(f, formats.OSMOptions{Profile: "truck", Vehicle: lorry, Depart: mondayAtEight})
	f.Fuzz(func(t *testing.T, text string) {
		given := tags(text)
		for _, p := range []*roadrules.Profile{truck, truck.AsInRelease1()} {
			road, _ := p.Way(given)
			p.Node(given)
			if road.NoThrough&^road.Open != 0 || road.Open&graph.Forward != 0 && !(road.Speeds[0] > 0) || !slices.Equal(given, tags(text)) {
				t.Errorf("%q gives %+v", text, road)
			}
		}
	})
}

func BenchmarkWay(b *testing.B) {
	p, t := profile(b, formats.OSMOptions{}), tags(street+"name=Mill Lane & maxspeed=30 & surface=asphalt & lit=yes")
	for b.Loop() {
		p.Way(t)
	}
}
