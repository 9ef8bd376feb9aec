package place

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis"
	"github.com/graphtsp/graphtsp/internal/route/topology"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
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

// ReadStreets reads a table that names streets, or a layer of polygons.
func ReadStreets(ctx context.Context, t *topology.Topology, src formats.Source) (*record.Streets, error) {
	if gis.Detect(src.Data) {
		return readDistricts(ctx, t.Graph, src)
	}
	data, err := text.Read(src)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimLeft(string(data[:min(len(data), 100)]), "\x1e \t\r\n"), "{") {
		return readDistricts(ctx, t.Graph, src)
	}
	table, err := sheet.Read(src.Name, data, func(header sheet.Row) bool {
		_, any := streetColumnsOf(header)
		return any
	})
	if errors.Is(err, sheet.ErrNoHeader) && strings.Contains(strings.ToUpper(string(data)), "POLYGON") {
		return readDistricts(ctx, t.Graph, src)
	} else if errors.Is(err, sheet.ErrNoHeader) {
		return nil, fault.At(src.Name, 1, "a list of streets needs a header with source and target, or with edge or way; or give a layer of polygons")
	} else if err != nil {
		return nil, err
	}
	streets := &record.Streets{}
	columns, _ := streetColumnsOf(table.Header)
	for _, row := range table.Rows {
		if err := columns.add(t, row, streets); err != nil {
			return nil, fault.At(src.Name, row.Line, "%v", err)
		}
	}
	if len(table.Rows) == 0 {
		return nil, fault.At(src.Name, table.Header.Line, "names no street below its header")
	}
	return streets, nil
}

// add takes a row by the most exact of its cells.
func (c streetColumns) add(t *topology.Topology, row sheet.Row, streets *record.Streets) error {
	whole := func(column int) string { return strings.TrimSuffix(row.Text(column), ".0") }
	switch {
	case row.Text(c.edge) != "":
		e, err := strconv.ParseInt(whole(c.edge), 10, 32)
		if err != nil || e < 0 || int(e) >= t.Graph.NumEdges() {
			return fmt.Errorf("the graph has no edge %.40q; they are numbered from 0 to %d", row.Text(c.edge), t.Graph.NumEdges()-1)
		}
		streets.Edges = append(streets.Edges, graph.Edge(e))
	case row.Text(c.source) != "" && row.Text(c.target) != "":
		pair := [2]string{row.Text(c.source), row.Text(c.target)}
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
