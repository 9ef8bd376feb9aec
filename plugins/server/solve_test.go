package server

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
)

func TestSolve(t *testing.T) {
	var answer struct {
		graphtsp.Report
		Unit     string
		Geometry struct{ Coordinates [][2]float64 }
	}
	const body = `{"stops": [3, {"id": "shop", "lat": 0, "lon": 0.0005}, {"node": "9"}], "start": "4", "end": "any", "skip_unreachable": true, "geometry": true}`
	ask(serverOf(t, block, Options{}), "/solve", body, &answer)
	got := fmt.Sprintln(answer.Status, answer.Cost/side, answer.Unit, answer.Order, answer.Skipped, answer.Geometry.Coordinates)
	if want := "optimal 3 m [4 shop 3] [9] [[0 0.001] [0 0] [0.0005 0] [0.001 0] [0.001 0.001]]\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

// The corners 1 and 2 are one side apart along the one-way street, and three the other way round.
func TestTheOptionsOfASolve(t *testing.T) {
	const across = `{"type": "LineString", "coordinates": [[0.0005, -0.0001], [0.0005, 0.0001]]}`
	s := serverOf(t, block, Options{})
	for options, want := range map[string]string{
		`"stops": [1, 2], "start": 1, "end": 2`:                                                                                           "1.0 [1 2]",
		`"stops": [1, 2], "start": 1, "end": 2, "avoid_where": ["name=south"]`:                                                            "3.0 [1 2]",
		`"stops": [1, 2], "start": 1, "end": 2, "avoid": ` + across:                                                                       "3.0 [1 2]",
		`"stops": [1, 2], "start": 1, "end": 2, "vehicle": "height=4"`:                                                                    "3.0 [1 2]",
		`"stops": [1, 2], "start": 2, "end": 1`:                                                                                           "3.0 [2 1]",
		`"stops": [1, 2], "start": 2, "end": 1, "profile": "foot"`:                                                                        "1.0 [2 1]",
		`"stops": [1, 2], "start": 2, "end": 1, "undirected": true`:                                                                       "1.0 [2 1]",
		`"stops": [1, 2, {"node": 3, "latest": "8:01"}], "depart": "08:00", "service": "5m", "speed": "25km/h", "start": 1, "open": true`: "3.0 [1 3 2]",
		`"stops": [2, 1], "open": true`:                                                                                                   "1.0 [1 2]",
		`"stops": [1, 3, 2], "keep_order": true, "open": true`:                                                                            "3.0 [1 3 2]",
		`"stops": [1, 2, 3], "last": 2, "engine": "held-karp"`:                                                                            "6.0 [1 3 2]",
		`"stops": [2, {"id": "a", "x": 0.0011, "y": 0.0005}], "start": 2, "end": "a", "curb": "right"`:                                    "0.5 [2 a]",
		`"stops": [2, {"id": "a", "x": 0.0011, "y": 0.0005, "curb": "left"}], "start": 2, "end": "a", "u_turns": "anywhere"`:              "1.5 [2 a]",
	} {
		var answer struct {
			graphtsp.Report
			Message string
		}
		ask(s, "/solve", "{"+options+"}", &answer)
		if got := fmt.Sprintf("%.1f %v%s", answer.Cost/side, answer.Order, answer.Message); got != want {
			t.Errorf("%s: got %s, want %s", options, got, want)
		}
	}
}

func TestStopsThatFailAreNamedAndTheRestAreServed(t *testing.T) {
	var answer struct {
		Order, Skipped []string
		Failed         []struct{ ID, Reason string }
		Files          map[string][]byte
	}
	const body = `{"stops": [{"id": "at sea", "lat": 1, "lon": 1}, 1, {"node": 3, "fields": {"z": 1, "a": "=b"}}, 9], "start": "at sea", "skip_failed": true, "files": [".txt", ".csv"]}`
	ask(serverOf(t, block, Options{}), "/solve", body, &answer)
	if fmt.Sprint(answer.Order, answer.Skipped) != "[1 3] [9 at sea]" || len(answer.Failed) != 2 || !strings.Contains(answer.Failed[0].Reason, "away") || answer.Failed[1].Reason == "" {
		t.Errorf("%v %v %v", answer.Order, answer.Skipped, answer.Failed)
	}
	if text, table := string(answer.Files[".txt"]), string(answer.Files[".csv"]); !strings.Contains(text, "at sea") || !strings.Contains(table, ",1,'=b\n") {
		t.Errorf("%s\n%s", text, table)
	}
}

func TestStreetsAreCovered(t *testing.T) {
	s := serverOf(t, block, Options{})
	for options, want := range map[string]string{
		`"streets": "all", "skip_unreachable": true`:                              "4.0 sides",
		`"streets_where": "name=East", "u_turns": "anywhere", "directions": true`: "2.0 sides",
		`"streets": {"ways": ["1"]}, "stops": [3]`:                                "4.0 sides",
	} {
		var answer struct {
			Cost    float64
			Message string
		}
		ask(s, "/solve", "{"+options+"}", &answer)
		if got := fmt.Sprintf("%.1f sides%s", answer.Cost/side, answer.Message); got != want {
			t.Errorf("%s: got %s, want %s", options, got, want)
		}
	}
}

func TestGroupsGetATourEach(t *testing.T) {
	var answer struct{ Tours []graphtsp.Report }
	const body = `{"stops": [1, {"node": 2, "fields": {"day": "mon"}}, {"node": 3, "fields": {"day": "tue"}}], "start": 1, "group_by": "day"}`
	ask(serverOf(t, block, Options{}), "/solve", body, &answer)
	if len(answer.Tours) != 2 || fmt.Sprintf("%s %v", answer.Tours[1].Group, answer.Tours[1].Order) != "tue [1 3]" {
		t.Errorf("%+v", answer)
	}
}

func TestAListIsReadAndAnAddressIsFound(t *testing.T) {
	s := serverOf(t, block, Options{})
	var list, found any
	ask(s, "/stops?name=a.csv&columns=id=Kunde,lat=Nord,lon=Ost", "Kunde;Nord;Ost;Tel;Tel\nAnna;0,001;0,002;1;2", &list)
	ask(s, "/search?q=7+east", "", &found)
	if got := fmt.Sprint(list, found); got != "map[stops:[map[fields:map[Tel:1 Tel (2):2] id:Anna position:[0.002 0.001]]] warnings:[]] "+
		"map[results:[map[kind:place label:East 7 position:[0.0011 0.0005]]]]" {
		t.Error(got)
	}
}
