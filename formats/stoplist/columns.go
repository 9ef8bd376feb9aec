package stoplist

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/position"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// meaning is what a column says about a stop, spelled as in Options.Columns.
type meaning string

const (
	id     meaning = "id"
	node   meaning = "node"
	lat    meaning = "lat"
	lon    meaning = "lon"
	x      meaning = "x"
	y      meaning = "y"
	latLon meaning = "latlon"
	lonLat meaning = "lonlat"
	// wkt is a position that explains itself: well-known text, or a pair with the letters of its hemispheres.
	wkt meaning = "wkt"
)

// clockMeanings stay among a stop's fields, under these names, for a tour that has a clock.
var clockMeanings = []meaning{"service", "earliest", "latest"}

// spellings name the columns that need no Options.Columns. Keys are whole names as sheet.Key gives
// them, best first. Words may stand among others, as in "Latitude (WGS84)".
var spellings = map[meaning]struct{ keys, words []string }{
	id:     {keys: []string{"id", "stopid", "name", "stopname"}},
	node:   {keys: []string{"node", "nodeid"}},
	lat:    {[]string{"lat", "latitude", "stoplat", "latitudedeg"}, []string{"lat", "latitude"}},
	lon:    {[]string{"lon", "lng", "long", "longitude", "stoplon", "longitudedeg"}, []string{"lon", "lng", "long", "longitude"}},
	x:      {[]string{"x", "easting", "xcoord", "pointx"}, []string{"x", "easting", "eastings"}},
	y:      {[]string{"y", "northing", "ycoord", "pointy"}, []string{"y", "northing", "northings"}},
	latLon: {words: []string{"latlon", "latlng", "latlong"}},
	lonLat: {words: []string{"lonlat", "lnglat", "longlat"}},
	wkt:    {keys: []string{"wkt", "wktgeom", "geometry"}},
}

const headerAdvice = "name the columns lat and lon (or x and y), or node, or say which they are with Options.Columns"

// choice holds the names that the user gave to meanings.
type choice map[meaning]string

func choiceOf(named map[string]string) (choice, error) {
	known := append(slices.Sorted(maps.Keys(spellings)), clockMeanings...)
	chosen := choice{}
	for _, word := range slices.Sorted(maps.Keys(named)) {
		m, ok := meaningOf(word, known)
		if !ok {
			return nil, fault.New(fault.ErrUsage, "Options.Columns: a column cannot mean %q; the meanings are %s", word, strings.Trim(fmt.Sprint(known), "[]"))
		}
		chosen[m] = named[word]
	}
	return chosen, nil
}

func meaningOf(word string, known []meaning) (meaning, bool) {
	key := sheet.Key(word)
	for _, m := range known {
		if key == string(m) || slices.Contains(spellings[m].keys, key) || slices.Contains(spellings[m].words, key) {
			return m, true
		}
	}
	return "", false
}

// givesPlace reports whether the user named a column for the stops' places.
func (c choice) givesPlace() bool {
	return c[node]+c[lat]+c[lon]+c[x]+c[y]+c[latLon]+c[lonLat]+c[wkt] != ""
}

// heading is a table's header, with a value of each column where that has one.
type heading struct{ names, samples sheet.Row }

// columns says where a table keeps each part of a stop; -1 is nowhere.
type columns struct {
	node int
	// first and second are x and y, or lon and lat. If they are the same column, it holds both, in the way of kind.
	first, second int
	kind          meaning
	// degrees says that the names speak of latitude and longitude.
	degrees bool
}

func (c columns) hasPosition() bool { return c.first >= 0 && c.second >= 0 }

// named finds the column that the user means, or -1.
func (h heading) named(name string) int {
	exact := slices.IndexFunc(h.names.Cells, func(c sheet.Cell) bool { return c.Text == name })
	if exact >= 0 || sheet.Key(name) == "" {
		return exact
	}
	return h.names.Column(sheet.Key(name))
}

// missing returns a name that the user gave and the header lacks, or "".
func (h heading) missing(chosen choice) string {
	for _, m := range slices.Sorted(maps.Keys(chosen)) {
		if h.named(chosen[m]) < 0 {
			return chosen[m]
		}
	}
	return ""
}

// exact finds the column of the first of these meanings that the user named, or else that a whole name has.
func (h heading) exact(chosen choice, meanings ...meaning) (int, meaning) {
	for _, m := range meanings {
		if chosen[m] != "" {
			return h.named(chosen[m]), m
		}
	}
	for _, m := range meanings {
		if column := h.names.Column(spellings[m].keys...); column >= 0 {
			return column, m
		}
	}
	return -1, ""
}

