// Package stoplist reads lists of stops as people save them: CSV or TSV in any
// common dialect and encoding, one node id a line, GeoJSON points, or GPX.
package stoplist

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/foreign"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Stop is one entry of a list: a node of the graph, or a position.
type Stop struct {
	// ID is never empty. Two stops share one only if they name the same place.
	ID string
	// Node is a node's id, when At is nil.
	Node string
	At   *graph.Point
	// Fields are the entry's other columns.
	Fields []graph.Field
	// Line is where the entry stands in the file.
	Line int
}

// List is a stop list that was read.
type List struct {
	// Stops keep the file's order and its repeats. There is at least one.
	Stops []Stop
	// Degrees means that the file calls its positions longitude and latitude.
	// Otherwise they are in the graph's own coordinates.
	Degrees bool
	// CRS is a GeoJSON file's name for its coordinate system, if it gives one.
	CRS      string
	Warnings []string
}

// idKeys name the column or property that identifies a stop, best first.
var idKeys = []string{"id", "stopid", "name", "stopname"}

// Read recognises the kind of list by its content.
func Read(src formats.Source) (*List, error) {
	if advice := foreign.Advice(src.Data); advice != "" {
		return nil, fault.At(src.Name, 0, "%s", advice)
	}
	if len(src.Data) > limits.StopListBytes {
		return nil, fault.At(src.Name, 0, "a stop list may have %d MiB, which is the limit; check that this is the right file", limits.StopListBytes>>20)
	}
	warnings := text.Warnings(src)
	var err error
	if src.Data, err = text.Read(src); err != nil {
		return nil, err
	}
	if at := bytes.IndexByte(src.Data, 0); at >= 0 {
		return nil, src.Errorf(at, "a zero byte stands here, so this is not text; save the stops as CSV, GeoJSON or GPX")
	}
	src.Data = withoutFence(src.Data)
	list, err := readerFor(src.Data)(src)
	switch {
	case err != nil:
		return nil, err
	case len(list.Stops) == 0:
		return nil, fault.At(src.Name, 0, "the file lists no stops")
	}
	if err := list.checkPositions(src.Name); err != nil {
		return nil, err
	}
	list.Warnings = append(warnings, list.Warnings...)
	list.AssignIDs()
	return list, nil
}

// withoutFence drops the code fence of text that was copied from a chat or a README. Lines keep their numbers.
func withoutFence(data []byte) []byte {
	fence := []byte("```")
	inner, closed := bytes.CutSuffix(bytes.TrimRight(data, " \t\r\n"), fence)
	if firstEnd := bytes.IndexAny(inner, "\r\n"); closed && firstEnd >= 0 && bytes.HasPrefix(inner, fence) {
		return inner[firstEnd:]
	}
	return data
}

func readerFor(data []byte) func(formats.Source) (*List, error) {
	switch data = bytes.TrimSpace(data); {
	case bytes.HasPrefix(data, []byte("{")):
		return readGeoJSON
	case bytes.HasPrefix(data, []byte("<")):
		return readGPX
	}
	return readTable
}

const tooManyStops = "the list has more than %d stops, which is the limit; split it"

// keep appends until the list is one past the limit, which is enough to refuse it.
func keep[T any](list []T, item T) []T {
	if len(list) > limits.Stops {
		return list
	}
	return append(list, item)
}

// add appends a stop, unless the list is full.
func (l *List) add(file string, stop Stop) error {
	if len(l.Stops) == limits.Stops {
		return fault.At(file, stop.Line, tooManyStops, limits.Stops)
	}
	l.Stops = append(l.Stops, stop)
	return nil
}

func (l *List) checkPositions(file string) error {
	for _, s := range l.Stops {
		if !l.Degrees || s.At == nil || geo.OnEarth(*s.At) {
			continue
		}
		advice := "give degrees, or call the columns x and y for a projected map"
		if geo.OnEarth(graph.Point{X: s.At.Y, Y: s.At.X}) {
			advice = "lat and lon may be swapped, or this may be a row of totals"
		}
		return fault.At(file, s.Line, "latitude %v with longitude %v is no place on Earth; %s", s.At.Y, s.At.X, advice)
	}
	return nil
}

// entry is a stop's id and place.
type entry struct {
	id, node string
	at       graph.Point
}

// AssignIDs names the stops that have no id, and tells apart those that share one but not their place.
// Read has done so; it is for a list that is built in memory.
func (l *List) AssignIDs() {
	inFile := map[string]bool{}
	for i := range l.Stops {
		s := &l.Stops[i]
		if s.ID == "" {
			s.ID = s.Node
		}
		if s.ID == "" {
			s.ID = "stop-" + strconv.Itoa(i+1)
		}
		inFile[s.ID] = true
	}
	assigned, places := map[entry]string{}, map[string]int{}
	var renamed []string
	for i, s := range l.Stops {
		key := entry{id: s.ID, node: s.Node}
		if s.At != nil {
			key.at = *s.At
		}
		if assigned[key] == "" {
			id := s.ID
			for places[s.ID]++; places[s.ID] > 1; places[s.ID]++ {
				if id = fmt.Sprintf("%s (%d)", s.ID, places[s.ID]); !inFile[id] {
					renamed = append(renamed, id)
					break
				}
			}
			assigned[key] = id
		}
		l.Stops[i].ID = assigned[key]
	}
	if len(renamed) > 0 {
		l.Warnings = append(l.Warnings, fmt.Sprintf("stops that share an id but not a place are all visited; %d got a new id, such as %q", len(renamed), renamed[0]))
	}
}

// takeField removes and returns the first value that one of these keys names.
func (s *Stop) takeField(keys ...string) string {
	for _, key := range keys {
		i := slices.IndexFunc(s.Fields, func(f graph.Field) bool { return f.Value != "" && sheet.Key(f.Name) == key })
		if i >= 0 {
			value := s.Fields[i].Value
			s.Fields = slices.Delete(s.Fields, i, i+1)
			return value
		}
	}
	return ""
}

// lineCounter gives the lines of offsets that only grow, in one pass over the data.
type lineCounter struct {
	data           []byte
	offset, breaks int
}

func (c *lineCounter) at(offset int) int {
	c.breaks += text.LineBreaks(c.data[c.offset:offset])
	c.offset = offset
	return c.breaks + 1
}
