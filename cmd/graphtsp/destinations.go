package main

import (
	"os"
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
	taken := map[string]bool{}
	for _, path := range paths {
		full, _ := filepath.Abs(path)
		switch {
		case path == "":
			return usage("an output has an empty file name")
		case taken[full] && path == standardStream:
			return usage("only one result can go to standard output; give the others a file")
		case taken[full]:
			return usage("two results would go to %s; give each its own file", path)
		case overwritesInput(c, path):
			return usage("%s is an input of this command, and would be lost; write to another file", path)
		case strings.EqualFold(filepath.Ext(path), ".bz2"):
			return usage("%s: bzip2 is read but not written; end the name in .gz, or leave it uncompressed", path)
		}
		taken[full] = true
	}
	return nil
}

// overwritesInput reports whether path is one of the inputs. Only -o may name INPUT, and only with the graph itself.
func overwritesInput(c *cli.Context, path string) bool {
	inputs := []string{c.String("stops-file"), c.String("tour-report"), c.String("rotation")}
	if c.Command.Name == "verify" {
		inputs = append(inputs, c.String("proof"))
	}
	if c.Command.Name == "matrix" || !slices.Contains(c.StringSlice("output"), path) {
		inputs = append(inputs, c.Args().First())
	}
	written, err := os.Stat(path)
	return err == nil && written.Mode().IsRegular() && slices.ContainsFunc(inputs, func(input string) bool {
		read, err := os.Stat(input)
		return err == nil && os.SameFile(read, written)
	})
}
