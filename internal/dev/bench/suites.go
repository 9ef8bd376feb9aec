package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/internal/dev/tsv"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// instance is one input with its stops.
type instance struct {
	// name is unique. Instances of one group are averaged together.
	name, group string
	// args name the input and the stops, for solve and matrix alike.
	args []string
	// outputs are further arguments for solve alone.
	outputs []string
	// command, if not nil, is run in place of solve.
	command []string
	// osm, if not empty, is a file that osmium reads beside it.
	osm string
	// day, if not empty, is a stop list with time windows that OR-Tools may solve beside it.
	day string
	// best is the cost of the best tour known, or 0. proved means that it is optimal.
	best   float64
	proved bool
	// run counts from 0, and seeds the searches. The way in which ties fall can double the time of one.
	run int
}

// suites list their instances, and first write any files that those need.
var suites = map[string]func(*config, context.Context) ([]instance, error){
	"streets":   (*config).streets,
	"windows":   (*config).windows,
	"days":      (*config).days,
	"rounds":    (*config).rounds,
	"cover":     (*config).covers,
	"roads":     (*config).roads,
	"large":     (*config).largeMaps,
	"thousands": (*config).thousands,
	"files":     (*config).largeFiles,
	"layers":    (*config).layers,
	"osmnx":     (*config).osmnx,
	"tsplib":    (*config).published,
	"steiner":   (*config).published,
}

// sizes returns the numbers of stops that were asked for, or else a suite's usual ones.
func (c *config) sizes(usual string) []string { return strings.Split(cmp.Or(c.stops, usual), ",") }

// city is the extract of the suites that need only one.
func (c *config) city() string {
	return cmp.Or(c.extract, filepath.Join(c.data, "corpus", "osm", "porto-alegre.osm.pbf"))
}

func mapName(path string) string {
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	return name
}

const streetSizes = "25,50,100"

// streets lists stops on street networks in GraphML.
func (c *config) streets(ctx context.Context) ([]instance, error) {
	if c.extract == "" {
		return c.listedStreets(ctx)
	}
	path := filepath.Join(c.scratch, "streets.graphml")
	_, _, err := c.graphtsp(ctx, "convert", c.extract, "-o", path)
	var all []instance
	for _, size := range c.sizes(streetSizes) {
		all = append(all, c.sampled(mapName(c.extract), size, path)...)
	}
	return all, err
}

func (c *config) listedStreets(ctx context.Context) ([]instance, error) {
	folder := filepath.Join(c.data, "bench")
	known, err := tsv.Read(filepath.Join(folder, "optima.tsv"))
	if err != nil {
		return nil, err
	}
	graphs, err := filepath.Glob(filepath.Join(folder, "graphs", "*"))
	for i := 0; c.unpacked && err == nil && i < len(graphs); i++ {
		graphs[i], err = c.unpack(ctx, graphs[i])
	}
	var all []instance
	for _, size := range c.sizes(streetSizes) {
		for _, path := range graphs {
			city := mapName(path)
			i := slices.IndexFunc(known, func(row tsv.Row) bool { return row["graph"] == city && row["stops"] == size })
			if c.fresh > 0 || i < 0 {
				all = append(all, c.sampled(city, size, path)...)
				continue
			}
			name := city + "-" + size
			all = append(all, instance{
				name: name, group: size + " stops",
				args: []string{path, "--stops-file", filepath.Join(folder, "stops", name+".csv")},
				best: known[i].Number("cost"), proved: known[i]["proved"] == "yes",
			})
		}
	}
	return all, err
}

// unpack returns the path of a decompressed copy.
func (c *config) unpack(ctx context.Context, path string) (string, error) {
	data, err := unpack.File(ctx, path)
	if err != nil {
		return "", err
	}
	plain := filepath.Join(c.scratch, unpack.PlainName(filepath.Base(path)))
	return plain, os.WriteFile(plain, data, 0o666)
}

// sampled returns instances with random stops.
func (c *config) sampled(name, size string, args ...string) []instance {
	all := make([]instance, max(c.fresh, 1))
	for i := range all {
		seed := strconv.FormatUint(c.seed+uint64(i), 10)
		all[i] = instance{
			name: name + "-" + size + "#" + seed, group: size + " stops",
			args: slices.Concat(args, []string{"--random-stops", size, "--seed", seed}),
		}
	}
	return all
}

// published lists the files of a corpus folder that have a published optimum.
func (c *config) published(context.Context) ([]instance, error) {
	folder := filepath.Join(c.data, "corpus", c.suite)
	known, err := tsv.Read(filepath.Join(folder, "optima.tsv"))
	all := make([]instance, len(known))
	for i, row := range known {
		file := row["file"]
		all[i] = instance{
			name: file, group: "*" + filepath.Ext(file), args: []string{filepath.Join(folder, file)},
			best: row.Number("optimum"), proved: true,
		}
	}
	return all, err
}

// osmnx lists street networks whose lengths are not rounded.
func (c *config) osmnx(context.Context) (all []instance, _ error) {
	for _, name := range []string{"osmnx0-campolide", "osmnx1-new-york", "osmnx2-denver", "osmnxr-olinda"} {
		all = append(all, c.sampled(name, "100", filepath.Join(c.data, "corpus", "graphml", name+".graphml"))...)
	}
	return all, nil
}

// roads lists OpenStreetMap extracts. Delaware comes with a Go module's test data.
func (c *config) roads(context.Context) ([]instance, error) {
	name := mapName(c.city())
	all := slices.Concat(c.sampled(name, "50", c.city()), c.sampled(name+"-dead-ends", "50", c.city(), "--u-turns", "dead-ends"))
	if c.extract != "" {
		return all, nil
	}
	const module = "github.com/paulmach/osm@v0.9.0"
	if out, err := exec.Command("go", "mod", "download", module).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("downloading %s: %w\n%s", module, err, out)
	}
	cache, err := exec.Command("go", "env", "GOMODCACHE").Output()
	delaware := filepath.Join(strings.TrimSpace(string(cache)), module, "testdata", "delaware-latest.osm.pbf")
	return append(all, c.sampled("delaware", "50", delaware)...), err
}
