package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
)

// answer is the part of graphtsp's report that is checked.
type answer struct {
	Status     string  `json:"status"`
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`
	Gap        float64 `json:"gap"`
}

// measurement is one line of the table.
type measurement struct {
	instance
	answer
	used, proofCheck usage
	concorde, lkh    peerResult
	earlier, osmium  peerResult
	orTools          peerResult
	err              error
}

// measure keeps each program's run of the middle processor time. The programs take turns, so that a slow spell of the machine meets them all.
func (c *config) measure(ctx context.Context, in instance) measurement {
	runs := make([]measurement, max(c.runs, 1))
	for i := range runs {
		in.run = i
		runs[i] = c.runAll(ctx, in)
		if runs[i].err != nil {
			return runs[i]
		}
	}
	median := func(used func(measurement) usage) measurement {
		slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(used(a).cpu, used(b).cpu) })
		return runs[len(runs)/2]
	}
	m := median(func(m measurement) usage { return m.used })
	m.earlier = median(func(m measurement) usage { return m.earlier.used }).earlier
	m.osmium = median(func(m measurement) usage { return m.osmium.used }).osmium
	m.concorde = median(func(m measurement) usage { return m.concorde.used }).concorde
	return m
}

// runAll runs graphtsp and each of its peers once.
func (c *config) runAll(ctx context.Context, in instance) measurement {
	m := c.solve(ctx, in)
	if m.err == nil && c.earlier != "" {
		m.earlier, m.err = c.runEarlier(ctx, in)
	}
	if m.err == nil && in.osm != "" {
		_, m.osmium.used, m.err = execute(exec.CommandContext(ctx, c.osmium, "fileinfo", "-e", in.osm))
		m.osmium.finished = true
	}
	if m.err == nil && in.day != "" {
		m.err = c.runDayPeers(ctx, &m)
	} else if m.err == nil && in.command == nil && (c.concorde != "" || c.lkh != "") {
		m.err = c.runPeers(ctx, &m)
	}
	return m
}

// runEarlier runs the earlier program. Its cost is not compared, since a road rule may have been corrected since.
func (c *config) runEarlier(ctx context.Context, in instance) (peerResult, error) {
	earlier := *c
	earlier.program = c.earlier
	theirs := earlier.solve(ctx, in)
	return peerResult{used: theirs.used, finished: true, cost: theirs.Cost}, theirs.err
}

func (c *config) solve(ctx context.Context, in instance) measurement {
	m := measurement{instance: in}
	if in.command != nil {
		_, m.used, m.err = c.graphtsp(ctx, in.command...)
		return m
	}
	args := slices.Concat([]string{"solve"}, in.args, in.outputs, c.solveArgs,
		[]string{"--report", "-", "--threads", strconv.Itoa(c.threads), "--time-limit", c.limit.String()})
	if !slices.Contains(args, "--seed") { // which then draws the stops too
		args = append(args, "--seed", strconv.Itoa(in.run))
	}
	proof := filepath.Join(c.scratch, "proof")
	if c.proofs {
		args = append(args, "--proof", proof)
	}
	var report []byte
	report, m.used, m.err = c.graphtsp(ctx, args...)
	if m.err == nil {
		m.err = json.Unmarshal(report, &m.answer)
	}
	if m.err == nil && in.best > 0 {
		m.err = m.against(in.best, in.proved)
	}
	if m.err == nil && c.proofs {
		_, m.proofCheck, m.err = c.graphtsp(ctx, "verify", in.args[0], "--proof", proof)
	}
	return m
}

// against checks an answer against the cost of another tour, which may be known to be optimal.
func (a answer) against(cost float64, optimal bool) error {
	slack := 1e-9 * math.Abs(cost)
	switch {
	case a.LowerBound > cost+slack:
		return fmt.Errorf("WRONG: the bound %v is above a known tour of %v", a.LowerBound, cost)
	case optimal && a.Cost < cost-slack:
		return fmt.Errorf("WRONG: the cost %v is below the known optimum %v", a.Cost, cost)
	case a.Status == "optimal" && a.Cost > cost+slack:
		return fmt.Errorf("WRONG: %v is called optimal, but a tour of %v is known", a.Cost, cost)
	}
	return nil
}

func (c *config) runPeers(ctx context.Context, m *measurement) error {
	text, _, err := c.graphtsp(ctx, slices.Concat([]string{"matrix"}, m.args, []string{"--to", "csv"})...)
	if err != nil {
		return err
	}
	costs, err := parseMatrix(text)
	if err != nil {
		return err
	}
	run := func(p peer, path string, result *peerResult) (err error) {
		if path == "" {
			return nil
		}
		*result, err = c.runPeer(ctx, p, path, costs, m.run+1)
		if err != nil || !result.finished || costs.rounded {
			return err
		}
		if p.exact && m.proved && math.Abs(result.cost-m.best) > 1e-9*m.best {
			return fmt.Errorf("the peer's tour costs %v, but the known optimum is %v", result.cost, m.best)
		}
		return m.against(result.cost, p.exact)
	}
	return errors.Join(run(concorde, c.concorde, &m.concorde), run(lkh, c.lkh, &m.lkh))
}
