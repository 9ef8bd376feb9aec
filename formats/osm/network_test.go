package osm_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

const oneway = street + "|oneway=yes"

func TestTopology(t *testing.T) {
	versioned := func(object, attributes string) string {
		return strings.Replace(object, " id=", " "+attributes+" id=", 1)
	}
	for name, c := range map[string]struct {
		objects       []string
		want, warning string
	}{
		"shape nodes are bends":     {[]string{way(1, street, 1, 2, 2, 5, 4)}, "1>2>5>4 4>5>2>1", ""},
		"a shared node joins":       {[]string{way(1, oneway, 4, 5, 6), way(2, oneway, 2, 5, 8)}, "2>5 4>5 5>6 5>8", ""},
		"a crossing does not":       {[]string{way(1, oneway, 4, 6), way(2, oneway, 2, 8)}, "2>8 4>6", ""},
		"nor does a closed way":     {[]string{way(1, oneway, 4, 5, 6), way(2, "highway=steps", 2, 5)}, "4>5>6", ""},
		"a loop is halved":          {[]string{way(1, oneway, 1, 2, 5, 4, 1)}, "1>2>5 5>4>1", ""},
		"a tagged node stays":       {[]string{node(2, "highway=crossing"), node(3, "source=air"), way(1, oneway, 1, 2, 3, 6)}, "1>2 2>3>6", ""},
		"a gap cuts":                {[]string{way(1, oneway, 99, 1, 2, 98, 3, 97, 5, 6)}, "1>2 5>6", "lacks their nodes: way 1"},
		"a deleted node is a gap":   {[]string{`<node id="3" visible="false"/>`, way(1, oneway, 1, 2, 3, 6, 9)}, "1>2 6>9", "lacks"},
		"the last of equals wins":   {[]string{way(1, oneway, 1, 2), way(1, oneway, 1, 4)}, "1>4", ""},
		"the highest version wins":  {[]string{versioned(way(1, oneway, 1, 2), `version="3"`), versioned(way(1, oneway, 1, 4), `version="2"`)}, "1>2", ""},
		"even if it is deleted":     {[]string{versioned(way(1, oneway, 1, 2), `version="2" action="delete"`), way(1, oneway, 1, 4)}, "", "no road"},
		"or is no road":             {[]string{way(1, oneway, 1, 2), way(1, "building=yes", 1, 2)}, "", "no road"},
		"a bare copy takes no tags": {[]string{way(1, oneway, 1, 2), way(1, "", 1, 2)}, "1>2", ""},
		"nor a node's":              {[]string{node(2, "barrier=block"), node(2, ""), way(1, oneway, 1, 2, 3)}, "-1>3 1>2", ""},
		"unless it is newer":        {[]string{way(1, oneway, 1, 2), versioned(way(1, "", 1, 2), `version="2"`)}, "", "no road"},
		"a way may place its nodes": {
			[]string{`<way id="1"><nd ref="-5" lat="1" lon="1"/><nd ref="1" lat="9" lon="9"/>` + tagsXML(oneway) + `</way>`}, "-5>1", ""},
	} {
		t.Run(name, func(t *testing.T) {
			doc := read(t, keypad(c.objects...), formats.OSMOptions{})
			if got := edges(doc.Graph); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			checkWarning(t, doc, c.warning)
		})
	}
}

func TestBoundingBox(t *testing.T) {
	data := keypad(way(1, oneway, 1, 2, 3, 6, 5, 4))
	doc := read(t, data, formats.OSMOptions{BBox: &[4]float64{0, 0, 0.0015, 1}})
	if got := edges(doc.Graph); got != "1>2 5>4" {
		t.Errorf("the edges are %s", got)
	}
	checkWarning(t, doc, "")
	if _, err := tryRead(t, data, formats.OSMOptions{BBox: &[4]float64{1, 0, 0, 1}}); !errors.Is(err, fault.ErrUsage) {
		t.Errorf("a box whose west is east of its east gives %v", err)
	}
}

