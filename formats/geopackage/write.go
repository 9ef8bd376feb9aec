package geopackage

import (
	"encoding/json"
	"math/big"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/gpkg"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// The tables of a converted graph.
const edgeTable, nodeTable, originTable = "edges", "nodes", "graphtsp"

// origin is what the layers do not say of the graph. The origin table has it as JSON in its one cell.
type origin struct {
	Name  string `json:"name"`
	CRS   string `json:"crs"`
	Graph string `json:"graph"`
	// Types has, for each table, the attributes' types that their values may not show.
	Types map[string]map[string]string `json:"types"`
}

func write(g *graph.Graph) (*formats.Written, error) {
	plan := layer.NewPlan(g)
	o := origin{g.Name, g.CRS, plan.Origin(), map[string]map[string]string{}}
	edges := o.table(edgeTable, &plan.Edges, g.NumEdges(), func(row int) int { return row })
	edges.Kind, edges.Shape = feature.Lines, func(row int) []feature.Vertex { return plan.Line(graph.Edge(row)) }
	nodes := o.table(nodeTable, &plan.Nodes, len(plan.Described), func(row int) int { return int(plan.Described[row]) })
	nodes.Kind, nodes.Shape = feature.Points, func(row int) []feature.Vertex { return plan.Place(plan.Described[row]) }
	cell, err := json.Marshal(o)
	if err != nil {
		return nil, err
	}
	data, err := gpkg.Edit(formats.Source{}, func(db *gpkg.Database) error {
		system := db.AddSystem(g)
		db.Add(edges, system)
		if nodes.Rows > 0 {
			db.Add(nodes, system)
		}
		db.Add(gpkg.Table{Name: originTable, Rows: 1, Columns: []gpkg.Column{{Name: "origin", Get: func(int) (string, bool) { return string(cell), true }}}}, system)
		return nil
	})
	if err != nil {
		return nil, err
	}
	written := plan.Written("GeoPackage", data)
	if rounded := slices.Concat(roundedFields(plan.Edges), roundedFields(plan.Nodes)); len(rounded) > 0 {
		written.Warnings = append(written.Warnings, "a GeoPackage holds about 16 digits of a number, so these are rounded: "+strings.Join(rounded, ", "))
	}
	return written, nil
}

// table presents some rows of the fields, with their names made to differ in more than letter case, and notes their types.
func (o *origin) table(name string, fields *flat.Fields, rows int, pick func(row int) int) gpkg.Table {
	table, taken := gpkg.Table{Name: name, Rows: rows}, map[string]bool{"": true}
	o.Types[name] = map[string]string{}
	for i := range fields.List {
		field := &fields.List[i]
		for taken[strings.ToLower(field.Name)] {
			fields.Rename(field.Name)
		}
		taken[strings.ToLower(field.Name)] = true
		if field.Type == graph.Float || field.Type == graph.JSON {
			o.Types[name][field.Name] = flat.TypeName(field.Type)
		}
		table.Columns = append(table.Columns, gpkg.Column{Name: field.Name, Type: field.Type, Get: func(row int) (string, bool) { return field.Get(pick(row)) }})
	}
	return table
}

func roundedFields(fields flat.Fields) (names []string) {
	const sureDigits, longestNumber = 15, 400
	kept := func(_ int, text string) bool {
		if len(text) <= sureDigits {
			return true
		}
		number, isNumber := numeral.Parse(text)
		if !isNumber || number == 0 || len(text) > longestNumber {
			return !isNumber || number == 0
		}
		written, _ := new(big.Rat).SetString(text)
		stored, _ := new(big.Rat).SetString(numeral.Plain(number))
		return written != nil && written.Cmp(stored) == 0
	}
	for _, field := range fields.List {
		if field.Type == graph.Float && !fields.Every(&field, kept) {
			names = append(names, field.Name)
		}
	}
	return names
}

// readOrigin returns nil unless the layer is the edges of a converted graph.
func readOrigin(db *gpkg.Database, name string) *origin {
	if name != edgeTable || !db.Has(originTable) {
		return nil
	}
	for _, row := range db.Layer(originTable).Features {
		var o origin
		if json.Unmarshal([]byte(row.Fields.Text("origin")), &o) == nil {
			return &o
		}
	}
	return nil
}

// complete adds a converted graph's nodes and name to its edges.
func (o *origin) complete(db *gpkg.Database, source *layer.Source) {
	if o == nil {
		return
	}
	whole := *source.Layer
	if db.Has(nodeTable) {
		whole.Features = slices.Concat(whole.Features, db.Layer(nodeTable).Features)
	}
	// The layer's own system counts if the file was reprojected since.
	if whole.CRS == "" || crs.Same(whole.CRS, o.CRS) || whole.CRS == crs.WKT(o.CRS) {
		whole.CRS = o.CRS
	}
	source.Layer, source.Origin = &whole, layer.ReadOrigin(layer.Value(o.Graph))
	whole.Name = o.Name
}

func (o *origin) restoreTypes(g *graph.Graph) {
	if o == nil {
		return
	}
	for name, table := range map[string]*graph.Table{edgeTable: &g.EdgeAttrs, nodeTable: &g.NodeAttrs} {
		for _, column := range table.Columns() {
			if typ, noted := o.Types[name][column.Name]; noted {
				column.Type = flat.TypeNamed(typ)
			}
		}
	}
}
