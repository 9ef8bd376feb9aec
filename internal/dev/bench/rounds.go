package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// round is a list of addresses on an extract.
type round struct{ name, extract, list string }

// rounds lists address rounds, each by length and by time. The size "all" is every address of an extract.
func (c *config) rounds(ctx context.Context) ([]instance, error) {
	var all []instance
	for _, size := range c.sizes("300") {
		for _, extract := range c.roundExtracts() {
			rounds, err := c.roundsOn(ctx, extract, size)
			if err != nil {
				return nil, err
			}
			for _, r := range rounds {
				for _, cost := range []string{"length", "time"} {
					all = append(all, instance{
						name: r.name + "-" + cost, group: size + " by " + cost,
						args: []string{r.extract, "--stops-file", r.list, "--cost", cost, "--skip-unreachable"},
					})
				}
			}
		}
	}
	return all, nil
}

// roundExtracts returns the extracts that have listed rounds, or else the chosen one.
func (c *config) roundExtracts() (extracts []string) {
	if c.extract != "" {
		return []string{c.extract}
	}
	files, _ := filepath.Glob(filepath.Join(c.data, "corpus", "osm", "*.osm*"))
	return slices.DeleteFunc(files, func(file string) bool {
		lists, _ := filepath.Glob(filepath.Join(c.data, "bench", "rounds", mapName(file)+"-*.csv"))
		return len(lists) == 0
	})
}

// roundsOn returns the listed round of a size, or else draws some: the addresses nearest to a random one.
func (c *config) roundsOn(ctx context.Context, extract, size string) ([]round, error) {
	name := mapName(extract) + "-" + size
	listed := filepath.Join(c.data, "bench", "rounds", name+".csv")
	if _, err := os.Stat(listed); err == nil && c.fresh == 0 && c.extract == "" {
		return []round{{name, extract, listed}}, nil
	}
	houses, err := c.houses(ctx, extract)
	if err != nil {
		return nil, err
	}
	if size == "all" {
		r := round{fmt.Sprint(name, len(houses)), extract, filepath.Join(c.scratch, name+".csv")}
		return []round{r}, writeStops(r.list, houses)
	}
	n, err := strconv.Atoi(size)
	if err != nil || n < 1 {
		return nil, fmt.Errorf("%q is no number of stops", size)
	}
	var rounds []round
	for seed := c.seed; seed < c.seed+uint64(max(c.fresh, 1)); seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		near := nearest(houses, houses[random.IntN(len(houses))], n)
		random.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
		r := round{name: fmt.Sprintf("%s-%d#%d", mapName(extract), len(near), seed), extract: extract}
		r.list = filepath.Join(c.scratch, r.name+".csv")
		if err := writeStops(r.list, near); err != nil {
			return nil, err
		}
		rounds = append(rounds, r)
	}
	return rounds, nil
}

func nearest(points []graph.Point, centre graph.Point, n int) []graph.Point {
	sorted := slices.SortedStableFunc(slices.Values(points), func(a, b graph.Point) int {
		return cmp.Compare(graph.Geographic.Distance(centre, a), graph.Geographic.Distance(centre, b))
	})
	return sorted[:min(n, len(sorted))]
}

func writeStops(path string, points []graph.Point) error {
	return create(path, func(w io.Writer) {
		printf(w, "id,lat,lon\n")
		for i, p := range points {
			printf(w, "a%d,%.7f,%.7f\n", i+1, p.Y, p.X)
		}
	})
}

// houses returns an extract's addresses that lie near its connected streets.
// An extract with hardly any, such as the sample, gets made-up houses along those streets.
func (c *config) houses(ctx context.Context, extract string) ([]graph.Point, error) {
	const reach, fewest = 400, 100
	streets, err := readStreets(ctx, extract)
	if err != nil {
		return nil, err
	}
	text, _, err := execute(exec.CommandContext(ctx, c.osmium, "tags-filter", extract, "nw/addr:housenumber", "-f", "opl"))
	if err != nil {
		return nil, err
	}
	houses := slices.DeleteFunc(addresses(string(text)), func(p graph.Point) bool {
		return !slices.ContainsFunc(streets.core, func(v graph.Node) bool { return graph.Geographic.Distance(p, streets.at(v)) <= reach })
	})
	if len(houses) >= fewest {
		return houses, nil
	}
	printf(os.Stdout, "%s has %d addresses, so houses are made up along its streets.\n", filepath.Base(extract), len(houses))
	houses = streets.madeUpHouses()
	if len(houses) == 0 {
		return nil, fmt.Errorf("%s has no residential streets; choose another extract", extract)
	}
	return houses, nil
}

// addresses finds the nodes and the middles of the ways that have a house number, in osmium's text format.
func addresses(text string) (found []graph.Point) {
	positions := map[string]graph.Point{}
	for line := range strings.Lines(text) {
		o := opl(strings.Fields(line))
		nodes := o.references()
		if o[0][0] == 'n' {
			positions[o[0]], nodes = o.position(), o[:1]
		}
		var sum graph.Point
		count := 0.0
		for _, name := range nodes {
			if p, known := positions[name]; known {
				sum.X, sum.Y, count = sum.X+p.X, sum.Y+p.Y, count+1
			}
		}
		if count > 0 && strings.Contains(o.field('T'), "addr:housenumber=") {
			found = append(found, graph.Point{X: sum.X / count, Y: sum.Y / count})
		}
	}
	return found
}
