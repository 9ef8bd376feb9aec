package fields

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// vocabulary has the words for forward, backward and both ways, in lower case and without spaces.
// An underscore among them is the empty value. If needs is set, the field must have that value too.
type vocabulary struct{ forward, backward, both, needs string }

const (
	trueWords  = "true yes 1"
	falseWords = "false no 0"
	// These words mean the same in any field.
	forwardWords  = "ft fromto forward forwards fwd with withflow along positive indirection ab oneway"
	backwardWords = "tf tofrom backward backwards bwd back reverse reversed against againstflow opposite negative inoppositedirection ba"
	bothWords     = "_ b both bothways bothdirections twoway tw 2way bidirectional bi none"
)

var (
	plainWords = vocabulary{forward: forwardWords, backward: backwardWords, both: bothWords}
	// Geofabrik and HERE write F for forward and T for backward. Without a B they could be truth values.
	letterWords = vocabulary{"f", "t", "_ b", "b"}
	onewayWords = vocabulary{forward: trueWords + " " + forwardWords, backward: "-1 " + backwardWords, both: falseWords + " alternating " + bothWords}
)

// schemes are the fields that tell directions, best first.
var schemes = []struct {
	// keys are names, in which * stands for anything at either end.
	keys string
	// ofEdge marks the fields that say what kind of edge a row is, and nothing about a street.
	ofEdge bool
	// The field's values must all be in one of these.
	vocabularies []vocabulary
}{
	{"directed isdirected", true, []vocabulary{{forward: trueWords, both: falseWords}}},
	{"undirected", true, []vocabulary{{forward: "_ " + falseWords, both: trueWords}}},
	{"type", true, []vocabulary{{forward: "directed", both: "undirected mutual"}}}, // Gephi
	// N alone may mean "closed", as it does in ArcGIS beside FT and TF.
	{"oneway *oneway* *1way* einbahn* sensunique", false, []vocabulary{onewayWords, letterWords, {"y", "", "_ n", "y"}}},
	{"*twoway* bidirectional bidirected bidir", false, []vocabulary{{forward: falseWords + " n", both: trueWords + " y"}}},
	{"dirflag", false, []vocabulary{{forward: "1", backward: "-1", both: "_ 0"}}},               // GMNS
	{"arrows", false, []vocabulary{{forward: "to", backward: "from", both: "_ tofrom fromto"}}}, // vis.js
	{"trafdir", false, []vocabulary{plainWords, {forward: "w", backward: "a", both: "_ t"}}},    // New York
	{"dir* *dir *direction* *directio trafficdi* *flow *richtung* *richting sens senso sentido*", false, []vocabulary{
		plainWords, letterWords, {"1", "-1", "_ 0", "-1"},
	}},
}

// word reduces a value to what is compared. It keeps a minus, and takes 1.0 for 1.
func word(value string) string {
	value = strings.TrimSuffix(strings.TrimSpace(value), ".0")
	switch key := sheet.Key(value); {
	case value == "":
		return "_"
	case key == "":
		return value
	case value[0] == '-':
		return "-" + key
	default:
		return key
	}
}

func (v vocabulary) direction(value string) graph.Direction {
	value = word(value)
	for i, words := range []string{v.forward, v.backward, v.both} {
		if slices.Contains(strings.Fields(words), value) {
			return []graph.Direction{graph.Forward, graph.Backward, graph.Both}[i]
		}
	}
	return 0
}

// Oneway returns what a value of a road layer's oneway means, or 0.
func Oneway(value string) graph.Direction {
	return onewayWords.direction(value) | letterWords.direction(value)
}

// Compass is a field that tells directions. The zero value is none.
type Compass struct {
	Field string
	// OfEdge means that the field says what kind of edge a row is, such as "directed", and nothing about a street.
	OfEdge bool
	// Meanings has each of the field's values that is understood.
	Meanings map[string]graph.Direction
}

// Doubt is a field that looks like a direction, with its first value that is not understood.
type Doubt struct{ Field, Value string }

func (d Doubt) String() string {
	return fmt.Sprintf("the field %q looks like a direction, but its value %q is not understood", d.Field, d.Value)
}

// mostValues is more than any field of directions has, in all its letter cases.
const mostValues = 24

