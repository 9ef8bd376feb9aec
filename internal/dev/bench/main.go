// Bench times the graphtsp program as a whole process, from the input file to
// the proof, checks each answer, and runs other solvers beside it.
//
//	go run ./internal/dev/bench -stops 100,200 -concorde /path/to/concorde
//	go run ./internal/dev/bench -stops 100 -fresh 3 -- --engine planar
//	go run ./internal/dev/bench -suite tsplib -match atsp
//
// Arguments after -- go to graphtsp solve. It exits with 1 if an answer is wrong or a run fails.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"time"
)

type config struct {
	suite, data, stops, match string
	fresh, threads, runs      int
	seed                      uint64
	limit, peerLimit          time.Duration
	program, concorde, lkh    string
	osmium, extract, keep     string
	copies                    int
	proofs                    bool
	solveArgs                 []string
	scratch                   string
}

func main() {
	var c config
	flag.StringVar(&c.suite, "suite", "streets", "what to run: streets, tsplib, steiner, osmnx, roads or files")
	flag.StringVar(&c.data, "data", "../shared", "the `folder` that holds bench/ and corpus/")
	flag.StringVar(&c.stops, "stops", "25,50,100", "the numbers of stops, for the streets suite")
	flag.StringVar(&c.match, "match", "", "run only the instances whose name matches this `regexp`")
	flag.IntVar(&c.fresh, "fresh", 0, "draw `N` random stop sets of each size in place of the listed ones")
	flag.Uint64Var(&c.seed, "seed", 1, "the seed of the first random stop set")
	flag.IntVar(&c.threads, "threads", 1, "the threads that graphtsp may use; 0 is all")
	flag.IntVar(&c.runs, "runs", 1, "run graphtsp `N` times on each instance and keep the median")
	flag.DurationVar(&c.limit, "time-limit", time.Minute, "graphtsp's time limit")
	flag.DurationVar(&c.peerLimit, "peer-limit", 2*time.Minute, "a peer's time limit, which counts as its time if it does not finish")
	flag.StringVar(&c.program, "program", "", "the `path` of graphtsp; by default it is built")
	flag.StringVar(&c.concorde, "concorde", "", "the `path` of Concorde, to run it too")
	flag.StringVar(&c.lkh, "lkh", "", "the `path` of LKH-3, to run it too")
	flag.StringVar(&c.osmium, "osmium", "osmium", "the `path` of osmium, which writes the copies and is the peer in reading them")
	flag.StringVar(&c.extract, "extract", "samples/wilmington.osm.pbf", "the OpenStreetMap `file` to make instances of")
	flag.IntVar(&c.copies, "copies", 60, "how many joined copies of the extract make the large map")
	flag.StringVar(&c.keep, "write-copies", "", "only write the joined copies to this `file`")
	flag.BoolVar(&c.proofs, "proofs", false, "also write each proof, and time its check")
	flag.Parse()
	c.solveArgs = flag.Args()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := c.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (c *config) run(ctx context.Context) error {
	if c.keep != "" {
		return c.writeCopies(ctx, c.extract, c.copies, c.keep)
	}
	match, err := regexp.Compile(c.match)
	if err != nil {
		return err
	}
	if c.scratch, err = os.MkdirTemp("", "graphtsp-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(c.scratch) }()
	instances, err := c.instances()
	if err != nil {
		return err
	}
	if err := c.build(ctx); err != nil {
		return err
	}
	table := newTable(os.Stdout, c)
	for _, in := range instances {
		if match.MatchString(in.name) && ctx.Err() == nil {
			table.add(c.measure(ctx, in))
		}
	}
	return errors.Join(table.finish(), ctx.Err())
}

func (c *config) build(ctx context.Context) error {
	if c.program != "" {
		return nil
	}
	c.program = filepath.Join(c.scratch, "graphtsp.exe")
	out, err := exec.CommandContext(ctx, "go", "build", "-o", c.program, "github.com/graphtsp/graphtsp/cmd/graphtsp").CombinedOutput()
	if err != nil {
		return fmt.Errorf("building graphtsp: %w\n%s", err, out)
	}
	return nil
}
