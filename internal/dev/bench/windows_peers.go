package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// dayPeer takes the files of a day's matrix and stop list, and writes the list in its own order.
type dayPeer func(ctx context.Context, matrix, listed, ordered string) (usage, error)

// runDayPeers gives each a day's matrix and as long as graphtsp may take. graphtsp then prices its order, and checks the windows.
func (c *config) runDayPeers(ctx context.Context, m *measurement) error {
	if c.orTools == "" && c.lkh == "" {
		return nil
	}
	matrix, ordered := filepath.Join(c.scratch, "day-matrix.csv"), filepath.Join(c.scratch, "day-order.csv")
	if _, _, err := c.graphtsp(ctx, slices.Concat([]string{"matrix"}, m.args, []string{"-o", matrix})...); err != nil {
		return err
	}
	run := func(p dayPeer, path string, result *peerResult) (err error) {
		if path == "" {
			return nil
		}
		result.used, err = p(ctx, matrix, m.day, ordered)
		if err != nil {
			return err
		}
		args := slices.Concat([]string{"solve"}, m.args, m.outputs, []string{"--keep-order", "--allow-late", "--report", "-"})
		args[slices.Index(args, m.day)] = ordered
		text, _, err := c.graphtsp(ctx, args...)
		var report struct{ Cost, Late float64 }
		if err == nil {
			err = json.Unmarshal(text, &report)
		}
		if err != nil || report.Late > 0 {
			return err
		}
		result.finished, result.cost = true, report.Cost
		return m.against(result.cost, false)
	}
	return errors.Join(run(c.orderByORTools, c.orTools, &m.orTools), run(c.orderByLKH, c.lkh, &m.lkh))
}

//go:embed windows_peer.py
var orToolsScript string

func (c *config) orderByORTools(ctx context.Context, matrix, listed, ordered string) (usage, error) {
	_, used, err := execute(exec.CommandContext(ctx, c.orTools, "-c", orToolsScript, matrix, listed, ordered,
		strconv.Itoa(60*dayBegins), strconv.Itoa(60*c.service), fmt.Sprint(c.limit.Seconds())))
	return used, err
}

func (c *config) orderByLKH(ctx context.Context, matrixFile, listed, ordered string) (usage, error) {
	table, err := os.ReadFile(matrixFile)
	list, err2 := os.ReadFile(listed)
	travel, err3 := parseMatrix(table)
	rows, err4 := csv.NewReader(bytes.NewReader(list)).ReadAll()
	if err := errors.Join(err, err2, err3, err4); err != nil {
		return usage{}, err
	}
	// The matrix lacks the stops that cannot be reached.
	header, _, _ := strings.Cut(string(table), "\n")
	ids := strings.Split(strings.TrimSpace(header), ",")[1:]
	stops := slices.DeleteFunc(rows[1:], func(row []string) bool { return !slices.Contains(ids, row[0]) })
	p, inOrder := lkh, rows[:1:1]
	p.prepare = func(folder string, m matrix, _ int) ([]string, error) { return c.prepareLKHDay(folder, m, stops) }
	p.tour = func(text string, m matrix) ([]int, error) {
		tour, err := lkh.tour(text, m)
		for _, stop := range tour {
			inOrder = append(inOrder, stops[stop])
		}
		return tour, err
	}
	result, err := c.runPeer(ctx, p, c.lkh, travel, 1)
	if err != nil {
		return usage{}, err
	}
	return result.used, create(ordered, func(w io.Writer) { _ = csv.NewWriter(w).WriteAll(inOrder) })
}

// prepareLKHDay adds the service to each leg, since LKH takes a leg's cost for its time. The last two cells of a stop are its window.
func (c *config) prepareLKHDay(folder string, travel matrix, stops [][]string) ([]string, error) {
	const parameters, week = "day.par", 7 * 24 * 3600
	times := matrix{costs: [][]int64{travel.costs[0]}}
	for _, row := range travel.costs[1:] {
		row = slices.Clone(row)
		for to := range row {
			row[to] += int64(float64(60*c.service) * travel.scale)
		}
		times.costs = append(times.costs, row)
	}
	problem := func(w io.Writer) {
		times.writeAs(w, "TSPTW")
		printf(w, "TIME_WINDOW_SECTION\n")
		for i, row := range stops {
			window := [2]float64{0, week}
			for side, cell := range row[len(row)-2:] {
				if seconds, err := strconv.ParseFloat(cell, 64); err == nil {
					window[side] = seconds - 60*dayBegins
				}
			}
			// The margin makes up for the rounding of the legs, so that its tours are on time.
			printf(w, "%d %.0f %.0f\n", i+1, window[0]*travel.scale, (window[1]-0.1)*travel.scale)
		}
		printf(w, "DEPOT_SECTION\n1\n-1\nEOF\n")
	}
	return []string{parameters}, errors.Join(
		create(filepath.Join(folder, problemFile), problem),
		create(filepath.Join(folder, parameters), func(w io.Writer) {
			printf(w, "SPECIAL\nPROBLEM_FILE = %s\nTOUR_FILE = %s\nRUNS = 1\nMAX_TRIALS = 1000000000\nTIME_LIMIT = %g\nPRECISION = 10\nTRACE_LEVEL = 0\n",
				problemFile, tourFile, c.limit.Seconds())
		}))
}
