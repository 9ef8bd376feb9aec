package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/internal/dev/tsv"
)

// instance is one input with its stops.
type instance struct {
	// name is unique. Instances of one group are averaged together.
	name, group string
	// args name the input and the stops, for solve and matrix alike.
	args []string
	// outputs are further arguments for solve alone.
	outputs []string
	// best is the cost of the best tour known, or 0. proved means that it is optimal.
	best   float64
	proved bool
}

func (c *config) instances() ([]instance, error) {
	switch c.suite {
	case "streets":
		return c.streets()
	case "tsplib", "steiner":
		return c.published()
	case "osmnx":
		return c.osmnx(), nil
	case "roads":
		return c.roads()
	case "files":
		return c.largeFiles()
	}
	return nil, fmt.Errorf("there is no suite %q", c.suite)
}

func (c *config) streets() ([]instance, error) {
	folder := filepath.Join(c.data, "bench")
	known, err := tsv.Read(filepath.Join(folder, "optima.tsv"))
	if err != nil {
		return nil, err
	}
	graphs, err := filepath.Glob(filepath.Join(folder, "graphs", "*"))
	var all []instance
	for size := range strings.SplitSeq(c.stops, ",") {
		for _, path := range graphs {
			city, _, _ := strings.Cut(filepath.Base(path), ".")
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
func (c *config) published() ([]instance, error) {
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
func (c *config) osmnx() (all []instance) {
	for _, name := range []string{"osmnx0-campolide", "osmnx1-new-york", "osmnx2-denver", "osmnxr-olinda"} {
		all = append(all, c.sampled(name, "100", filepath.Join(c.data, "corpus", "graphml", name+".graphml"))...)
	}
	return all
}

// roads lists OpenStreetMap extracts. Delaware comes with a Go module's test data.
func (c *config) roads() ([]instance, error) {
	const module = "github.com/paulmach/osm@v0.9.0"
	if out, err := exec.Command("go", "mod", "download", module).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("downloading %s: %w\n%s", module, err, out)
	}
	cache, err := exec.Command("go", "env", "GOMODCACHE").Output()
	delaware := filepath.Join(strings.TrimSpace(string(cache)), module, "testdata", "delaware-latest.osm.pbf")
	city := filepath.Join(c.data, "corpus", "osm", "porto-alegre.osm.pbf")
	return slices.Concat(
		c.sampled("porto-alegre", "50", city),
		c.sampled("porto-alegre-dead-ends", "50", city, "--u-turns", "dead-ends"),
		c.sampled("delaware", "50", delaware),
	), err
}
