package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// largeFiles writes street grids and asks for a trivial tour, to time reading and annotating.
func (c *config) largeFiles(context.Context) ([]instance, error) {
	graphml, dot := filepath.Join(c.scratch, "grid.graphml"), filepath.Join(c.scratch, "grid.gv")
	err := errors.Join(create(graphml, writeGraphML), create(dot, writeDOT))
	one := func(name, path string, outputs ...string) instance {
		return instance{name: name, group: "files", args: []string{path, "--stops", "0,1"}, outputs: outputs}
	}
	return []instance{
		one("graphml-50MB-read", graphml),
		one("graphml-50MB-annotated", graphml, "-o", filepath.Join(c.scratch, "tour.graphml")),
		one("dot-200k-edges-read", dot),
		one("dot-200k-edges-annotated", dot, "-o", filepath.Join(c.scratch, "tour.gv")),
	}, err
}

func create(path string, write func(io.Writer)) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	write(w)
	return errors.Join(w.Flush(), f.Close())
}

// printf leaves errors to the buffered writer, which keeps the first.
func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// gridEdges calls edge for both directions of each street of a square grid.
func gridEdges(side int, edge func(from, to int, length float64)) {
	random := rand.New(rand.NewPCG(1, 1))
	street := func(a, b int) {
		length := 50 + 100*random.Float64()
		edge(a, b, length)
		edge(b, a, length)
	}
	for v := range side * side {
		if v%side > 0 {
			street(v, v-1)
		}
		if v >= side {
			street(v, v-side)
		}
	}
}

// writeGraphML writes about 50 MB in the manner of OSMnx.
func writeGraphML(w io.Writer) {
	const side = 180
	place := func(v int) (x, y float64) { return 8 + float64(v%side)/1000, 47 + float64(v/side)/1000 }
	printf(w, "<?xml version='1.0' encoding='utf-8'?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n")
	for i, name := range []string{"x", "y", "osmid", "highway", "name", "oneway", "length", "geometry"} {
		owner := "edge"
		if i < 2 {
			owner = "node"
		}
		printf(w, "  <key id=\"d%d\" for=%q attr.name=%q attr.type=\"string\" />\n", i, owner, name)
	}
	printf(w, "  <graph edgedefault=\"directed\">\n")
	data := func(key int, format string, args ...any) {
		printf(w, "      <data key=\"d%d\">%s</data>\n", key, fmt.Sprintf(format, args...))
	}
	for v := range side * side {
		x, y := place(v)
		printf(w, "    <node id=\"%d\">\n", v)
		data(0, "%.7f", x)
		data(1, "%.7f", y)
		printf(w, "    </node>\n")
	}
	gridEdges(side, func(from, to int, length float64) {
		x0, y0 := place(from)
		x1, y1 := place(to)
		printf(w, "    <edge source=\"%d\" target=\"%d\" id=\"0\">\n", from, to)
		data(2, "%d", 100_000_000+from)
		data(3, "residential")
		data(4, "Street %d", from/side)
		data(5, "False")
		data(6, "%v", length)
		data(7, "LINESTRING (%.7f %.7f, %.7f %.7f, %.7f %.7f)", x0, y0, (x0+x1)/2, (y0+y1)/2, x1, y1)
		printf(w, "    </edge>\n")
	})
	printf(w, "  </graph>\n</graphml>\n")
}

// writeDOT writes just over 200,000 edges.
func writeDOT(w io.Writer) {
	printf(w, "digraph grid {\n")
	gridEdges(225, func(from, to int, length float64) { printf(w, "  %d -> %d [length=%.1f];\n", from, to, length) })
	printf(w, "}\n")
}
