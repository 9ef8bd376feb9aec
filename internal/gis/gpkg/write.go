package gpkg

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/ext/rtree"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// schema is an empty GeoPackage, as the standard's annex C defines it.
const schema = `
PRAGMA application_id = 1196444487; -- GPKG
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (
	srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
	organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
	table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
	last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
	min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER,
	CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (
	table_name TEXT NOT NULL, column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
	srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL,
	CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name), CONSTRAINT uk_gc_table_name UNIQUE (table_name),
	CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),
	CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id));
INSERT INTO gpkg_spatial_ref_sys VALUES
	('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
	('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
	('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);`

// System is a coordinate system's id in one GeoPackage.
type System int64

// SystemOf returns a layer's system.
func (db *Database) SystemOf(table string) System { return System(db.geometryOf(table).system) }

// AddSystem puts a graph's system into a new GeoPackage.
func (db *Database) AddSystem(g *graph.Graph) System {
	const undefined, own = -1, 100_000
	id, organization, definition := int64(crs.Code(g.CRS)), "EPSG", crs.WKT(g.CRS)
	switch {
	case !crs.OnEarth(g) || id == 0 && definition == "":
		return undefined
	case id == 0:
		id, organization = own, "NONE"
	}
	db.run("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)", crs.Label(g.CRS), id, organization, cmp.Or(definition, "undefined"))
	return System(id)
}

// Column is a field of a new layer.
type Column struct {
	Name string
	Type graph.Type
	Get  func(row int) (string, bool)
}

// Columns presents the columns of a table.
func Columns(table *graph.Table) (columns []Column) {
	for _, c := range table.Columns() {
		columns = append(columns, Column{c.Name, c.Type, c.Get})
	}
	return columns
}

// Table is a new layer.
type Table struct {
	Name    string
	Rows    int
	Columns []Column
	// Kind is Points, Lines, or 0 for a table without shapes. Shape may return nothing for a row.
	Kind  feature.Kind
	Shape func(row int) []feature.Vertex
}

// maxColumns leaves room for the key and the shape under SQLite's limit.
const maxColumns = 1998

// Add writes a new layer. A column keeps its type if all its values fit that, and is text otherwise.
// SQLite ignores letter case, so a name that is taken gets an underscore.
func (db *Database) Add(t Table, system System) {
	if len(t.Columns) > maxColumns {
		db.fail(fault.At(db.name, 0, "the layer %s would have %d fields, and a GeoPackage holds %d; choose another format", t.Name, len(t.Columns), maxColumns))
	}
	taken := map[string]bool{}
	free := func(name string) string {
		for taken[strings.ToLower(name)] || name == "" {
			name += "_"
		}
		taken[strings.ToLower(name)] = true
		return name
	}
	types, definitions := make([]graph.Type, len(t.Columns)), make([]string, len(t.Columns))
	for i, c := range t.Columns {
		types[i] = c.storedType(t.Rows)
		definitions[i] = quote(free(c.Name)) + " " + sqlTypes[types[i]]
	}
	shapes, kind := free("geom"), map[feature.Kind]string{feature.Points: "POINT", feature.Lines: "LINESTRING"}[t.Kind]
	if t.Kind != 0 {
		definitions = append(definitions, quote(shapes)+" "+kind)
	}
	definitions = slices.Insert(definitions, 0, quote(free("fid"))+" INTEGER PRIMARY KEY NOT NULL")
	db.exec("CREATE TABLE " + quote(t.Name) + " (" + strings.Join(definitions, ", ") + ")")
	w := shapeWriter{system: system}
	db.prepared("INSERT INTO "+quote(t.Name)+" VALUES (NULL"+strings.Repeat(", ?", len(definitions)-1)+")", func(s *sqlite3.Stmt) {
		for row := 0; row < t.Rows && db.err == nil; row++ {
			for i, c := range t.Columns {
				value, _ := c.value(row, types[i])
				db.bind(s, i+1, value)
			}
			if t.Kind != 0 {
				db.bind(s, len(t.Columns)+1, w.blob(t.Shape(row), t.Kind))
			}
			db.fail(s.Exec())
		}
	})
	db.register(t, shapes, kind, &w)
}

