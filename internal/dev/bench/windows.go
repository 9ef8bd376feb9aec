package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/internal/dev/tsv"
)

// windows lists published instances with time windows, in which each leg's cost is its time.
func (c *config) windows(context.Context) ([]instance, error) {
	folder := filepath.Join(c.data, "bench", "windows")
	known, err := tsv.Read(filepath.Join(folder, "optima.tsv"))
	all := make([]instance, len(known))
	for i, row := range known {
		path := filepath.Join(folder, row["instance"])
		all[i] = instance{
			name: row["instance"], group: row["set"], best: row.Number("cost"), proved: true,
			args:    []string{path + ".csv.gz", "--stops-file", path + "-stops.csv"},
			outputs: []string{"--start", "start", "--end", "end", "--depart", "00:00", "--time-attribute", "cost"},
		}
	}
	return all, err
}

// A working day begins at eight. Times are in minutes.
const dayBegins, usualService, dayWindow = 8 * 60, 2, 120

// windowSteps name the kinds of day by the minutes between the times at which a window may open.
var windowSteps = []struct {
	name    string
	minutes int
}{{"slots", dayWindow}, {"hours", 60}, {"minutes", 1}}

// days lists address rounds by time, on which a quarter of the stops have a window of two hours.
func (c *config) days(ctx context.Context) (all []instance, _ error) {
	listed := *c
	listed.fresh = 0
	for _, size := range c.sizes("50") {
		n, err := strconv.Atoi(size)
		if err != nil || n < 1 {
			return nil, fmt.Errorf("%q is no number of stops", size)
		}
		for _, extract := range c.roundExtracts() {
			rounds, err := listed.roundsOn(ctx, extract, strconv.Itoa(max(n, 150)))
			if err != nil {
				return nil, err
			}
			days, err := c.daysOn(rounds[0], n)
			if err != nil {
				return nil, err
			}
			all = append(all, days...)
		}
	}
	return all, nil
}

// daysOn draws days of each kind from a round. Windows lie within the time that
// its service takes, or at least the usual service, and two hours more; or else within four hours.
func (c *config) daysOn(r round, stops int) (days []instance, _ error) {
	text, err := os.ReadFile(r.list)
	if err != nil {
		return nil, err
	}
	header, rest, _ := strings.Cut(strings.TrimSpace(string(text)), "\n")
	for seed := c.seed; seed < c.seed+uint64(max(c.fresh, 1)); seed++ {
		for _, step := range windowSteps {
			random, rows := rand.New(rand.NewPCG(seed, uint64(step.minutes))), strings.Split(rest, "\n")
			random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			rows = rows[:min(stops, len(rows))]
			name := fmt.Sprintf("%s-%d-%s#%d", mapName(r.extract), len(rows), step.name, seed)
			list := filepath.Join(c.scratch, name+".csv")
			err := create(list, func(w io.Writer) {
				printf(w, "%s,earliest,latest\n", header)
				for i, row := range rows {
					if i%4 != 1 {
						printf(w, "%s,,\n", row)
						continue
					}
					opens := dayBegins + random.IntN(max(len(rows)*max(c.service, usualService), dayWindow)/step.minutes+1)*step.minutes
					printf(w, "%s,%d,%d\n", row, 60*opens, 60*(opens+dayWindow))
				}
			})
			if err != nil {
				return nil, err
			}
			days = append(days, instance{
				name: name, group: fmt.Sprintf("%d in %s", stops, step.name), day: list,
				args:    []string{r.extract, "--stops-file", list, "--cost", "time", "--skip-unreachable"},
				outputs: []string{"--depart", strconv.Itoa(60 * dayBegins), "--service", strconv.Itoa(60 * c.service)},
			})
		}
	}
	return days, nil
}
