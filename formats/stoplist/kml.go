package stoplist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

type kmlReader struct {
	*xmlReader
	// wanted is the folder that the user chose, if any, and folders are the names of all.
	wanted  string
	folders []string
	rows    []row
	// links name the files to which the document points, and which are never fetched.
	links []string
}

// kmz reads a KML file of an archive, or those that it links to there, as GDAL writes a layer each.
func (r request) kmz(src formats.Source, archive *unpack.Zip, first string) (*table, error) {
	k := &kmlReader{wanted: r.layer}
	var outside []string
	for queue, seen := []string{first}, map[string]bool{first: true}; len(queue) > 0; queue = queue[1:] {
		data, err := archive.Read(queue[0])
		if err != nil {
			return nil, err
		}
		if data == nil {
			outside = append(outside, queue[0])
			continue
		}
		part := formats.Source{Name: src.Name, Data: data, Encoding: src.Encoding}
		part.Data, err = text.Read(part)
		if err == nil {
			err = k.document(part)
		}
		if err != nil {
			return nil, err
		}
		for _, link := range k.links {
			if !seen[link] {
				queue, seen[link] = append(queue, link), true
			}
		}
		k.links = nil
	}
	k.links = outside
	return k.table(src.Name)
}

// kml takes the placemarks of all folders, or of the one that the user chose.
func (r request) kml(src formats.Source) (*table, error) {
	k := &kmlReader{wanted: r.layer}
	if err := k.document(src); err != nil {
		return nil, err
	}
	return k.table(src.Name)
}

func (k *kmlReader) document(src formats.Source) error {
	k.xmlReader = newXMLReader(src)
	if k.Child(0) {
		k.container(k.wanted == "")
	}
	return k.Finish()
}

func (k *kmlReader) table(name string) (*table, error) {
	t := &table{name: name, rows: k.rows, degrees: true}
	switch {
	case k.wanted != "" && !slices.ContainsFunc(k.folders, func(folder string) bool { return strings.EqualFold(folder, k.wanted) }):
		return nil, fault.At(name, 0, "has no folder %q; Options.Layer may name %s", k.wanted, quoted(k.folders))
	case len(k.links) > 0 && len(k.rows) == 0:
		return nil, fault.At(name, 0, "only links to a map elsewhere, which graphtsp does not fetch; export it again with its placemarks and without a network link")
	case len(k.links) > 0:
		t.warnings = append(t.warnings, name+": any stops behind its network links are left out: "+quoted(k.links))
	}
	return t, nil
}

func (k *kmlReader) container(chosen bool) {
	for depth := k.Depth(); k.Child(depth); {
		switch k.Name {
		case "name":
			name := k.value()
			k.folders, chosen = keep(k.folders, name), chosen || strings.EqualFold(name, k.wanted)
		case "Document", "Folder":
			k.container(chosen)
		case "NetworkLink", "Link", "Url":
			k.link()
		case "Placemark":
			if chosen {
				k.rows = keep(k.rows, k.placemark())
			}
		}
	}
}

func (k *kmlReader) link() {
	for depth := k.Depth(); k.Child(depth); {
		if k.Name == "href" {
			k.links = keep(k.links, k.value())
		} else {
			k.link()
		}
	}
}

func (k *kmlReader) placemark() row {
	mark := row{line: k.lines.at(k.Start)}
	for depth := k.Depth(); k.Child(depth); {
		switch name := k.Name; name {
		case "name":
			mark.title = k.value()
		case "description", "address", "phoneNumber":
			mark.fields = append(mark.fields, graph.Field{Name: name, Value: k.value()})
		case "ExtendedData":
			mark.fields = k.data(mark.fields)
		default:
			k.geometry(&mark.shape, "")
		}
	}
	return mark
}

// data appends the fields of ExtendedData, with or without a schema.
func (k *kmlReader) data(fields []graph.Field) []graph.Field {
	owner, _ := k.Attr("name")
	for depth := k.Depth(); k.Child(depth); {
		name, _ := k.Attr("name")
		if k.Name == "value" || k.Name == "SimpleData" {
			fields = append(fields, graph.Field{Name: cmp.Or(name, owner), Value: k.value()})
		} else {
			fields = k.data(fields)
		}
	}
	return fields
}

// geometry gathers the coordinates inside an element, whose parent is of this kind.
func (k *kmlReader) geometry(into *feature.Shape, kind string) {
	switch k.Name {
	case "coordinates":
		points := k.coordinates()
		switch {
		case len(points) == 0:
		case kind == "Point":
			into.Points = append(into.Points, points...)
		case kind == "LinearRing":
			into.AddPolygon([][]graph.Point{points})
		default:
			into.AddLine(feature.Flat(points))
		}
		return
	case "Track":
		into.Lines = append(into.Lines, nil)
	}
	kind = k.Name
	for depth := k.Depth(); k.Child(depth); {
		k.geometry(into, kind)
	}
}

// coordinates reads lon,lat or lon,lat,height between spaces. Google Earth lets spaces stand around the commas too.
func (k *kmlReader) coordinates() (points []graph.Point) {
	start := k.Start
	tuples := strings.NewReplacer(" , ", ",", ", ", ",", " ,", ",").Replace(strings.Join(strings.Fields(k.value()), " "))
	for tuple := range strings.FieldsSeq(tuples) {
		numbers := append(strings.Split(tuple, ","), "")
		east, okX := numeral.Parse(numbers[0])
		north, okY := numeral.Parse(numbers[1])
		if !okX || !okY || len(numbers) > 4 {
			k.Failf(start, "the coordinates %.60q are not a longitude and a latitude such as 11.25,46.5; correct them", tuple)
			return nil
		}
		points = append(points, graph.Point{X: east, Y: north})
	}
	return points
}

func (k *kmlReader) value() string {
	value, _ := k.Text()
	return strings.TrimSpace(value)
}
