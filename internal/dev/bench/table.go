package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"
)

// column is one figure of a measurement. NaN means that there is none.
type column struct {
	title, format string
	value         func(measurement) float64
	// mean sums up a group. It may be nil.
	mean func([]float64) float64
}

// table prints each measurement as it comes, and then the means of each group.
type table struct {
	w       io.Writer
	columns []column
	rows    []measurement
}

const nameWidth, columnWidth = 32, 11

func newTable(w io.Writer, c *config) *table {
	t := &table{w: w, columns: []column{
		{"cost", "%.10g", func(m measurement) float64 { return m.Cost }, nil},
		{"gap %", "%.3f", func(m measurement) float64 { return 100 * m.Gap }, arithmeticMean},
		{"vs best %", "%+.3f", func(m measurement) float64 { return excess(m.Cost, m.best) }, arithmeticMean},
		seconds("wall s", func(m measurement) time.Duration { return m.used.wall }),
		seconds("cpu s", func(m measurement) time.Duration { return m.used.cpu }),
		megabytes("MB", func(m measurement) usage { return m.used }),
	}}
	if c.proofs {
		t.columns = append(t.columns, seconds("check s", func(m measurement) time.Duration { return m.proofCheck.cpu }))
	}
	if c.earlier != "" {
		t.addPeer("earlier", func(m measurement) peerResult { return m.earlier })
	}
	if c.suite == "large" {
		t.addPeer("osmium", func(m measurement) peerResult { return m.osmium })
	}
	if c.concorde != "" {
		t.addPeer("concorde", func(m measurement) peerResult { return m.concorde })
	}
	if c.lkh != "" {
		t.addPeer("lkh", func(m measurement) peerResult { return m.lkh })
		t.columns = append(t.columns, column{"vs lkh %", "%+.3f", func(m measurement) float64 { return excess(m.Cost, m.lkh.cost) }, arithmeticMean})
	}
	if c.orTools != "" {
		t.addPeer("or-tools", func(m measurement) peerResult { return m.orTools })
		t.columns = append(t.columns, column{"vs its %", "%+.3f", func(m measurement) float64 { return excess(m.Cost, m.orTools.cost) }, arithmeticMean})
	}
	printf(w, "%-*s %-8s", nameWidth, "instance", "status")
	for _, col := range t.columns {
		printf(w, " %*s", columnWidth, col.title)
	}
	printf(w, "\n")
	return t
}

// addPeer adds a peer's processor time, its ratio to ours, and its memory.
func (t *table) addPeer(name string, result func(measurement) peerResult) {
	t.columns = append(t.columns,
		seconds(name+" s", func(m measurement) time.Duration { return result(m).used.cpu }),
		column{"ratio", "%.2f", func(m measurement) float64 { return result(m).used.cpu.Seconds() / m.used.cpu.Seconds() }, geometricMean},
		megabytes("its MB", func(m measurement) usage { return result(m).used }))
}

func seconds(title string, value func(measurement) time.Duration) column {
	return column{title, "%.3f", func(m measurement) float64 { return value(m).Seconds() }, geometricMean}
}

func megabytes(title string, value func(measurement) usage) column {
	return column{title, "%.0f", func(m measurement) float64 { return float64(value(m).peakBytes) / 1e6 }, geometricMean}
}

// excess is how many percent cost lies above other, if there is one.
func excess(cost, other float64) float64 {
	if other == 0 {
		return math.NaN()
	}
	return 100 * (cost/other - 1)
}

func (t *table) add(m measurement) {
	t.rows = append(t.rows, m)
	if m.err != nil {
		printf(t.w, "%-*s %v\n", nameWidth, m.name, m.err)
		return
	}
	t.print(m.name, m.Status, func(col column) float64 { return col.value(m) })
	failure := "was stopped at its limit"
	if m.day != "" {
		failure = "found no tour on time"
	}
	for _, peer := range []struct {
		name string
		peerResult
	}{{"Concorde", m.concorde}, {"LKH", m.lkh}, {"OR-Tools", m.orTools}} {
		if peer.used.wall > 0 && !peer.finished {
			printf(t.w, "  %s %s", peer.name, failure)
		}
	}
	printf(t.w, "\n")
}

func (t *table) print(name, status string, value func(column) float64) {
	printf(t.w, "%-*s %-8s", nameWidth, name, status)
	for _, col := range t.columns {
		text := "-"
		if v := value(col); !math.IsNaN(v) {
			text = fmt.Sprintf(col.format, v)
		}
		printf(t.w, " %*s", columnWidth, text)
	}
}

// finish prints the means, and returns an error if any run failed or was wrong.
func (t *table) finish() error {
	if len(t.rows) == 0 {
		return errors.New("no instance matches")
	}
	good := slices.DeleteFunc(slices.Clone(t.rows), func(m measurement) bool { return m.err != nil })
	printf(t.w, "\nMeans are geometric, but those of percentages are arithmetic. A ratio is the peer's processor time over ours.\n")
	printed := map[string]bool{}
	for _, m := range good {
		if !printed[m.group] {
			printed[m.group] = true
			t.printMeans(slices.DeleteFunc(slices.Clone(good), func(other measurement) bool { return other.group != m.group }))
		}
	}
	if failed := len(t.rows) - len(good); failed > 0 {
		return fmt.Errorf("%d of %d instances failed", failed, len(t.rows))
	}
	return nil
}

func (t *table) printMeans(group []measurement) {
	proved := 0
	for _, m := range group {
		if m.Status == "optimal" {
			proved++
		}
	}
	t.print("mean, "+group[0].group, fmt.Sprintf("%d/%d", proved, len(group)), func(col column) float64 {
		if col.mean == nil {
			return math.NaN()
		}
		values := make([]float64, len(group))
		for i, m := range group {
			values[i] = col.value(m)
		}
		return col.mean(values)
	})
	printf(t.w, "\n")
}

func arithmeticMean(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}