func TestTagsBecomeAttributes(t *testing.T) {
	g := read(t, keypad(way(7, street+"|name=A &amp; B|length=5 km|oneway=-1", 1, 2, 3)), formats.OSMOptions{}).Graph
	for name, want := range map[string]string{
		"osmid": "7", "name": "A & B", "length": "222.39", "osm:length": "5 km", "oneway": "true", "reversed": "true", "time": "32.024",
	} {
		if got, _ := g.EdgeAttrs.Column(name).Get(0); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestBadXML(t *testing.T) {
	for object, want := range map[string]string{
		`<node id="1" lat="1,5" lon="2"/>`:              `map:2: <node> has lat="1,5"`,
		`<node id="1" lat="91" lon="2"/>`:               `lat="91"`,
		`<node id="1" lat="NaN" lon="2"/>`:              `lat="NaN"`,
		`<way id="1"><nd ref="a"/></way>`:               `ref="a"`,
		`<remark> runtime error: timed out </remark>`:   "timed out",
		`<relation id="1"><member ref="1"/></relation>`: "type",
		node(1, ""): "no ways",
	} {
		if _, err := tryRead(t, file(object), formats.OSMOptions{}); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", object, err, want)
		}
	}
}

func TestRestrictions(t *testing.T) {
	ways := []string{
		way(1, street, 4, 5), way(2, street, 5, 6), way(3, street, 2, 5, 8), way(4, street, 9, 6), way(5, oneway, 6, 3),
		way(6, "highway=footway", 5, 7), way(7, street, 9, 8), way(8, oneway, 1, 4, 7),
	}
	const no, only = "type=restriction|restriction=no_left_turn", "type=restriction|restriction=only_left_turn"
	const across = "from:w1 via:n5 to:w2"
	for _, c := range []struct{ profile, tags, members, want, warning string }{
		{"car", no, across, "no 4>5>6", ""},
		{"bicycle", only, across, "only 4>5>6", ""},
		{"foot", no, across, "", ""},
		{"bicycle", no + "|except=psv; bicycle", across, "", ""},
		{"car", no + "|restriction:motorcar=only_straight_on", across, "only 4>5>6", ""},
		{"car", "type=restriction|restriction:hgv=no_left_turn", across, "", ""},
		{"car", "type=restriction:hgv|restriction=no_left_turn", across, "", ""},
		{"car", "type=restriction:motorcar|restriction=no_left_turn", across, "no 4>5>6", ""},
		{"car", "type=restriction|restriction=no_right_turn_on_red", across, "", ""},
		{"car", "type=restriction|restriction=no_entry", "from:w2 from:w4 via:n6 to:w5", "no 5>6>3, no 9>6>3", ""},
		{"car", "type=restriction|restriction=no_u_turn", "from:w3 via:n5 to:w3", "no 2>5>2, no 8>5>8", ""},
		{"car", no, "from:w8 via:n4 to:w1", "no 1>4>5", ""},
		{"car", no, "to:w7 via:w4 from:w1 via:w2", "no 4>5>6>9>8", ""},
		{"car", only, "from:w7 via:w2 via:w4 to:w1", "only 8>9>6>5>4", ""},
		{"car", no, "from:w1 via:n5 to:w6", "", ""},
		{"car", only, "from:w1 via:n5 to:w6", "", "closed"},
		{"car", only, "from:w1 via:n5 to:w3", "", "ambiguous"},
		{"car", no, "from:w3 via:n5 to:w2", "", "ambiguous"},
		{"car", no, "from:w1 via:n5 to:w99", "", "missing: relation 1"},
		{"car", no, "from:w1 to:w2", "", "missing"},
		{"car", no, "from:w1 via:n5 to:w4", "", "do not touch"},
		{"car", no, "from:w1 via:w2 via:w7 to:w3", "", "do not touch"},
		{"car", "type=restriction|restriction:conditional=no_left_turn @ Su", across, "", "conditional"},
	} {
		t.Run(c.profile+" "+c.tags+" "+c.members, func(t *testing.T) {
			doc := read(t, keypad(append(slices.Clone(ways), relation(1, c.tags, c.members))...), formats.OSMOptions{Profile: c.profile})
			var rules []string
			for _, rule := range doc.Graph.Turns {
				rules = append(rules, map[bool]string{false: "no ", true: "only "}[rule.Only]+path(doc.Graph, rule.Darts...))
			}
			if got := strings.Join(rules, ", "); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			checkWarning(t, doc, c.warning)
		})
	}
}

func TestEdgesKeepTheirNumbersWithoutRestrictions(t *testing.T) {
	data := keypad(way(1, street, 1, 4, 5), way(2, street, 5, 6, 3), relation(1, "type=restriction|restriction=no_straight_on", "from:w1 via:n5 to:w2"))
	with, without := read(t, data, formats.OSMOptions{}).Graph, read(t, data, formats.OSMOptions{IgnoreTurnRestrictions: true}).Graph
	if edges(with) != edges(without) || len(with.Turns) != 1 || len(without.Turns) != 0 {
		t.Errorf("%s with %d rules, and %s with %d", edges(with), len(with.Turns), edges(without), len(without.Turns))
	}
}
