package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

func stripCommand() *cli.Command {
	return &cli.Command{
		Name:  "strip",
		Usage: "remove graphtsp's annotations, which gives the original file back byte for byte",
		Description: `Examples:
  graphtsp strip tour.graphml > streets.graphml
  graphtsp strip tour.gv -o tour.gv`,
		Flags:  append(fileFlags(), outputFlag("write to `FILE`, which may be INPUT, in place of standard output")),
		Action: strip,
	}
}

func strip(c *cli.Context) error {
	m, err := loadWith(c, strippingFormats())
	if err != nil {
		return err
	}
	file, err := m.Strip()
	if err != nil {
		return err
	}
	out := results{c: c}
	for _, path := range outputPaths(c) {
		out.add(path, file.Data)
	}
	return out.write()
}

// strippingFormats are the usual formats, but those that can strip a file without its graph read none.
func strippingFormats() formats.Registry {
	all := graphtsp.Formats()
	for i, format := range all {
		if format.Strip == nil {
			continue
		}
		all[i].Read = func(ctx context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
			data, err := format.Strip(ctx, src)
			return &formats.Document{Graph: &graph.Graph{}, Annotate: func(*formats.Annotations) ([]byte, error) { return data, nil }}, err
		}
	}
	return all
}

// outputPaths lists what -o names, or else standard output.
func outputPaths(c *cli.Context) []string {
	if paths := c.StringSlice("output"); len(paths) > 0 {
		return paths
	}
	return []string{standardStream}
}
