// Package csvlayer reads a table that has a column of geometries in well-known text, as QGIS, GDAL and PostGIS export a layer.
package csvlayer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// shapeNames are the usual names of the column of geometries, best first, spelled as sheet.Key gives them.
var shapeNames = []string{
	"wkt", "geometry", "geom", "thegeom", "wktgeom", "geomwkt", "wktgeometry", "geometrywkt", "wkbgeometry", "geomway", "stastext", "shapewkt", "shape", "way", "line",
}

// IsHeader reports whether a row names a column of geometries as is usual.
func IsHeader(row sheet.Row) bool { return row.Column(shapeNames...) >= 0 }

// isAnyHeader accepts the first row that has several cells, for a table whose geometries go by another name.
func isAnyHeader(row sheet.Row) bool {
	return row.Text(1) != ""
}

// HasShapes reports whether the first value of any column is a geometry.
func HasShapes(table *sheet.Sheet) bool { return holdsShapes(table, shapeColumn(table)) }

func holdsShapes(table *sheet.Sheet, column int) bool {
	i := slices.IndexFunc(table.Rows, func(row sheet.Row) bool { return row.Text(column) != "" })
	if i < 0 {
		return false
	}
	_, _, ok := feature.ParseWKT(table.Rows[i].Text(column))
	return ok
}

// shapeColumn finds the column of geometries by its values, or else by its name, or returns -1.
func shapeColumn(table *sheet.Sheet) int {
	named := table.Header.Column(shapeNames...)
	if holdsShapes(table, named) {
		return named
	}
	for column := range table.Header.Cells {
		if holdsShapes(table, column) {
			return column
		}
	}
	return named
}

// Read takes a table that was read from the UTF-8 text in src. It has a feature for each of the table's rows.
// The system is that of the geometries' SRID, a column crs, or a .prj file beside it.
func Read(ctx context.Context, src formats.Source, table *sheet.Sheet) (*feature.Layer, error) {
	l := &feature.Layer{File: src.Name, LineAt: src.Line}
	shapes, systems := shapeColumn(table), table.Header.Column("crs")
	if shapes < 0 {
		return nil, l.Errorf(nil, "no column holds geometries in well-known text, such as LINESTRING (0 0, 1 1); export the layer with its geometry")
	}
	for i, row := range table.Rows {
		f := &feature.Feature{Number: i, Offset: row.Start}
		shape, system, ok := feature.ParseWKT(row.Text(shapes))
		system = cmp.Or(system, row.Text(systems), l.CRS)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case !ok && row.Text(shapes) != "":
			return nil, l.Errorf(f, "%.40q is no point, line or polygon in well-known text; a spreadsheet cuts long cells short, so export the layer again", row.Text(shapes))
		case l.CRS != "" && !crs.Same(system, l.CRS):
			return nil, l.Errorf(f, "it is in %s, but those above are in %s; keep to one coordinate system", system, l.CRS)
		}
		f.Shape, l.CRS, l.Features = shape, system, append(l.Features, f)
	}
	for column := range table.Header.Cells {
		if column == shapes || column == systems {
			continue
		}
		if err := addField(l, table, column); err != nil {
			return nil, err
		}
	}
	if l.CRS != "" || src.Beside == nil {
		return l, nil
	}
	prj, err := src.Beside(".prj")
	if prj != nil {
		l.CRS = strings.TrimSpace(string(prj.Data))
	}
	return l, err
}

// addField takes a column for numbers if it holds nothing else. Between commas, only a cost may have decimal commas.
func addField(l *feature.Layer, table *sheet.Sheet, column int) error {
	name := sheet.Restore(table.Header.Text(column))
	if name == "" {
		return nil
	}
	isCost := slices.Contains(usual.Costs, strings.ToLower(name))
	numbers, err := table.Numbers(column)
	if err == nil {
		l.Warnings, err = table.CheckThousands(l.Warnings, column, isCost)
	}
	if err != nil && isCost {
		return err
	}
	numeric := err == nil
	for i, number := range numbers {
		plain := isCost || table.Separator != ',' || number == table.Rows[i].Text(column)
		numeric = numeric && plain && (number == "" || jsonscan.IsNumber(number))
	}
	l.Names = append(l.Names, name)
	for i, f := range l.Features {
		switch cell := table.Rows[i].Text(column); {
		case cell == "":
		case numeric:
			f.Fields = append(f.Fields, feature.Field{Name: name, Value: feature.Number(numbers[i])})
		default:
			f.Fields = append(f.Fields, feature.Field{Name: name, Value: feature.String(sheet.Restore(cell))})
		}
	}
	return nil
}

// Table parses UTF-8 text. It returns sheet.ErrNoHeader if no column holds geometries.
func Table(src formats.Source) (*sheet.Sheet, error) {
	if sheet.HasHeader(src.Data[:min(len(src.Data), 16<<10)], IsHeader) {
		return sheet.Read(src.Name, src.Data, IsHeader)
	}
	table, err := sheet.Read(src.Name, src.Data, isAnyHeader)
	if err != nil || !HasShapes(table) {
		return nil, sheet.ErrNoHeader
	}
	return table, nil
}
