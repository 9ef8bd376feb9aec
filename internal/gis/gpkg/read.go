package gpkg

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ncruces/go-sqlite3"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Read reads the chosen layer of a GeoPackage.
func Read(ctx context.Context, src formats.Source, choice feature.Choice) (l *feature.Layer, err error) {
	err = View(ctx, src, func(db *Database) error {
		name, err := db.Choose(choice)
		if err == nil {
			l = db.Layer(name)
		}
		return err
	})
	return l, err
}

// kinds are those of the geometry types. Any other type may hold anything.
var kinds = map[string]feature.Kind{
	"": 0, "POINT": feature.Points, "LINESTRING": feature.Lines, "CURVE": feature.Lines, "CIRCULARSTRING": feature.Lines, "COMPOUNDCURVE": feature.Lines,
	"POLYGON": feature.Polygons, "CURVEPOLYGON": feature.Polygons, "SURFACE": feature.Polygons,
}

// Choose returns the name of the chosen layer.
func (db *Database) Choose(choice feature.Choice) (string, error) {
	if !db.Has("gpkg_contents") {
		return "", fault.At(db.name, 0, "is an SQLite database but no GeoPackage; rewrite it with: ogr2ogr OUT.gpkg IN")
	}
	var layers []feature.Listing
	db.query("SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes', 'aspatial') LIMIT ?", func(s *sqlite3.Stmt) {
		layers = append(layers, feature.Listing{Name: s.ColumnText(0)})
	}, int64(limits.Layers+1))
	if len(layers) > limits.Layers {
		return "", fault.At(db.name, 0, "has more than %d layers, which is the limit; copy one with: ogr2ogr OUT.gpkg IN LAYER", limits.Layers)
	}
	for i, l := range layers {
		g := db.geometryOf(l.Name)
		kind, known := kinds[strings.TrimPrefix(strings.ToUpper(g.kind), "MULTI")]
		if !known {
			kind = db.kindsIn(l.Name, g.column, choice.Want)
		}
		layers[i].Kind = kind
	}
	i, err := choice.Pick(db.name, layers)
	if err != nil {
		return "", err
	}
	return layers[i].Name, nil
}

// geometry describes a table's column of shapes. A table without one has the zero value.
type geometry struct {
	column, kind string
	system       int64
}

func (db *Database) geometryOf(table string) (g geometry) {
	if db.Has("gpkg_geometry_columns") {
		db.query("SELECT column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE", func(s *sqlite3.Stmt) {
			g = geometry{s.ColumnText(0), s.ColumnText(1), s.ColumnInt64(2)}
		}, table)
	}
	return g
}

// kindsIn looks at the shapes of a layer that does not declare their type, until it has seen the kind that is wanted most.
func (db *Database) kindsIn(table, column string, want feature.Kind) (kind feature.Kind) {
	if !db.Has(table) {
		return 0
	}
	db.prepared("SELECT "+quote(column)+" FROM "+quote(table), func(s *sqlite3.Stmt) {
		for best := want & -want; db.err == nil && kind&best == 0 && s.Step(); {
			var shape feature.Shape
			_ = db.readShape(&shape, s.ColumnRawBlob(0)) // reported if the layer is read
			kind |= shape.Kind()
		}
		db.fail(s.Err())
	})
	return kind
}

// systemNamed returns "" for the two systems that the standard leaves undefined.
func (db *Database) systemNamed(id int64) (name string) {
	db.query("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ? AND srs_id NOT IN (0, -1)", func(s *sqlite3.Stmt) {
		row := map[string]string{}
		for i := range s.ColumnCount() {
			row[strings.ToLower(s.ColumnName(i))] = s.ColumnText(i)
		}
		if strings.EqualFold(row["organization"], "EPSG") {
			name = "EPSG:" + row["organization_coordsys_id"]
		}
		for _, definition := range []string{row["definition_12_063"], row["definition"]} {
			if strings.Contains(definition, "[") && !strings.Contains(definition, "Undefined SRS") && !crs.IsKnown(name) {
				name = definition
			}
		}
	}, id)
	return name
}

// column is one of a table's columns.
type column struct {
	name                  string
	isKey, isBool, isBlob bool
}

