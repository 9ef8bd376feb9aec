package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"os/exec"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// opl is an object in osmium's text format: fields that each start with a letter, such as n12 or x7.5.
type opl []string

func (o opl) field(letter byte) string {
	for _, f := range o {
		if f[0] == letter {
			return f[1:]
		}
	}
	return ""
}

// tiling lays copies of an extract out in a grid, row by row. The first lies where the extract does.
type tiling struct {
	copies, columns int
	low, high       graph.Point
	// objects and counts are by type: n, w or r.
	objects map[byte][]opl
	counts  [256]int
	// numbers has the rank among its type of each object, by a name such as n12. Those that the extract only refers to come last.
	numbers map[string]int
}

// writeCopies makes a large map of an extract: copies side by side, with roads between neighbours.
// Osmium reads and writes the files, so the result owes nothing to graphtsp's own PBF code.
func (c *config) writeCopies(ctx context.Context, extract string, copies int, path string) error {
	text, _, err := execute(exec.CommandContext(ctx, c.osmium, "sort", extract, "-f", "opl,add_metadata=version"))
	if err != nil {
		return err
	}
	streets, err := readStreets(ctx, extract)
	if err != nil {
		return err
	}
	t := newTiling(string(text), copies)
	reader, writer := io.Pipe()
	defer func() { _ = reader.Close() }()
	go func() {
		w := bufio.NewWriter(writer)
		t.write(w, streets.gates())
		_ = writer.CloseWithError(w.Flush())
	}()
	cmd := exec.CommandContext(ctx, c.osmium, "cat", "-F", "opl", "-f", "pbf,add_metadata=version",
		"--output-header", "sorting=Type_then_ID", "--overwrite", "-o", path)
	cmd.Stdin = reader
	_, _, err = execute(cmd)
	return err
}

func newTiling(text string, copies int) *tiling {
	t := &tiling{
		copies: copies, columns: int(math.Ceil(math.Sqrt(float64(copies)))),
		low: graph.Point{X: 180, Y: 90}, high: graph.Point{X: -180, Y: -90},
		objects: map[byte][]opl{}, numbers: map[string]int{},
	}
	for line := range strings.Lines(text) {
		o := opl(strings.Fields(line))
		t.objects[line[0]] = append(t.objects[line[0]], o)
		t.number(o[0])
	}
	for _, o := range t.objects['n'] {
		p := o.position()
		t.low = graph.Point{X: min(t.low.X, p.X), Y: min(t.low.Y, p.Y)}
		t.high = graph.Point{X: max(t.high.X, p.X), Y: max(t.high.Y, p.Y)}
	}
	for _, o := range append(t.objects['w'], t.objects['r']...) {
		for _, ref := range o.references() {
			name, _, _ := strings.Cut(ref, "@")
			t.number(name)
		}
	}
	return t
}

func (t *tiling) number(name string) {
	if _, known := t.numbers[name]; !known {
		t.counts[name[0]]++
		t.numbers[name] = t.counts[name[0]]
	}
}

func (o opl) position() graph.Point {
	x, _ := strconv.ParseFloat(o.field('x'), 64)
	y, _ := strconv.ParseFloat(o.field('y'), 64)
	return graph.Point{X: x, Y: y}
}

// references lists a way's nodes, as n12, or a relation's members, as w7@from.
func (o opl) references() []string {
	return strings.FieldsFunc(o.field('N')+o.field('M'), func(r rune) bool { return r == ',' })
}

// appendName appends what an object is called in one copy.
func (t *tiling) appendName(line []byte, kind byte, number, copy int) []byte {
	return strconv.AppendInt(append(line, kind), int64(copy*t.counts[kind]+number), 10)
}

func (t *tiling) write(w io.Writer, gates gates) {
	var line []byte
	for _, kind := range []byte("nwr") {
		var spellers []speller
		for _, o := range t.objects[kind] {
			spellers = append(spellers, t.speller(o))
		}
		for copy := range t.copies {
			for _, spell := range spellers {
				line = append(spell(line[:0], copy), '\n')
				_, _ = w.Write(line) // The buffered writer keeps the first error.
			}
		}
		if kind == 'w' {
			t.writeJoins(w, gates)
		}
	}
}

// speller appends an object as it stands in one copy.
type speller func(line []byte, copy int) []byte

// speller takes an object apart once, for all its copies.
func (t *tiling) speller(o opl) speller {
	kind, number, p := o[0][0], t.numbers[o[0]], o.position()
	common := fmt.Sprintf(" v%s T%s %s", o.field('v'), o.field('T'), map[byte]string{'n': "x", 'w': "N", 'r': "M"}[kind])
	refs := o.references()
	numbers, roles := make([]int, len(refs)), make([]string, len(refs))
	for i, ref := range refs {
		name, _, _ := strings.Cut(ref, "@")
		numbers[i], roles[i] = t.numbers[name], ref[len(name):]
	}
	return func(line []byte, copy int) []byte {
		line = append(t.appendName(line, kind, number, copy), common...)
		if kind == 'n' {
			const spacing, decimals = 1.02, 7
			line = strconv.AppendFloat(line, p.X+float64(copy%t.columns)*spacing*(t.high.X-t.low.X), 'f', decimals, 64)
			return strconv.AppendFloat(append(line, " y"...), p.Y+float64(copy/t.columns)*spacing*(t.high.Y-t.low.Y), 'f', decimals, 64)
		}
		for i, ref := range refs {
			if i > 0 {
				line = append(line, ',')
			}
			line = append(t.appendName(line, ref[0], numbers[i], copy), roles[i]...)
		}
		return line
	}
}

func (t *tiling) writeJoins(w io.Writer, gates gates) {
	id := t.copies * t.counts['w']
	node := func(id string, copy int) []byte { return t.appendName(nil, 'n', t.numbers["n"+id], copy) }
	join := func(from, to int, ends [2]string) {
		id++
		printf(w, "w%d v1 Thighway=primary N%s,%s\n", id, node(ends[1], from), node(ends[0], to))
	}
	for copy := range t.copies {
		for _, ends := range gates.westEast {
			if copy%t.columns > 0 {
				join(copy-1, copy, ends)
			}
		}
		for _, ends := range gates.southNorth {
			if copy >= t.columns {
				join(copy-t.columns, copy, ends)
			}
		}
	}
}