// columns gives the columns their meaning: by the user's choice, by their whole names, and
// last by a word in their names or by their content. Its error says that two could serve.
func (h heading) columns(chosen choice) (columns, error) {
	c := columns{node: -1}
	if chosen[node] != "" || !chosen.givesPlace() {
		c.node, _ = h.exact(chosen, node)
	}
	for _, m := range []meaning{latLon, lonLat, wkt} {
		if chosen[m] != "" {
			return c.inOneColumn(h.named(chosen[m]), m), nil
		}
	}
	var east, north meaning
	c.first, east = h.exact(chosen, lon, x)
	c.second, north = h.exact(chosen, lat, y)
	c.degrees = east == lon && north == lat
	if c.hasPosition() && c.first == c.second {
		return c, fmt.Errorf("column %q cannot be both coordinates; if it holds both, call it latlon or lonlat in Options.Columns", h.names.Text(c.first))
	}
	if c.hasPosition() || c.node >= 0 {
		return c, nil
	}
	return h.loosely(c)
}

func (c columns) inOneColumn(column int, kind meaning) columns {
	c.first, c.second, c.kind, c.degrees = column, column, kind, kind != wkt
	return c
}

// loosely completes the columns for a header whose whole names give no place.
func (h heading) loosely(c columns) (columns, error) {
	if column := h.names.Column(spellings[wkt].keys...); column >= 0 && c.first < 0 && c.second < 0 {
		return c.inOneColumn(column, wkt), nil
	}
	// A search for the header tries many rows, so it looks at no more columns than a real list has.
	const mostColumns = 256
	found := map[meaning][]int{}
	for column := range min(len(h.names.Cells), mostColumns) {
		m := looseMeaning(h.names.Text(column), h.samples.Text(column))
		found[m] = append(found[m], column)
	}
	for _, pair := range [][2]meaning{{lon, lat}, {latLon, latLon}, {lonLat, lonLat}, {wkt, wkt}, {x, y}} {
		firsts, seconds := found[pair[0]], found[pair[1]]
		if pair[0] != pair[1] && c.first >= 0 {
			firsts = []int{c.first}
		}
		if pair[0] != pair[1] && c.second >= 0 {
			seconds = []int{c.second}
		}
		if len(firsts) == 0 || len(seconds) == 0 {
			continue
		}
		c.first, c.second, c.degrees = firsts[0], seconds[0], pair[0] == lon
		if pair[0] == pair[1] {
			c = c.inOneColumn(c.first, pair[0])
		}
		for i, rivals := range [][]int{firsts, seconds} {
			if len(rivals) > 1 {
				return c, fmt.Errorf("both %q and %q could give the stops' %s; choose with Options.Columns", h.names.Text(rivals[0]), h.names.Text(rivals[1]), pair[i])
			}
		}
		break
	}
	return c, nil
}

// looseMeaning goes by the words of a name, if a value of the column bears them out, or by that value alone.
func looseMeaning(name, sample string) meaning {
	var said []meaning
	for _, word := range words(name) {
		for m, spelled := range spellings {
			if slices.Contains(spelled.words, word) && !slices.Contains(said, m) {
				said = append(said, m)
			}
		}
	}
	isPair := func() bool {
		_, err := position.Pair(sample, position.Latitude)
		return err == nil
	}
	latAt, lonAt := slices.Index(said, lat), slices.Index(said, lon)
	switch {
	case sample == "" || explainsItself(name): // which is a row of values
		return ""
	case (slices.Contains(said, latLon) || latAt >= 0 && lonAt > latAt) && isPair():
		return latLon
	case (slices.Contains(said, lonLat) || lonAt >= 0 && latAt > lonAt || slices.Equal(said, []meaning{x, y})) && isPair():
		return lonLat
	case explainsItself(sample):
		return wkt
	case len(said) == 0 || latAt >= 0 && lonAt >= 0 || !isNumber(sample):
		return ""
	case latAt >= 0:
		return lat
	case lonAt >= 0:
		return lon
	case len(said) == 1 && (said[0] == x || said[0] == y):
		return said[0]
	}
	return ""
}

// isNumber allows for an angle, and for thousands marks.
func isNumber(value string) bool {
	_, err := position.Coordinate(value, position.Unknown)
	return err == nil || strings.ContainsAny(value, "0123456789") && strings.Trim(value, "0123456789.,' +-") == ""
}

// isPosition recognises a value that holds both coordinates.
func isPosition(value string) bool {
	_, err := position.Pair(value, position.Latitude)
	return err == nil || explainsItself(value)
}

func mayBePosition(value string) bool { return isNumber(value) || isPosition(value) }

// explainsItself recognises a value that is a position whatever its column is called.
func explainsItself(value string) bool {
	_, ok := readPosition(value)
	return ok
}

// words splits "GPSLatitude (WGS84)" into gps, latitude, wgs and 84.
func words(name string) []string {
	const longestName = 200
	if len(name) > longestName {
		return nil
	}
	var spaced []rune
	letters := []rune(" " + name + " ")
	for i := 1; i < len(letters)-1; i++ {
		before, r, after := letters[i-1], letters[i], letters[i+1]
		if !unicode.IsLetter(r) || !unicode.IsLetter(before) || unicode.IsUpper(r) && (unicode.IsLower(before) || unicode.IsLower(after)) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, []rune(sheet.Key(string(r)))...)
	}
	return strings.Fields(string(spaced))
}
