package osm_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
)

var profiles = []string{"car", "bicycle", "foot"}

func TestWhoMayGoWhichWay(t *testing.T) {
	arrows := map[string]byte{"": '-', "1>2": '>', "2>1": '<', "1>2 2>1": '='}
	for tags, want := range map[string]string{ // for car, bicycle and foot
		street:                                          "===",
		"highway=motorway":                              ">--",
		"highway=motorway|oneway=no|foot=yes":           "=-=",
		"highway=motorway|bicycle=yes":                  ">>-",
		"highway=motorway_link":                         "=--",
		"highway=trunk|motorroad=yes":                   "=--",
		"highway=track":                                 "-==",
		"highway=track|access=yes":                      "-==",
		"highway=track|vehicle=yes":                     "===",
		"highway=path|motorcar=yes":                     "===",
		"highway=cycleway":                              "-=-",
		"highway=footway|vehicle=yes":                   "=-=",
		"highway=footway|bicycle=designated":            "-==",
		"highway=steps|bicycle=yes":                     "--=",
		"highway=construction|foot=yes":                 "---",
		"highway=service|area=yes":                      "-==",
		"highway=service|service=emergency_access":      "-==",
		street + "|smoothness=impassable":               "---",
		"route=ferry":                                   "-==",
		"route=ferry|motor_vehicle=yes|bicycle=no":      "=-=",
		street + "|access=private":                      "---",
		street + "|access=no|motorcar=destination":      "=--",
		street + "|vehicle=no|motorcar=perhaps":         "--=",
		street + "|access=private; delivery":            "===",
		street + "|bicycle=use_sidepath":                "=-=",
		street + "|vehicle:backward=no":                 ">>=",
		street + "|vehicle:backward=no|motorcar=yes":    "=>=",
		street + "|access=no|access:backward=yes":       "<<<",
		street + "|oneway=1":                            ">>=",
		street + "|oneway=-1":                           "<<=",
		street + "|oneway=-1|motorcar:backward=no":      "-<=",
		street + "|oneway=reversible":                   "--=",
		street + "|oneway=yes; no":                      ">>=",
		street + "|oneway=yes;-1":                       "--=",
		street + "|junction=circular":                   ">>=",
		street + "|junction=roundabout|oneway=maybe":    ">>=",
		street + "|oneway=yes|oneway:motor_vehicle=no":  "=>=",
		street + "|oneway=yes|oneway:bicycle=no":        ">==",
		street + "|oneway=-1|cycleway:left=opposite":    "<==",
		street + "|oneway:bicycle=1|cycleway=opposite":  "=>=",
		street + "|oneway:foot=yes":                     "==>",
		street + "|access:conditional=no @ (6:00-9:00)": "===",
	} {
		var got []byte
		for _, profile := range profiles {
			got = append(got, arrows[edges(read(t, keypad(way(1, tags, 1, 2)), formats.OSMOptions{Profile: profile}).Graph)])
		}
		if string(got) != want {
			t.Errorf("%s: got %s, want %s", tags, got, want)
		}
	}
}

func TestAllowPrivateOpensOnlyPrivateRoads(t *testing.T) {
	data := keypad(way(1, street+"|access=private", 1, 2), way(2, street+"|access=no", 2, 3))
	if got := edges(read(t, data, formats.OSMOptions{AllowPrivate: true}).Graph); got != "1>2 2>1" {
		t.Errorf("the edges are %s", got)
	}
}

func TestWhatIsIgnoredIsNamed(t *testing.T) {
	for tags, want := range map[string]string{
		"oneway=yes;1":                     "",
		"hgv:conditional=no @ wet":         "",
		"oneway=maybe":                     "unknown oneway values are ignored: way 7",
		"oneway=yes;no":                    "lists that disagree",
		"oneway=reversible":                "depends on the hour",
		"motorcar:conditional=no @ winter": "conditional",
	} {
		checkWarning(t, read(t, keypad(way(7, street+"|"+tags, 1, 2)), formats.OSMOptions{}), want)
	}
}

func TestBarriers(t *testing.T) {
	for tags, want := range map[string]string{ // x where car, bicycle and foot are blocked
		"barrier=gate":                 "...",
		"barrier=gate|access=private":  "xxx",
		"barrier=bollard":              "x..",
		"barrier=bollard|motorcar=yes": "...",
		"barrier=kissing_gate":         "xx.",
		"barrier=wall|foot=yes":        "xx.",
		"vehicle=no":                   "xx.",
	} {
		got := ""
		for _, profile := range profiles {
			data := file(node(1, ""), node(2, tags), node(3, ""), node(6, ""), way(1, street+"|oneway=1|oneway:foot=1", 1, 2, 3), way(2, street+"|oneway=1|oneway:foot=1", 3, 6))
			// The side with more road behind it keeps the barrier's id.
			got += map[string]string{"1>2 2>3 3>6": ".", "1>-1 2>3 3>6": "x"}[edges(read(t, data, formats.OSMOptions{Profile: profile}).Graph)]
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", tags, got, want)
		}
	}
}

func TestSpeeds(t *testing.T) {
	const metres = 111.195
	for tags, want := range map[string][2]float64{ // km/h forward and backward
		"highway=primary":                                   {65, 65},
		street + "|maxspeed=50 km/h":                        {40, 40},
		street + "|maxspeed=7.5":                            {6, 6},
		street + "|maxspeed=30mph":                          {38.624, 38.624},
		street + "|maxspeed=10 knots":                       {14.816, 14.816},
		"highway=trunk|maxspeed=none|maxspeed:forward=walk": {4.8, 112},
		street + "|maxspeed=50;30|maxspeed:backward=60":     {24, 48},
		street + "|maxspeed=IT:rural":                       {72, 72},
		street + "|maxspeed=FR:rural":                       {64, 64},
		street + "|maxspeed=DE:zone:30":                     {24, 24},
		street + "|maxspeed=GB:nsl_single":                  {77.249, 77.249},
		street + "|maxspeed=signals":                        {25, 25},
		street + "|maxspeed=-30|maxspeed:forward=0":         {25, 25},
		"route=ferry|motorcar=yes":                          {5, 5},
		"route=ferry|motorcar=yes|duration=2":               {3.336, 3.336},
		"route=ferry|motorcar=yes|duration=00:01":           {6.672, 6.672},
		"route=ferry|motorcar=yes|duration=00:00:30":        {13.343, 13.343},
	} {
		times := read(t, keypad(way(1, tags, 1, 2)), formats.OSMOptions{}).Graph.EdgeAttrs.Column("time")
		for e, speed := range want {
			text, _ := times.Get(e)
			if seconds, _ := strconv.ParseFloat(text, 64); math.Abs(metres/seconds*3.6/speed-1) > 1e-3 {
				t.Errorf("%s: edge %d takes %s s, want %v km/h", tags, e, text, speed)
			}
		}
	}
}