// Direction finds the best field whose values all tell a direction, and the doubts about those that rank above it.
// Failing that, it takes a field for its values FT and TF alone, or one that is empty.
func (n Names) Direction(values func(name string) iter.Seq[string]) (found Compass, doubts []Doubt) {
	seen := map[string]bool{}
	for _, scheme := range schemes {
		for _, name := range n.matching(scheme.keys) {
			if seen[name] {
				continue
			}
			seen[name] = true
			distinct := distinctValues(values(name))
			meanings, unknown := understand(scheme.vocabularies, distinct)
			c := Compass{name, scheme.ofEdge, meanings}
			switch empty := !slices.ContainsFunc(distinct, func(value string) bool { return value != "" }); {
			case unknown == nil && !empty:
				return c, doubts
			case unknown == nil && found.Field == "" && (scheme.ofEdge || sheet.Key(name) == "oneway"):
				found = c
			case unknown != nil && looksLikeDirection(name, distinct, meanings):
				doubts = append(doubts, Doubt{name, unknown[0]})
				c.Meanings = unmistakable(distinct)
				if len(c.Meanings) > 0 && len(found.Meanings) <= 1 {
					found = c
				}
			}
		}
	}
	return found, doubts
}

func (n Names) matching(keys string) (names []string) {
	for pattern := range strings.FieldsSeq(keys) {
		core := strings.Trim(pattern, "*")
		for _, name := range n.list {
			before, after, found := strings.Cut(sheet.Key(name), core)
			// A name such as oneway:bicycle is about some travellers only.
			if found && (before == "" || pattern[0] == '*') && (after == "" || strings.HasSuffix(pattern, "*")) && !strings.Contains(name, ":") {
				names = append(names, name)
			}
		}
	}
	return names
}

func distinctValues(values iter.Seq[string]) (distinct []string) {
	for value := range values {
		if !slices.Contains(distinct, value) {
			distinct = append(distinct, value)
		}
		if len(distinct) > mostValues {
			break
		}
	}
	return distinct
}

// understand tries each vocabulary. If none has all the values, it returns what the first makes of them.
func understand(vocabularies []vocabulary, values []string) (meanings map[string]graph.Direction, unknown []string) {
	for _, v := range slices.Concat(vocabularies, vocabularies[:1]) {
		meanings, unknown = map[string]graph.Direction{}, nil
		for _, value := range values {
			if direction := v.direction(value); direction != 0 {
				meanings[value] = direction
			} else {
				unknown = append(unknown, value)
			}
		}
		if unknown == nil && (v.needs == "" || slices.ContainsFunc(values, func(value string) bool { return word(value) == v.needs })) {
			break
		}
	}
	return meanings, unknown
}

// looksLikeDirection passes over kinds of road, measurements, and the points of the compass in an address.
func looksLikeDirection(name string, values []string, meanings map[string]graph.Direction) bool {
	const points = " _ n s e w ne nw se sw north south east west northeast northwest southeast southwest nb sb eb wb "
	switch key := sheet.Key(name); {
	case strings.Contains(key, "way") || strings.HasSuffix(key, "directed"):
		return true
	case key == "type":
		return len(meanings) > 0
	}
	return len(values) <= mostValues/2 && slices.ContainsFunc(values, func(value string) bool { return !strings.Contains(points, " "+word(value)+" ") })
}

func unmistakable(values []string) map[string]graph.Direction {
	meanings := map[string]graph.Direction{}
	for _, value := range values {
		if direction := (vocabulary{forward: "ft", backward: "tf"}).direction(value); direction != 0 {
			meanings[value] = direction
		}
	}
	return meanings
}

// ListsEachDirection reports whether a table has a row for each direction of a two-way street, as OSMnx's
// directed ones do. Its oneway then only describes the street. Row returns a row's ends, and whether it says two-way.
func ListsEachDirection[End comparable](n Names, rows int, row func(i int) (ends [2]End, twoWay bool)) bool {
	if n.Find("key", "reversed", "osmid") == "" && (n.Find("u") == "" || n.Find("v") == "") {
		return false
	}
	twoWays := map[[2]End]bool{}
	for i := range rows {
		if ends, twoWay := row(i); twoWay && ends[0] != ends[1] {
			twoWays[ends] = true
		}
	}
	paired := 0
	for ends := range twoWays {
		if twoWays[[2]End{ends[1], ends[0]}] {
			paired++
		}
	}
	// Two different streets may join the same nodes, so a few pairs say nothing.
	return 3*paired > 2*len(twoWays)
}
