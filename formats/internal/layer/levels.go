package layer

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
)

// ground is the level of a line that names none.
const ground = "0"

// asLevel spells a level in one way. It returns "" for a name, a height or a year.
func asLevel(text string) string {
	const highest = 20
	if len(text) == 1 && text[0] <= '9' && text[0] >= '0' || text == "" {
		return text
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil && number == math.Trunc(number) && math.Abs(number) <= highest {
		return strconv.Itoa(int(number))
	}
	return ""
}

// asEndLevel also takes a letter, as New York's streets have.
func asEndLevel(text string) string {
	if len(text) == 1 {
		return strings.ToUpper(text)
	}
	return asLevel(text)
}

// values yields a field's text on each road.
func (n *Network) values(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, r := range n.roads {
			if !yield(r.Fields.Text(name)) {
				return
			}
		}
	}
}

func (n *Network) holdsLevels(name string) bool {
	for value := range n.values(name) {
		if value != "" && asEndLevel(value) == "" {
			return false
		}
	}
	return true
}

func (n *Network) chooseLevels() error {
	if n.byIDs() {
		return nil
	}
	var endFields [2]string
	for _, pair := range n.names.EndLevels() {
		if endFields[0] == "" && n.holdsLevels(pair[0]) && n.holdsLevels(pair[1]) {
			endFields = pair
		}
	}
	lineField := cmp.Or(n.names.Find(fields.LineLevels[1:]...), fields.LineLevels[0])
	// Merging layers in QGIS adds each one's name and path.
	merged := lineField == fields.LineLevels[0] && n.names.Find("path") != "" && n.names.Find(highwayKey) == ""
	for _, r := range n.roads {
		if n.earlier {
			r.level = cmp.Or(tag(r.Feature, fields.LineLevels[0]), ground)
			continue
		}
		if !merged {
			r.level = asLevel(tag(r.Feature, lineField))
		}
		if endFields[0] != "" {
			r.endLevels = [2]string{asEndLevel(r.Fields.Text(endFields[0])), asEndLevel(r.Fields.Text(endFields[1]))}
		}
		if r.endLevels[0] == r.endLevels[1] {
			r.level = cmp.Or(r.level, r.endLevels[0])
		}
		r.level = cmp.Or(r.level, ground)
	}
	if endFields[0] == "" && !n.hasTags() {
		n.doubtLevels(lineField)
	}
	return nil
}

// doubtLevels warns of the fields that look like levels and differ between lines, but are not read.
func (n *Network) doubtLevels(lineField string) {
	doubtful := slices.DeleteFunc(slices.Clone(n.Names), func(name string) bool { return !fields.LooksLikeLevel(name) })
	for _, pair := range n.names.EndLevels() {
		doubtful = append(doubtful, pair[:]...)
	}
	slices.Sort(doubtful)
	doubtful = slices.DeleteFunc(slices.Compact(doubtful), func(name string) bool {
		first := n.roads[0].Fields.Text(name)
		differs := slices.ContainsFunc(n.roads, func(r *road) bool { return r.Fields.Text(name) != first })
		return !differs || name == lineField && n.holdsLevels(name)
	})
	if len(doubtful) > 0 {
		n.warnf("fields that look like levels are not understood, so lines join wherever they share a vertex: %s; "+
			"give a line's level as a whole number in layer, or those of its ends in f_zlev and t_zlev", strings.Join(doubtful, ", "))
	}
}

// levelAt returns the level of a road's vertex, and whether the layer tells it. An end of unknown level may join any line.
func (r *road) levelAt(part, i int) (level string, told bool) {
	switch last := len(r.parts[part]) - 1; {
	case i == 0 && part == 0:
		level = r.endLevels[0]
	case i == last && part == len(r.parts)-1:
		level = r.endLevels[1]
	case i > 0 && i < last:
		level = r.level
	}
	return cmp.Or(level, r.level), level != ""
}
