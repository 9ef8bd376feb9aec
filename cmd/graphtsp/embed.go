package main

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

const embeddingHeading = "Embedding"

func embedCommand() *cli.Command {
	return &cli.Command{
		Name:  "embed",
		Usage: "compute a planar embedding or show why there is none; or check one",
		Description: `Each node gets tsp_rotation: its darts, counter-clockwise. Dart 2e is edge e at its source,
and 2e+1 at its target. If the graph is not planar, the edges of a K5 or K3,3 get tsp_obstruction.
The exit code is 0 for either answer, and 1 when a check fails. With no other output, the
annotated graph goes to standard output.

Examples:
  graphtsp embed net.gv -o net.gv
  graphtsp embed streets.graphml --crossings --picture streets.svg --report -
  graphtsp embed net.gv --draw | neato -n2 -Tsvg > net.svg
  graphtsp embed net.gv --check
  graphtsp embed net.graphml --rotation networkx.json`,
		Flags: slices.Concat(inputFlags(), outputFlags("the whole graph, annotated,"), []cli.Flag{
			switchFlag(embeddingHeading, "check", "verify INPUT's tsp_rotation, or else that its drawing has no crossings"),
			&cli.StringFlag{Category: embeddingHeading, Name: "rotation", TakesFile: true, Usage: "verify the rotation in `FILE`: a report of embed, or JSON neighbour lists from NetworkX"},
			switchFlag(embeddingHeading, "crossings", "list where the drawing's edges meet without a node: in the report, or else as CSV on standard output"),
			switchFlag(embeddingHeading, "draw", "give the nodes positions at which straight edges do not cross; in DOT also as pos"),
			&cli.StringFlag{Category: outputHeading, Name: "dual", TakesFile: true, Usage: "write the dual graph to `FILE`, in the format of its extension; - is DOT on standard output"},
			&cli.StringFlag{Category: outputHeading, Name: "picture", TakesFile: true, Usage: "draw the embedding or the obstruction in the SVG `FILE`"},
			reportFlag(),
		}),
		Action: embedAction,
	}
}

func embedAction(c *cli.Context) (err error) {
	opts := graphtsp.EmbedOptions{Check: c.Bool("check"), Crossings: c.Bool("crossings"), Draw: c.Bool("draw")}
	if path := c.String("picture"); c.IsSet("picture") && path != standardStream && !strings.EqualFold(filepath.Ext(unpack.PlainName(path)), ".svg") {
		return usage("--picture writes SVG, so end the name in .svg")
	}
	if opts.Rotation, err = optionalFile(c, "rotation"); err != nil {
		return err
	}
	m, err := loadQuietly(c)
	if err != nil {
		return err
	}
	graphs, err := graphOutputs(c, m, "report", "picture", "dual", "check", "rotation", "crossings")
	if err != nil {
		return err
	}
	e, rejection := m.Embed(c.Context, opts)
	if e == nil {
		return rejection
	}
	if rejection != nil {
		graphs = nil
	}
	out := results{c: c}
	out.warn(e.Report.Warnings)
	if err := errors.Join(out.addGraphs(graphs, e.Annotated), addEmbedViews(&out, m, e), addDual(&out, e), out.addReport(e.Report)); err != nil {
		return err
	}
	if err := out.write(); err != nil || rejection != nil {
		return errors.Join(rejection, err)
	}
	say(c, "%s", embedSummary(e.Report))
	return nil
}

func addEmbedViews(out *results, m *graphtsp.Map, e *graphtsp.Embedding) error {
	if e.Report.Crossings != nil && !out.c.IsSet("report") {
		g, table := m.Graph(), sheet.AppendRow(nil, "x", "y", "edge_a", "source_a", "target_a", "edge_b", "source_b", "target_b")
		for _, crossing := range *e.Report.Crossings {
			row := []string{record.Number(crossing.X), record.Number(crossing.Y)}
			for _, edge := range crossing.Edges {
				source, target := g.Ends(edge)
				row = append(row, strconv.Itoa(int(edge)), g.ID(source), g.ID(target))
			}
			table = sheet.AppendRow(table, row...)
		}
		out.add(standardStream, table)
	}
	if !out.c.IsSet("picture") {
		return nil
	}
	file, err := e.SVG()
	if err == nil {
		out.add(out.c.String("picture"), file.Data)
	} else if errors.Is(err, graphtsp.ErrRejected) {
		out.warn([]string{"there is no embedding to draw"})
		return nil
	}
	return err
}

func addDual(out *results, e *graphtsp.Embedding) error {
	if !out.c.IsSet("dual") {
		return nil
	}
	dual, err := e.Dual()
	if err != nil {
		out.warn([]string{err.Error()})
		return nil
	}
	path, format := out.c.String("dual"), "dot"
	if path != standardStream {
		known, ok := graphtsp.Formats().ForPath(unpack.PlainName(path))
		if !ok {
			return usage("--dual %s: the extension names no graph format; end the name in .gv or .graphml", path)
		}
		format = known.Name
	}
	return out.addGraphs([]graphOutput{{path, graphtsp.WriteOptions{Format: format}}}, dual.Convert)
}

func embedSummary(r graphtsp.EmbedReport) string {
	line := "planar: " + count(r.Faces, "face")
	if o := r.Obstruction; o != nil {
		line = "not planar: a subdivision of " + o.Kind + " with " + count(len(o.Edges), "edge") + " joins the nodes " + strings.Join(o.Nodes, ", ")
	}
	if r.Valid != nil {
		line = "the " + map[string]string{"drawing": "drawing", "annotation": "annotated rotation", "file": "given rotation"}[r.Source] + " is valid and " + line
	}
	if r.Crossings != nil {
		line += "; the drawing has " + count(len(*r.Crossings), "crossing")
	}
	return line
}
