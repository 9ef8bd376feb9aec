// Bench times the graphtsp program as a whole process, from the input file to
// the proof, checks each answer, and runs other programs beside it.
//
//	go run ./internal/dev/bench -stops 100,200 -concorde /path/to/concorde
//	go run ./internal/dev/bench -stops 100 -fresh 3 -- --engine planar
//	go run ./internal/dev/bench -suite large -extract city.osm.pbf
//
// Arguments after -- go to graphtsp solve. It exits with 1 if an answer is wrong or a run fails.
// docs/benchmarks.md describes the suites.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/internal/dev/shipped"
)

type config struct {
	// What to run.
	suite, data, extract string
	stops, copies        string
	match                *regexp.Regexp
	fresh, service       int
	seed                 uint64
	unpacked             bool

	// How to run it.
	threads, runs    int
	limit, peerLimit time.Duration
	proofs           bool
	solveArgs        []string

	// The paths of programs and folders.
	program, earlier, concorde, lkh, osmium string
	orTools, keep, scratch                  string
}

func main() {
	c := config{match: regexp.MustCompile("")}
	flag.StringVar(&c.suite, "suite", "streets", "what to run: "+strings.Join(slices.Sorted(maps.Keys(suites)), ", ")+" or serve")
	flag.StringVar(&c.data, "data", "../shared", "the `folder` that holds bench/ and corpus/; if it is missing, instances are made of the sample")
	flag.StringVar(&c.extract, "extract", "", "make the instances of this OpenStreetMap `file`")
	flag.StringVar(&c.stops, "stops", "", "the numbers of stops, such as 25,100; each suite has its default")
	flag.StringVar(&c.copies, "copies", "60", "how many joined copies of the extract make a large map, such as 60,600")
	flag.Func("match", "run only the instances whose name matches this `regexp`", func(text string) (err error) {
		c.match, err = regexp.Compile(text)
		return err
	})
	flag.IntVar(&c.fresh, "fresh", 0, "draw `N` random stop sets of each size in place of the listed ones")
	flag.Uint64Var(&c.seed, "seed", 1, "the seed of the first random stop set")
	flag.BoolVar(&c.unpacked, "unpacked", false, "decompress the street networks beforehand")
	flag.IntVar(&c.service, "service", usualService, "the `minutes` at each stop of a day")
	flag.IntVar(&c.threads, "threads", 1, "the threads that graphtsp may use; 0 is all")
	flag.IntVar(&c.runs, "runs", 1, "run graphtsp and its peers `N` times in turn on each instance, and keep each one's median")
	flag.DurationVar(&c.limit, "time-limit", time.Minute, "graphtsp's time limit")
	flag.DurationVar(&c.peerLimit, "peer-limit", 2*time.Minute, "a peer's time limit, which counts as its time if it does not finish")
	flag.BoolVar(&c.proofs, "proofs", false, "also write each proof, and time its check")
	flag.StringVar(&c.program, "program", "", "the `path` of graphtsp; by default it is built as for release")
	flag.StringVar(&c.earlier, "earlier", "", "the `path` of an earlier graphtsp, to run it too")
	flag.StringVar(&c.concorde, "concorde", "", "the `path` of Concorde, to run it too")
	flag.StringVar(&c.lkh, "lkh", "", "the `path` of LKH-3, to run it too")
	flag.StringVar(&c.orTools, "ortools", "", "the `path` of a Python that has OR-Tools, to run it too on the suite days")
	flag.StringVar(&c.osmium, "osmium", "osmium", "the `path` of osmium, which makes large maps, finds addresses, and is the peer in reading")
	flag.StringVar(&c.keep, "keep", "", "keep the large maps in this `folder`, and use those that are there")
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

func (c *config) run(ctx context.Context) (err error) {
	list := suites[c.suite]
	if list == nil && c.suite != "serve" {
		return fmt.Errorf("there is no suite %q", c.suite)
	}
	c.scratch, err = os.MkdirTemp("", "graphtsp-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(c.scratch) }()
	if err := c.chooseSource(ctx); err != nil {
		return err
	}
	if err := c.build(ctx); err != nil {
		return err
	}
	if c.suite == "serve" {
		return c.measureServers(ctx, os.Stdout)
	}
	instances, err := list(c, ctx)
	if err != nil {
		return err
	}
	table := newTable(os.Stdout, c)
	for _, in := range instances {
		if c.match.MatchString(in.name) && ctx.Err() == nil {
			forgetPeak()
			table.add(c.measure(ctx, in))
		}
	}
	return errors.Join(table.finish(), ctx.Err())
}

const module = "github.com/graphtsp/graphtsp"

func cloneFolder(ctx context.Context) (string, error) {
	folder, _, err := execute(exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", module))
	return strings.TrimSpace(string(folder)), err
}

// chooseSource falls back on the sample when there is neither an extract nor a folder of listed instances.
func (c *config) chooseSource(ctx context.Context) error {
	if _, err := os.Stat(c.data); c.extract != "" || err == nil {
		return nil
	}
	clone, err := cloneFolder(ctx)
	if err != nil {
		return err
	}
	c.extract = filepath.Join(clone, "samples", "wilmington.osm.pbf")
	printf(os.Stdout, "There is no folder %s, so the instances are made of %s.\n\n", c.data, c.extract)
	return nil
}

func (c *config) build(ctx context.Context) error {
	if c.program != "" {
		return nil
	}
	clone, err := cloneFolder(ctx)
	if err != nil {
		return err
	}
	c.program = filepath.Join(c.scratch, "graphtsp.exe")
	build := exec.CommandContext(ctx, "go", shipped.Build(clone, c.program, module+"/cmd/graphtsp")...)
	build.Env = append(build.Environ(), shipped.Environment)
	out, err := build.CombinedOutput()
	if err != nil {
		return fmt.Errorf("building graphtsp: %w\n%s", err, out)
	}
	return nil
}