func (db *Database) columnsOf(table string) (columns []column) {
	keys := 0
	db.query("SELECT name, upper(type), pk, hidden FROM pragma_table_xinfo(?)", func(s *sqlite3.Stmt) {
		const computedOnReading = 2
		kind, isKey := s.ColumnText(1), s.ColumnBool(2)
		if isKey {
			keys++
		}
		if s.ColumnInt(3) != computedOnReading {
			columns = append(columns, column{s.ColumnText(0), isKey && kind == "INTEGER", kind == "BOOLEAN", strings.HasPrefix(kind, "BLOB")})
		}
	}, table)
	for i := range columns {
		columns[i].isKey = columns[i].isKey && keys == 1
	}
	return columns
}

// Layer reads a table. A key is a field too, unless it has the name that GDAL gives its own.
func (db *Database) Layer(table string) *feature.Layer {
	g := db.geometryOf(table)
	l := &feature.Layer{File: db.name, Name: table}
	if !db.Has(table) {
		db.fail(l.Errorf(nil, "it is a view, a query that is never run, or it is missing; copy it to a table with: ogr2ogr OUT.gpkg IN LAYER"))
	}
	key, shapes := "NULL", "NULL"
	if g.column != "" {
		shapes, l.CRS = quote(g.column), db.systemNamed(g.system)
	}
	var selected string
	columns := slices.DeleteFunc(db.columnsOf(table), func(c column) bool {
		if c.isKey {
			key = quote(c.name)
		}
		return c.isBlob || strings.EqualFold(c.name, g.column) || c.isKey && slices.Contains([]string{"fid", "ogc_fid"}, strings.TrimRight(strings.ToLower(c.name), "_"))
	})
	for _, c := range columns {
		l.Names, selected = append(l.Names, c.name), selected+", "+quote(c.name)
	}
	var batch []feature.Feature
	var fields feature.Fields
	db.query("SELECT "+key+", "+shapes+selected+" FROM "+quote(table)+" NOT INDEXED", func(s *sqlite3.Stmt) {
		if len(batch) == 0 {
			batch = make([]feature.Feature, min(len(l.Features)+1, 1024))
		}
		f := &batch[0]
		batch, f.Number, fields = batch[1:], len(l.Features), fields[:0]
		if key != "NULL" {
			f.Number = s.ColumnInt(0)
		}
		if err := db.readShape(&f.Shape, s.ColumnRawBlob(1)); err != nil {
			db.fail(l.Errorf(f, "%v; repair or remove it in a GIS", err))
		}
		for i, c := range columns {
			if value := valueAt(s, 2+i, c.isBool); value.Kind != jsonscan.Null {
				fields = append(fields, feature.Field{Name: c.name, Value: value})
				db.spend(len(value.Raw))
			}
		}
		f.Fields, l.Features = slices.Clone(fields), append(l.Features, f)
	})
	return l
}

func valueAt(s *sqlite3.Stmt, column int, isBool bool) jsonscan.Value {
	switch s.ColumnType(column) {
	case sqlite3.INTEGER:
		if isBool {
			return feature.Bool(s.ColumnBool(column))
		}
		return feature.Number(strconv.FormatInt(s.ColumnInt64(column), 10))
	case sqlite3.FLOAT:
		number := s.ColumnFloat(column)
		if !numeral.Finite(number) {
			return feature.String(strconv.FormatFloat(number, 'g', -1, 64))
		}
		return feature.Number(numeral.Plain(number))
	case sqlite3.TEXT:
		text := s.ColumnRawText(column)
		if !utf8.Valid(text) {
			return feature.String(strings.ToValidUTF8(string(text), "\ufffd"))
		}
		return feature.String(string(text))
	}
	return jsonscan.Value{Kind: jsonscan.Null}
}

// readShape reads a GeoPackage's own header, and then well-known binary.
func (db *Database) readShape(shape *feature.Shape, blob []byte) error {
	const fixedBytes, flagsAt, vertexBytes = 8, 3, 16
	db.spend(1 + len(blob))
	if len(blob) == 0 {
		return nil
	}
	if len(blob) < fixedBytes || string(blob[:2]) != "GP" {
		return errors.New("its geometry is not in a GeoPackage's form")
	}
	envelopeBytes := [8]int{0, 32, 48, 48, 64}[blob[flagsAt]>>1&7]
	err := shape.ReadWKB(blob[min(len(blob), fixedBytes+envelopeBytes):])
	// Arcs have become many more vertices than they had.
	for _, line := range shape.Lines {
		db.spend(vertexBytes * len(line))
	}
	for _, ring := range slices.Concat(shape.Polygons...) {
		db.spend(vertexBytes * len(ring))
	}
	return err
}
