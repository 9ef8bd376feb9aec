package place

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/gis"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route/topology"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
)

// streetColumns are those of a table of streets. A missing one is -1.
type streetColumns struct{ source, target, edge, way int }

func streetColumnsOf(header sheet.Row) (c streetColumns, any bool) {
	c = streetColumns{
		source: header.Column("source", "from", "u", "node1", "fromnode"), target: header.Column("target", "to", "v", "node2", "tonode"),
		edge: header.Column("edge"), way: header.Column("way", "wayid", "osmid"),
	}
	return c, c.source >= 0 && c.target >= 0 || c.edge >= 0 || c.way >= 0
}

func isStreetsHeader(row, _ sheet.Row) bool {
	_, any := streetColumnsOf(row)
	return any
}

// polygons matches the start of JSON, or a polygon in well-known text. A table of those is one of districts, whatever its other columns are called.
var polygons = pattern.Lazy(`^[\x1e\s]*\{|(?i)polygon[ zm]*\(\s*\(`)

// ReadStreets reads a table that names streets, or a layer of polygons.
func ReadStreets(ctx context.Context, t *topology.Topology, src formats.Source) (*record.Streets, error) {
	if gis.Detect(src.Data) {
		return readDistricts(ctx, t.Graph, src)
	}
	if unpack.IsZip(src.Data) {
		return readStreetsWorkbook(t, src)
	}
	data, err := text.Read(src)
	if err != nil {
		return nil, err
	}
	if polygons().Match(data) {
		return readDistricts(ctx, t.Graph, src)
	}
	table, err := sheet.ReadAtMost(limits.Streets+1, math.MaxInt, src.Name, data, isStreetsHeader)
	if errors.Is(err, sheet.ErrNoHeader) {
		return nil, fault.At(src.Name, 1, noStreetsHeader)
	} else if err != nil {
		return nil, err
	}
	return listedStreets(t, src.Name, table)
}

const noStreetsHeader = "a list of streets needs a header with source and target, or with edge or way; or give a layer of polygons"

// readStreetsWorkbook takes the one visible sheet that lists streets.
func readStreetsWorkbook(t *topology.Topology, src formats.Source) (*record.Streets, error) {
	archive, err := unpack.OpenZip(src.Name, src.Data, limits.StopArchiveBytes)
	if err != nil {
		return nil, err
	}
	if !workbook.Is(archive) {
		return nil, fault.At(src.Name, 0, "is an archive with no workbook and no Shapefile; unpack the list of streets")
	}
	book, err := workbook.Open(src.Name, archive)
	if err != nil {
		return nil, err
	}
	var found *sheet.Sheet
	var name string
	for _, page := range book.Sheets {
		if page.Hidden {
			continue
		}
		rows, err := book.Rows(page, 2*limits.Streets)
		if err != nil {
			return nil, err
		}
		table, err := sheet.FromRows(book.Place(page), rows, isStreetsHeader)
		switch {
		case err != nil:
		case found != nil:
			return nil, fault.At(src.Name, 0, "lists streets on more than one sheet; hide all but one, or save that one as CSV")
		default:
			found, name = table, book.Place(page)
		}
	}
	if found == nil {
		return nil, fault.At(src.Name, 0, noStreetsHeader)
	}
	return listedStreets(t, name, found)
}

func listedStreets(t *topology.Topology, name string, table *sheet.Sheet) (*record.Streets, error) {
	switch {
	case len(table.Rows) == 0:
		return nil, fault.At(name, table.Header.Line, "names no street below its header")
	case len(table.Rows) > limits.Streets:
		return nil, fault.At(name, 0, "has more than %d rows, which is the limit; split it into districts", limits.Streets)
	}
	streets := &record.Streets{}
	var wayLines []int
	columns, _ := streetColumnsOf(table.Header)
	for _, row := range table.Rows {
		if err := columns.add(t, row, streets); err != nil {
			return nil, fault.At(name, row.Line, "%v", err)
		}
		for len(wayLines) < len(streets.Ways) {
			wayLines = append(wayLines, row.Line)
		}
	}
	_, unknown := edgesOfWays(t.Graph, streets.Ways)
	if len(unknown) > 0 {
		return nil, fault.At(name, wayLines[slices.Index(streets.Ways, unknown[0])], unknownWays, unknown)
	}
	return streets, nil
}

// add takes a row by the most exact of its cells.
func (c streetColumns) add(t *topology.Topology, row sheet.Row, streets *record.Streets) error {
	whole := func(column int) string { return strings.TrimSuffix(row.Text(column), ".0") }
	pair := [2]string{row.Text(c.source), row.Text(c.target)}
	hasEnds := pair[0] != "" && pair[1] != ""
	switch {
	case row.Text(c.edge) != "":
		e, err := strconv.ParseInt(whole(c.edge), 10, 32)
		known := err == nil && e >= 0 && int(e) < t.Graph.NumEdges()
		if hasEnds && (!known || !joins(t.Graph, graph.Edge(e), pair)) {
			return fmt.Errorf("edge %.40q does not join %.80q and %.80q, as edges are numbered from 0 in the map's order; remove the column edge, or those of the ends", row.Text(c.edge), pair[0], pair[1])
		}
		if !known {
			return fmt.Errorf("the graph has no edge %.40q; they are numbered from 0 to %d", row.Text(c.edge), t.Graph.NumEdges()-1)
		}
		streets.Edges = append(streets.Edges, graph.Edge(e))
	case hasEnds:
		streets.Between = append(streets.Between, pair)
		_, err := streetsBetween(t, pair)
		return err
	case row.Text(c.way) != "":
		streets.Ways = append(streets.Ways, itemsOf(whole(c.way))...)
	default:
		return errors.New("the row names no street; give it a source and a target, an edge or a way")
	}
	return nil
}

func joins(g *graph.Graph, e graph.Edge, ids [2]string) bool {
	source, target := g.Ends(e)
	a, b := spelledAsIn(g, ids[0]), spelledAsIn(g, ids[1])
	return g.ID(source) == a && g.ID(target) == b || g.ID(source) == b && g.ID(target) == a
}

func readDistricts(ctx context.Context, g *graph.Graph, src formats.Source) (*record.Streets, error) {
	shapes, err := ReadShapes(ctx, g, src)
	if err != nil {
		return nil, err
	}
	if len(shapes.Lines) > 0 {
		return nil, fault.At(src.Name, 0, "has lines, but streets are chosen by polygons round them, or by a table with source and target, edge or way")
	}
	return &record.Streets{Areas: shapes.Areas}, nil
}

// streetsBetween lists the streets that join two nodes, in either direction.
func streetsBetween(t *topology.Topology, ids [2]string) (streets []graph.Edge, err error) {
	var ends [2]graph.Node
	for i, id := range ids {
		var known bool
		ends[i], known = t.Graph.Lookup(spelledAsIn(t.Graph, id))
		if !known {
			return nil, fmt.Errorf("the graph has no junction %.80q; a street is named by the nodes at its two ends", id)
		}
	}
	for _, d := range t.Darts(ends[0]) {
		if t.Graph.Head(d) == ends[1] && !slices.Contains(streets, t.Side(d).Edge()) {
			streets = append(streets, t.Side(d).Edge())
		}
	}
	if len(streets) == 0 {
		return nil, fmt.Errorf("no edge joins %.80q and %.80q; give each street from one junction to the next", ids[0], ids[1])
	}
	return streets, nil
}
