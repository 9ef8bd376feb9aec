package stoplist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
	"github.com/graphtsp/graphtsp/internal/syntax/position"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// reading is how the rows of one table become stops. It knows the fields by their names, and "" is none.
type reading struct {
	// ids name the stop, best first. If the user chose one, it comes even before a row's title.
	ids      []string
	idChosen bool
	node     string
	// first, second and kind are as in columns.
	first, second string
	kind          meaning
	// renamed gives the fields of the clock their usual names.
	renamed map[string]string
}

// reading decides what the fields mean, and tells the list what follows from that.
func (t *table) reading(chosen choice, list *List) (*reading, error) {
	h := t.heading()
	if name := h.missing(chosen); name != "" {
		return nil, h.lacks(name)
	}
	read := &reading{ids: h.ids(chosen), idChosen: chosen[id] != "", renamed: h.clockNames(chosen)}
	if !chosen.givesPlace() && slices.ContainsFunc(t.rows, func(r row) bool { return r.shape.Kind() != 0 }) {
		return read, nil
	}
	c, err := h.columns(chosen)
	switch {
	case err != nil:
		return nil, err
	case c.hasPosition():
		read.first, read.second, read.kind = h.names.Text(c.first), h.names.Text(c.second), c.kind
		list.CRS, list.Degrees = "", c.degrees
		if c.kind == wkt {
			sample, _ := readPosition(h.samples.Text(c.first))
			list.CRS, list.Degrees = sample.crs, sample.degrees
		}
	case c.node >= 0:
	case c.first >= 0 || c.second >= 0:
		return nil, fmt.Errorf("column %q is only half of a position; %s", h.names.Text(max(c.first, c.second)), headerAdvice)
	case h.hidesPosition():
		return nil, fmt.Errorf("the columns seem to hold coordinates, but their names do not say which is which; %s", headerAdvice)
	case t.headerLine > 0 && len(read.ids) > 0:
		read.node, read.ids = read.ids[0], nil
		if len(h.names.Cells) > 1 {
			list.Warnings = append(list.Warnings, t.name+" has no node, lat or lon column, so its ids are taken as node ids")
		}
		return read, nil
	}
	read.node = h.names.Text(c.node)
	if t.headerLine > 0 {
		read.ids = read.ids[:min(1, len(read.ids))]
	}
	return read, nil
}

func (read *reading) stop(r row) (Stop, feature.Shape, error) {
	stop := Stop{ID: r.title, Fields: r.fields, Line: r.line}
	stop.Node = stop.take(read.node)
	first := stop.take(read.first)
	second := stop.take(read.second)
	read.name(&stop, r)
	for i, f := range stop.Fields {
		stop.Fields[i].Name = cmp.Or(read.renamed[f.Name], f.Name)
	}
	var place feature.Shape
	var err error
	switch {
	case stop.Node != "":
	case read.first != "":
		place, err = read.place(first, second)
	case read.node != "":
		err = fmt.Errorf("this row has nothing in column %q; give a node id or remove the row", read.node)
	case r.shape.Kind() == 0:
		err = errors.New("this feature is not a point with two coordinates, nor an outline; give it a position, or remove it")
	default:
		place = r.shape
	}
	return stop, place, err
}

func (read *reading) name(stop *Stop, r row) {
	if read.idChosen && r.title != "" {
		stop.ID, stop.Fields = "", append(stop.Fields, graph.Field{Name: "name", Value: r.title})
	}
	for _, name := range read.ids {
		if stop.ID == "" {
			stop.ID = stop.take(name)
		}
	}
	stop.ID = cmp.Or(stop.ID, r.address)
}

func (read *reading) place(first, second string) (feature.Shape, error) {
	const advice = "give the stop's position, or remove the stop"
	var p graph.Point
	var err error
	switch read.kind {
	case wkt:
		place, ok := readPosition(first)
		if !ok {
			return place.Shape, fmt.Errorf("%s is %.40q, which is no point such as POINT (11.25 46.5) and no outline; %s", read.first, first, advice)
		}
		return place.Shape, nil
	case latLon:
		p, err = position.Pair(first, position.Latitude)
	case lonLat:
		p, err = position.Pair(first, position.Longitude)
	default:
		p.Y, err = position.Coordinate(second, position.Latitude)
		if err != nil {
			return feature.Shape{}, fmt.Errorf("%s is %.60q, which %w; %s", read.second, second, err, advice)
		}
		p.X, err = position.Coordinate(first, position.Longitude)
	}
	if err != nil {
		return feature.Shape{}, fmt.Errorf("%s is %.60q, which %w; %s", read.first, first, err, advice)
	}
	return pointAt(p), nil
}

// take removes a field and returns its value.
func (s *Stop) take(name string) string {
	i := slices.IndexFunc(s.Fields, func(f graph.Field) bool { return f.Name == name })
	if i < 0 || name == "" {
		return ""
	}
	value := s.Fields[i].Value
	s.Fields = slices.Delete(s.Fields, i, i+1)
	return strings.TrimSpace(value)
}

// ids returns the fields that can name a stop.
func (h heading) ids(chosen choice) (names []string) {
	if chosen[id] != "" {
		return []string{h.names.Text(h.named(chosen[id]))}
	}
	for _, key := range spellings[id].keys {
		for _, cell := range h.names.Cells {
			if sheet.Key(cell.Text) == key {
				names = append(names, cell.Text)
			}
		}
	}
	// A remark in brackets leaves the meaning as it is. Other words do not, as in "Driver name".
	for _, cell := range h.names.Cells {
		bare, _, bracketed := strings.Cut(strings.ReplaceAll(cell.Text, "[", "("), "(")
		if bracketed && slices.Contains(spellings[id].keys, sheet.Key(bare)) {
			names = append(names, cell.Text)
		}
	}
	const mostNames = 8 // since each is looked for in each row
	return names[:min(len(names), mostNames)]
}

// clockNames renames the columns that the user chose for the clock, and any that would pass for them.
func (h heading) clockNames(chosen choice) map[string]string {
	renamed := map[string]string{}
	for _, m := range clockMeanings {
		rival := h.names.Text(h.names.Column(string(m)))
		if chosen[m] != "" && rival != "" && renamed[rival] == "" {
			renamed[rival] = "other " + rival
		}
		if chosen[m] != "" {
			renamed[h.names.Text(h.named(chosen[m]))] = string(m)
		}
	}
	return renamed
}

func (h heading) lacks(name string) error {
	var names []string
	for _, cell := range h.names.Cells {
		names = append(names, cell.Text)
	}
	return fmt.Errorf("there is no column %q for Options.Columns; the columns are %s", name, quoted(names))
}

// hidesPosition keeps ids such as 1, 2, 3 from being taken for nodes when the stops have places of their own.
func (h heading) hidesPosition() bool {
	coordinates := 0
	for _, cell := range h.samples.Cells {
		coordinates += len(coordinate().FindAllString(dateOrTime().ReplaceAllString(cell.Text, ""), 2))
	}
	return coordinates >= 2
}

// dateOrTime matches those that would pass for a coordinate: 13.03.2026 and 08:30:00.000000.
var dateOrTime = pattern.Lazy(`\b\d\d?\.\d\d?\.\d{4}\b|\d:\d\d:\d\d[.,]0+\b`)

// coordinate matches an angle, or a number with more decimals than a price or a weight has.
var coordinate = pattern.Lazy(`\d[.,]\d{4,}|\d ?° ?\d`)
