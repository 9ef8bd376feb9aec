// Package fields is the one table of what the fields of edges and road layers
// are called, and what their values mean. A new spelling is a new row here.
// Names are compared by their letters and digits alone, in lower case.
package fields

import (
	"iter"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// sides are the words for an edge's two ends, best first.
var sides = [][2]string{
	{"source", "target"}, {"from", "to"}, {"u", "v"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"},
	{"origin", "destination"}, {"tail", "head"}, {"node1", "node2"}, {"start", "end"},
	{"orig", "dest"}, {"begin", "end"}, {"beg", "end"}, {"init", "term"}, {"frm", "to"}, {"fr", "to"}, {"von", "nach"},
	{"f", "t"}, {"a", "b"}, {"i", "j"}, {"ref", "nref"},
}

// soleSides is how many of sides name an end with no word beside them.
const soleSides = 10

// The words that stand before or after a side, best first. Some are what a Shapefile's ten letters leave.
var (
	nodeWords = []string{
		"id", "node", "nodeid", "nodei", "nodeno", "nodenr", "nodecnn", "vertex", "vertexid", "junction", "junctionid", "jnctid", "jct", "jctid",
		"intersection", "intersectionid", "int", "intid", "inid", "tnid", "jteid", "knoten",
	}
	levelWords = []string{
		"zlev", "zlevel", "zleve", "zlvl", "elev", "zelev", "elevation", "level", "lev", "lvl", "nodelevel", "gradeseparation", "gradese", "grade", "layer", "z",
	}
)

// LineLevels name a whole line's level.
var LineLevels = []string{"layer", "zlevel", "zlev", "zlvl"}

// reverseForms turn the name of a cost, for which % stands, into that of the cost for the way back.
var reverseForms = []string{
	"reverse%", "%reverse", "r%", "%r", "rev%", "%rev", "reversed%", "%reversed", "back%", "%back", "backward%", "%backward", "%bwd", "%bw",
	"%tf", "%ba", "return%", "%return", "opposite%", "%opposite", "inverse%", "%inv",
}

// ways are the words by which a pair of costs, such as FT_Minutes and TF_Minutes, tells its directions apart.
var ways = [][2]string{{"ft", "tf"}, {"ab", "ba"}, {"forward", "backward"}, {"forward", "reverse"}, {"fwd", "bwd"}, {"fwd", "rev"}, {"fw", "bw"}}

// Names are those of one table's fields.
type Names struct {
	list  []string
	byKey map[string]string
}

// NewNames indexes a table's names. Of two that are alike, the first counts.
func NewNames(list []string) Names {
	n := Names{list, make(map[string]string, len(list))}
	for _, name := range slices.Backward(list) {
		n.byKey[sheet.Key(name)] = name
	}
	delete(n.byKey, "")
	return n
}

// Find returns the table's spelling of the first of these names that it has, or "".
func (n Names) Find(keys ...string) string {
	for _, key := range keys {
		if name := n.byKey[key]; name != "" {
			return name
		}
	}
	return ""
}

// Ends lists the pairs of fields that may hold the ids of an edge's source and target, best first.
func (n Names) Ends() (pairs [][2]string) {
	for _, side := range sides[:soleSides] {
		if pair := [2]string{n.Find(side[0]), n.Find(side[1])}; pair[0] != "" && pair[1] != "" {
			pairs = append(pairs, pair)
		}
	}
	return append(pairs, n.pairs(nodeWords)...)
}

// EndLevels lists the pairs of fields that may hold the levels of a line's two ends, best first.
func (n Names) EndLevels() [][2]string { return n.pairs(levelWords) }

func (n Names) pairs(words []string) (pairs [][2]string) {
	add := func(side [2]string, first, second string) {
		pair := [2]string{n.Find(side[0]+first, first+side[0]), n.Find(side[1]+second, second+side[1])}
		if pair[0] != "" && pair[1] != "" && pair[0] != pair[1] && !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	for _, word := range words {
		for _, side := range sides {
			add(side, word, word)
		}
	}
	// A Shapefile cuts the longer name shorter, as in from_node_ and to_node_id.
	for _, side := range sides {
		for _, first := range words {
			if len(n.Find(side[0]+first)) != shapefileLetters {
				continue
			}
			for _, second := range words {
				if strings.HasPrefix(second, first) {
					add(side, first, second)
				}
			}
		}
	}
	return pairs
}

// shapefileLetters is how much of a name a Shapefile keeps.
const shapefileLetters = 10

// Reverse returns the field that holds this cost for the way back, or "".
func (n Names) Reverse(cost string) string {
	key := sheet.Key(cost)
	if key == "" {
		return ""
	}
	var keys []string
	for _, form := range reverseForms {
		keys = append(keys, strings.Replace(form, "%", key, 1))
	}
	for _, way := range ways {
		if rest, found := strings.CutPrefix(key, way[0]); found {
			keys = append(keys, way[1]+rest)
		}
		if rest, found := strings.CutSuffix(key, way[0]); found {
			keys = append(keys, rest+way[1])
		}
	}
	// Only the first of the names that are cut alike keeps its letters, and that is seldom cost_s.
	if whole := "reverse_" + strings.ToLower(cost); len(whole) > shapefileLetters && !strings.Contains(cost, "_") {
		keys = append(keys, sheet.Key(whole[:shapefileLetters]))
	}
	return n.Find(keys...)
}

// WholeIDs returns what undoes pandas' spelling of the id 1 as 1.0. It changes nothing unless all the ids are whole numbers, in both spellings.
func WholeIDs(ids iter.Seq[string]) func(id string) string {
	trim := func(id string) string {
		if whole, fraction, found := strings.Cut(id, "."); found && strings.Trim(fraction, "0") == "" {
			return whole
		}
		return strings.TrimSuffix(id, ",0")
	}
	plain, whole := false, true
	for id := range ids {
		number := trim(id)
		plain, whole = plain || number == id, whole && strings.Trim(number, "-0123456789") == ""
		if !whole {
			break
		}
	}
	if plain && whole {
		return trim
	}
	return func(id string) string { return id }
}

// LooksLikeLevel reports whether a name suggests how high a line lies at a crossing.
func LooksLikeLevel(name string) bool {
	key := sheet.Key(name)
	for _, part := range []string{"zlev", "zlvl", "zelev", "gradesep", "niveau", "ebene", "nivel"} {
		if strings.Contains(key, part) {
			return true
		}
	}
	for _, word := range []string{"level", "lvl", "elev"} {
		if strings.HasPrefix(key, word) || strings.HasSuffix(key, word) {
			return true
		}
	}
	return false
}
