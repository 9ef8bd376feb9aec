package tourfile

import (
	"fmt"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

const kmlHead = `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
<Document>
  <name>%s</name>
  <Style id="leg"><LineStyle><color>ffd06020</color><width>4</width></LineStyle></Style>
`

// writeKML writes a folder of stops and one of legs, with their columns as typed data.
func writeKML(t *tour) (*formats.Written, error) {
	// GIS programs give these names to a placemark's own elements.
	stops, legs := t.stops("name", "description"), t.legs()
	out := appendKMLSchema(appendKMLSchema(fmt.Appendf(nil, kmlHead, xmltext.Escape(t.Name)), stops), legs)
	digits := max(2, len(strconv.Itoa(stops.rows())))
	out = t.appendKMLFolder(out, stops, func(row int) string { return fmt.Sprintf("%0*d %s", digits, row+1, t.Tour.Stops[row].ID) })
	out = t.appendKMLFolder(out, legs, func(row int) string { return t.Legs[row].From.ID + " to " + t.Legs[row].To.ID })
	return &formats.Written{Data: append(out, "</Document>\n</kml>\n"...)}, nil
}

func appendKMLSchema(out []byte, tb *table) []byte {
	types := map[graph.Type]string{graph.String: "string", graph.Int: "int", graph.Float: "double", graph.Bool: "bool", graph.JSON: "string"}
	out = fmt.Appendf(out, "  <Schema name=\"%s\" id=\"%[1]s\">\n", tb.name)
	for _, c := range tb.filled() {
		out = fmt.Appendf(out, "    <SimpleField name=\"%s\" type=\"%s\"/>\n", xmltext.Escape(c.Name), types[c.Type])
	}
	return append(out, "  </Schema>\n"...)
}

func (t *tour) appendKMLFolder(out []byte, tb *table, name func(row int) string) []byte {
	out = fmt.Appendf(out, "  <Folder>\n    <name>%s</name>\n", tb.name)
	columns := tb.filled()
	for row, shape := range tb.shapes {
		out = fmt.Appendf(out, "    <Placemark>\n      <name>%s</name>\n", xmltext.Escape(name(row)))
		geometry := "      <Point><coordinates>%s</coordinates></Point>\n"
		if tb.name == "legs" {
			out = append(out, "      <styleUrl>#leg</styleUrl>\n"...)
			geometry = "      <LineString><tessellate>1</tessellate><coordinates>%s</coordinates></LineString>\n"
			if len(shape) == 1 { // Two stops at one place still need a line of two points.
				shape = []graph.Point{shape[0], shape[0]}
			}
		}
		out = fmt.Appendf(out, "      <ExtendedData><SchemaData schemaUrl=\"#%s\">", tb.name)
		for _, c := range columns {
			if value, ok := c.Get(row); ok {
				out = fmt.Appendf(out, `<SimpleData name="%s">%s</SimpleData>`, xmltext.Escape(c.Name), xmltext.Escape(value))
			}
		}
		out = append(out, "</SchemaData></ExtendedData>\n"...)
		out = append(fmt.Appendf(out, geometry, t.kmlCoordinates(shape)), "    </Placemark>\n"...)
	}
	return append(out, "  </Folder>\n"...)
}

func (t *tour) kmlCoordinates(shape []graph.Point) (text []byte) {
	for i, p := range shape {
		if i > 0 {
			text = append(text, ' ')
		}
		p = t.WGS84(p)
		text = append(text, coordinate(p.X)+","+coordinate(p.Y)...)
	}
	return text
}
