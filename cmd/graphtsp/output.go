package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/goccy/go-json"
	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/output"
)

// outputFlags are the flags that graphOutputs reads.
func outputFlags(what string) []cli.Flag {
	return []cli.Flag{
		outputFlag("write " + what + " to `FILE`, in the format of its extension; may be repeated, and may name INPUT"),
		&cli.StringFlag{Category: outputHeading, Name: "to", Usage: "write `FORMAT` to standard output, and to an -o whose extension names no format"},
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
	if len(paths) == 0 && (c.IsSet("to") || !anySet(c, instead...)) {
		paths = []string{standardStream}
	}
	outputs := make([]graphOutput, len(paths))
	for i, path := range paths {
		format, err := outputFormat(c, path, len(paths) == 1)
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
	to := c.String("to")
	if to != "" && alone || path == c.Args().First() {
		return to, nil
	}
	name := uncompressedName(path)
	extension := strings.ToLower(filepath.Ext(name))
	if to == "" && extension == strings.ToLower(filepath.Ext(uncompressedName(c.Args().First()))) && extension != ".json" {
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

func uncompressedName(path string) string {
	if extension := filepath.Ext(path); strings.EqualFold(extension, ".gz") || strings.EqualFold(extension, ".bz2") {
		return strings.TrimSuffix(path, extension)
	}
	return path
}

func anySet(c *cli.Context, flags ...string) bool {
	for _, flag := range flags {
		if c.IsSet(flag) {
			return true
		}
	}
	return false
}

// results collects what a command writes, so that it is written all at once.
type results struct {
	c     *cli.Context
	files []output.File
	// warned holds the warnings that were printed, since several files may give the same.
	warned []string
}

func (r *results) warn(warnings []string) {
	for _, warning := range warnings {
		if !slices.Contains(r.warned, warning) {
			r.warned = append(r.warned, warning)
			warn(r.c, []string{warning})
		}
	}
}

func (r *results) add(path string, data []byte) {
	r.files = append(r.files, output.File{Path: path, Data: data})
}

// addGraphs renders each output, even after the time limit or an interruption, and prints its warnings.
func (r *results) addGraphs(outputs []graphOutput, render func(context.Context, graphtsp.WriteOptions) (*graphtsp.File, error)) error {
	for _, out := range outputs {
		file, err := render(context.WithoutCancel(r.c.Context), out.options)
		if err != nil {
			return err
		}
		r.warn(file.Warnings)
		r.add(out.path, file.Data)
		r.addBeside(out.path, file.Beside)
	}
	return nil
}

// addBeside adds the files that go with the one at path, compressed if it is.
func (r *results) addBeside(path string, files map[string][]byte) {
	name := uncompressedName(path)
	if filepath.Ext(name) == "" { // standard output, or a device
		return
	}
	for extension, data := range files {
		beside := strings.TrimSuffix(name, filepath.Ext(name)) + extension + path[len(name):]
		r.warn([]string{"also writing " + beside + ", which goes with " + path})
		r.add(beside, data)
	}
}

// addReport adds the file that --report asks for, if it does.
func (r *results) addReport(report any) error {
	if !r.c.IsSet("report") {
		return nil
	}
	data, err := json.MarshalWithOption(report, json.DisableHTMLEscape())
	r.add(r.c.String("report"), append(data, '\n'))
	return err
}

// write writes the files, whole or not at all, and then standard output.
func (r *results) write() error {
	var paths []string
	var files []output.File
	var printed []byte
	for _, f := range r.files {
		paths = append(paths, f.Path)
		switch {
		case f.Path == standardStream:
			printed = f.Data
		case strings.EqualFold(filepath.Ext(f.Path), ".gz"):
			files = append(files, output.File{Path: f.Path, Data: compress(f.Data)})
		default:
			files = append(files, f)
		}
	}
	if err := checkNames(r.c, paths); err != nil {
		return err
	}
	if err := output.Write(files...); err != nil || printed == nil {
		return err
	}
	if _, err := r.c.App.Writer.Write(printed); err != nil {
		return output.Failure("standard output", err)
	}
	return nil
}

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

func compress(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data) // Writing to memory cannot fail.
	_ = w.Close()
	return packed.Bytes()
}
