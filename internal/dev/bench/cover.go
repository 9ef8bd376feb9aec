package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
)

// covers lists districts of streets to cover. The size "all" is every street of a map.
func (c *config) covers(ctx context.Context) (all []instance, err error) {
	paths, known := []string{c.extract}, []tsv.Row(nil)
	folder := filepath.Join(c.data, "bench", "streets")
	if c.extract == "" {
		paths, _ = filepath.Glob(filepath.Join(c.data, "bench", "graphs", "*"))
		known, err = tsv.Read(filepath.Join(folder, "optima.tsv"))
	}
	for _, size := range c.sizes("100,300,1000") {
		for _, path := range paths {
			in := instance{name: mapName(path) + "-" + size, group: size + " streets"}
			i := slices.IndexFunc(known, func(row tsv.Row) bool { return row["graph"] == mapName(path) && row["streets"] == size })
			switch {
			case err != nil:
				return nil, err
			case size == "all":
				in.args = []string{path, "--streets", "all"}
				all = append(all, in)
			case c.fresh > 0 || c.extract != "":
				var drawn []instance
				drawn, err = c.districts(ctx, in, path, size)
				all = append(all, drawn...)
			case i >= 0:
				in.args = []string{path, "--streets-file", filepath.Join(folder, in.name+".csv")}
				in.best, in.proved = known[i].Number("cost"), true
				all = append(all, in)
			}
		}
	}
	return all, err
}

// districts draws instances like a given one: the streets that a search from a random node meets first.
func (c *config) districts(ctx context.Context, like instance, path, size string) (all []instance, err error) {
	n, err := strconv.Atoi(size)
	if err != nil || n < 1 {
		return nil, fmt.Errorf("%q is no number of streets", size)
	}
	m, err := graphtsp.LoadFile(ctx, path, graphtsp.LoadOptions{})
	if err != nil {
		return nil, err
	}
	g := m.Graph()
	connected, err := core(g)
	for seed := c.seed; err == nil && seed < c.seed+uint64(max(c.fresh, 1)); seed++ {
		in := like
		in.name = fmt.Sprintf("%s#%d", like.name, seed)
		list := filepath.Join(c.scratch, in.name+".csv")
		in.args = []string{path, "--streets-file", list, "--skip-unreachable"}
		centre := connected[rand.New(rand.NewPCG(seed, 0)).IntN(len(connected))]
		all, err = append(all, in), create(list, func(w io.Writer) {
			printf(w, "source,target\n")
			for _, ends := range streetsAround(g, centre, n) {
				printf(w, "%s,%s\n", g.ID(ends[0]), g.ID(ends[1]))
			}
		})
	}
	return all, err
}

func streetsAround(g *graph.Graph, centre graph.Node, n int) (found [][2]graph.Node) {
	neighbours := make([][]graph.Node, g.NumNodes())
	for e := range graph.Edge(g.NumEdges()) {
		u, v := g.Ends(e)
		neighbours[u], neighbours[v] = append(neighbours[u], v), append(neighbours[v], u)
	}
	queue, queued, listed := []graph.Node{centre}, map[graph.Node]bool{centre: true}, map[[2]graph.Node]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbours[queue[0]] {
			ends := [2]graph.Node{min(queue[0], v), max(queue[0], v)}
			if !listed[ends] && len(found) < n {
				listed[ends], found = true, append(found, ends)
			}
			if !queued[v] {
				queued[v], queue = true, append(queue, v)
			}
		}
	}
	return found
}