func (db *Database) register(t Table, shapes, kind string, w *shapeWriter) {
	// A fixed time keeps the output the same from run to run.
	const contents = "INSERT INTO gpkg_contents (table_name, data_type, last_change) VALUES (?, ?, '1970-01-01T00:00:00.000Z')"
	if t.Kind == 0 {
		db.run(contents, t.Name, "attributes")
		return
	}
	db.run(contents, t.Name, "features")
	db.run("UPDATE gpkg_contents SET srs_id = ? WHERE table_name = ?", int64(w.system), t.Name)
	if w.any {
		db.run("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?", w.box.Low.X, w.box.Low.Y, w.box.High.X, w.box.High.Y, t.Name)
	}
	db.run("INSERT INTO gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m) VALUES (?, ?, ?, ?, ?, 0)", t.Name, shapes, kind, int64(w.system), w.heights)
}

var sqlTypes = [...]string{graph.String: "TEXT", graph.Int: "INTEGER", graph.Float: "REAL", graph.Bool: "BOOLEAN", graph.JSON: "TEXT"}

func (c Column) storedType(rows int) graph.Type {
	for row := 0; row < rows && sqlTypes[c.Type] != "TEXT"; row++ {
		if _, fits := c.value(row, c.Type); !fits {
			return graph.String
		}
	}
	return c.Type
}

func (c Column) value(row int, typ graph.Type) (value any, fits bool) {
	text, has := c.Get(row)
	switch {
	case !has:
		return nil, true
	case typ == graph.Int:
		number, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		return number, err == nil
	case typ == graph.Float:
		number, ok := numeral.Parse(strings.TrimSpace(text))
		return number, ok && numeral.Finite(number)
	case typ == graph.Bool:
		truth, err := strconv.ParseBool(strings.ToLower(text))
		if truth {
			return int64(1), true
		}
		return int64(0), err == nil
	}
	return text, true
}

// shapeWriter encodes a layer's shapes, and notes what the table of contents says of them.
type shapeWriter struct {
	system  System
	box     geo.Box
	any     bool
	heights int64
	buffer  []byte
}

func (w *shapeWriter) blob(vertices []feature.Vertex, kind feature.Kind) any {
	const littleEndian, hasEnvelope, heightsOptional = 1, 2, 2
	if len(vertices) == 0 || kind == feature.Lines && len(vertices) == 1 {
		return nil
	}
	box, withZ := geo.BoxOf(feature.Plan(vertices)), !math.IsNaN(vertices[0].Z)
	if !w.any {
		w.box, w.any = box, true
	}
	w.box = w.box.Union(box)
	if withZ {
		w.heights = heightsOptional
	}
	data := binary.LittleEndian.AppendUint32(append(w.buffer[:0], 'G', 'P', 0, littleEndian|hasEnvelope), uint32(w.system))
	for _, bound := range [...]float64{box.Low.X, box.High.X, box.Low.Y, box.High.Y} {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(bound))
	}
	w.buffer = feature.AppendWKB(data, vertices, withZ)
	return w.buffer
}

// Drop removes a layer, if it is there, with the index and the entries that a GIS may have added for it.
func (db *Database) Drop(table string) {
	if index := fmt.Sprintf("rtree_%s_%s", table, db.geometryOf(table).column); db.Has(index) {
		db.fail(rtree.Register(db.conn))
		db.exec("DROP TABLE " + quote(index))
	}
	db.exec("DROP TABLE IF EXISTS " + quote(table))
	for _, catalogue := range []string{"gpkg_geometry_columns", "gpkg_extensions", "gpkg_data_columns", "gpkg_metadata_reference", "gpkg_ogr_contents", "gpkg_contents"} {
		if db.Has(catalogue) {
			db.run("DELETE FROM "+catalogue+" WHERE table_name = ? COLLATE NOCASE", table)
		}
	}
}
