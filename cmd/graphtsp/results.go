package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/fileio/output"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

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
		out.options.InParts = true
		file, err := render(context.WithoutCancel(r.c.Context), out.options)
		if err != nil {
			return err
		}
		r.warn(file.Warnings)
		r.files = append(r.files, output.File{Path: out.path, Data: file.Data, Parts: file.Parts})
		r.addBeside(out.path, file.Beside)
	}
	return nil
}

// addBeside adds the files that go with the one at path, compressed if it is.
func (r *results) addBeside(path string, files map[string][]byte) {
	name := unpack.PlainName(path)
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
	// A run encodes one report, which never repays the millisecond that go-json takes to compile its type.
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(report)
	r.add(r.c.String("report"), data.Bytes())
	return err
}

// write writes the files, whole or not at all, and then standard output.
func (r *results) write() error {
	var paths []string
	var files []output.File
	var printed *output.File
	for _, f := range r.files {
		paths = append(paths, f.Path)
		switch {
		case f.Path == standardStream:
			printed = &f
		case strings.EqualFold(filepath.Ext(f.Path), ".gz"):
			files = append(files, output.File{Path: f.Path, Data: compress(f)})
		default:
			files = append(files, f)
		}
	}
	if err := checkNames(r.c, paths); err != nil {
		return err
	}
	if err := output.Write(files...); err != nil {
		return err
	}
	if printed != nil {
		if _, err := printed.WriteTo(output.Stream{Writer: r.c.App.Writer}); err != nil {
			return output.Failure("standard output", err)
		}
	}
	r.c.App.Metadata[reportWritten] = true
	return nil
}

func compress(f output.File) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = f.WriteTo(w) // Writing to memory cannot fail.
	_ = w.Close()
	return packed.Bytes()
}
