package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp/internal/fileio/output"
)

// checkDestinations refuses, before any long work, paths that write would refuse after it.
func checkDestinations(c *cli.Context, paths []string) error {
	if err := checkNames(c, paths); err != nil {
		return err
	}
	for _, path := range paths {
		if path == standardStream {
			continue
		}
		if err := output.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func checkNames(c *cli.Context, paths []string) error {
	var taken []output.Place
	for i, path := range paths {
		place := destination(c, path)
		earlier := slices.IndexFunc(taken, place.Same)
		switch {
		case path == "":
			return usage("an output has an empty file name")
		case path == standardStream && slices.Contains(paths[:i], path):
			return usage("only one result can go to standard output; give the others a file")
		case earlier >= 0 && paths[earlier] == path:
			return usage("two results would go to %s; give each its own file", path)
		case earlier >= 0:
			return usage("two results would go to one file, as %s and as %s; give each its own", spoken(paths[earlier]), spoken(path))
		case overwritesInput(c, path):
			return usage("%s is an input of this command, and would be lost; write to another file", spoken(path))
		case strings.EqualFold(filepath.Ext(path), ".bz2"):
			return usage("%s: bzip2 is read but not written; end the name in .gz, or leave it uncompressed", path)
		}
		taken = append(taken, place)
	}
	return nil
}

func spoken(path string) string {
	if path == standardStream {
		return "standard output"
	}
	return path
}

func destination(c *cli.Context, path string) output.Place {
	if path == standardStream {
		return output.PlaceOfStream(c.App.Writer)
	}
	return output.PlaceOf(path)
}

func origin(c *cli.Context, path string) output.Place {
	if path == standardStream {
		return output.PlaceOfStream(c.App.Reader)
	}
	return output.PlaceOf(path)
}

// isInput reports whether an output's path leads to INPUT.
func isInput(c *cli.Context, path string) bool {
	return destination(c, path).Same(origin(c, c.Args().First()))
}

// overwritesInput reports whether path is one of the inputs. Only -o may name INPUT, and only with the graph itself.
// That file may hold the stops too, as a GeoPackage does.
func overwritesInput(c *cli.Context, path string) bool {
	if isInput(c, path) {
		return c.Command.Name == "matrix" || c.Bool("straight-lines") || path == standardStream || !slices.Contains(c.StringSlice("output"), path)
	}
	place := destination(c, path)
	return slices.ContainsFunc(flagInputs(c), func(input string) bool { return place.Same(origin(c, input)) })
}

// flagInputs lists the files that the command's flags name for reading.
func flagInputs(c *cli.Context) (paths []string) {
	for _, flag := range c.Command.Flags {
		switch f := flag.(type) {
		case *cli.StringFlag:
			if f.TakesFile && f.Category != outputHeading && c.IsSet(f.Name) {
				paths = append(paths, c.String(f.Name))
			}
		case *cli.StringSliceFlag:
			if f.TakesFile && f.Category != outputHeading {
				paths = append(paths, c.StringSlice(f.Name)...)
			}
		}
	}
	return paths
}
