package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// outputFlags are the flags that graphOutputs reads.
func outputFlags(what string) []cli.Flag {
	return []cli.Flag{
		outputFlag("write " + what + " to `FILE`, in the format of its extension; may be repeated, and may name INPUT"),
		&cli.StringFlag{Category: outputHeading, Name: "to", Usage: "write `FORMAT` to standard output, and to an -o whose extension names no format; with --tour -, a kind of tour file such as gpx"},
		&cli.BoolFlag{Category: outputHeading, Name: "style", Value: true, Usage: "add colours and pen widths to DOT; =false adds none"},
	}
}

func outputFlag(usage string) cli.Flag {
	return &cli.StringSliceFlag{Category: outputHeading, Name: "output", Aliases: []string{"o"}, KeepSpace: true, TakesFile: true, Usage: usage}
}

func reportFlag() cli.Flag {
	return &cli.StringFlag{Category: outputHeading, Name: "report", TakesFile: true, Usage: "write the JSON report to `FILE`; - is standard output"}
}

// graphOutput is a place to which the whole graph goes.
type graphOutput struct {
	path    string
	options graphtsp.WriteOptions
}

// graphOutputs lists what -o and --to ask for. With no -o the graph goes to
// standard output, if --to is given or none of the flags in instead is.
func graphOutputs(c *cli.Context, m *graphtsp.Map, instead ...string) ([]graphOutput, error) {
	paths := c.StringSlice("output")
	if len(paths) == 0 && (graphFormat(c) != "" || !anySet(c, instead...)) {
		paths = []string{standardStream}
	}
	outputs := make([]graphOutput, len(paths))
	for i, path := range paths {
		format, err := outputFormat(c, path, len(paths) == 1)
		// Overpass's files end in .json too, and a tour goes back into them.
		if format == "node-link" && m.Format() == "overpass" && graphFormat(c) == "" && c.Command.Name != "convert" {
			format = ""
		}
		// A Shapefile has no room for annotations, so its graph is printed as GeoJSON.
		if format == "" && path == standardStream && m.CanWrite(format) != nil {
			format = "geojson"
		}
		if err == nil {
			err = m.CanWrite(format)
		}
		if err != nil {
			return nil, err
		}
		outputs[i] = graphOutput{path, graphtsp.WriteOptions{Format: format, Plain: c.IsSet("style") && !c.Bool("style")}}
	}
	return outputs, nil
}

// outputFormat names the format for a path; "" is the input's own. A lone output obeys --to whatever its name.
func outputFormat(c *cli.Context, path string, alone bool) (string, error) {
	to := graphFormat(c)
	switch {
	case to != "" && (alone || path == standardStream):
		return to, nil
	case isInput(c, path) && !c.Bool("straight-lines"):
		return "", nil
	}
	name := unpack.PlainName(path)
	extension := strings.ToLower(filepath.Ext(name))
	if to == "" && !c.Bool("straight-lines") && extension == strings.ToLower(filepath.Ext(unpack.PlainName(c.Args().First()))) && extension != ".json" {
		return "", nil
	}
	if format, ok := graphtsp.Formats().ForPath(name); ok {
		return format.Name, nil
	}
	if to == "" && extension != "" {
		return "", usage("-o %s: the extension names no graph format; name one with --to, or use --tour for a picture or a track", path)
	}
	return to, nil
}

// graphFormat is what --to names, unless that is the kind of a tour file.
func graphFormat(c *cli.Context) string {
	if slices.ContainsFunc(c.StringSlice("tour"), hasNoExtension) {
		return ""
	}
	return c.String("to")
}

func hasNoExtension(path string) bool { return filepath.Ext(unpack.PlainName(path)) == "" }

// tourExtension gives a tour file its kind. For standard output and other names without an extension, --to does.
func tourExtension(c *cli.Context, path string) (string, error) {
	switch {
	case !hasNoExtension(path):
		return filepath.Ext(unpack.PlainName(path)), nil
	case c.String("to") == "":
		return "", usage("--tour %s has no extension; name its kind with --to, as in --to gpx", path)
	}
	return "." + strings.TrimPrefix(c.String("to"), "."), nil
}

func anySet(c *cli.Context, flags ...string) bool {
	for _, flag := range flags {
		if c.IsSet(flag) {
			return true
		}
	}
	return false
}
