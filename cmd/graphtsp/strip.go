package main

import "github.com/urfave/cli/v2"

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
	m, err := loadQuietly(c)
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

// outputPaths lists what -o names, or else standard output.
func outputPaths(c *cli.Context) []string {
	if paths := c.StringSlice("output"); len(paths) > 0 {
		return paths
	}
	return []string{standardStream}
}
