package main

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/export/tourfile"
	"github.com/graphtsp/graphtsp/internal/fault"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:  "solve",
		Usage: "find the shortest tour through the stops, and prove it",
		Description: `With no -o, --tour or --report, the annotated graph goes to standard output. At the time
limit, or on Ctrl-C, the best tour so far is written with its lower bound.

Examples:
  graphtsp solve streets.graphml --stops 101,205,317 -o tour.graphml
  graphtsp solve city.osm.pbf --stops-file stops.csv --cost time --tour route.gpx --tour route.html
  graphtsp solve city.osm.pbf --stops-file week.csv --start depot --group-by day --tour route.csv
  graphtsp solve net.gv --stops all --start a --end any | dot -Tsvg > tour.svg
  graphtsp solve berlin52.tsp --report - --require-optimal`,
		Flags: slices.Concat(inputFlags(), travelFlags(), stopFlags(), streetFlags(), clockFlags(), searchFlags(), outputFlags("the whole graph, annotated,"), []cli.Flag{
			&cli.StringFlag{Category: stopHeading, Name: "start", Usage: "begin at the stop or node `ID`, or at the position LAT,LON"},
			&cli.StringFlag{Category: stopHeading, Name: "end", DefaultText: "return to the start", Usage: "finish at the stop or node `ID`, at the position LAT,LON, or at any"},
			&cli.StringFlag{Category: stopHeading, Name: "group-by", Usage: "make one tour for each value of the stop list's `COLUMN`; the value joins each file's name"},
			switchFlag(stopHeading, "keep-order", "visit the stops as they are listed, by the cheapest legal walk"),
			switchFlag(searchHeading, "require-optimal", "exit with 5 unless the tour is proved optimal; it is written all the same"),
			&cli.StringSliceFlag{Category: outputHeading, Name: "tour", KeepSpace: true, TakesFile: true, Usage: "write the tour alone to `FILE`: " + tourfile.Extensions() + "; may be repeated, and may be - with --to"},
			unitsFlag(outputHeading),
			switchFlag(outputHeading, "gpx-route", "add a route of the stops to GPX, for devices that read no tracks"),
			&cli.StringFlag{Category: outputHeading, Name: "proof", TakesFile: true, Usage: "write a proof of the lower bound to `FILE`, for verify --proof"},
			reportFlag(),
		}),
		Action: solve,
	}
}

// solving is one run of the solve command.
type solving struct {
	c     *cli.Context
	began time.Time
	m     *graphtsp.Map
	// groups holds the one request unless --group-by is given.
	groups  []graphtsp.Group
	grouped bool
	graphs  []graphOutput
}

func solve(c *cli.Context) error {
	s := &solving{c: c, began: time.Now(), grouped: c.IsSet("group-by")}
	req, err := requestOf(c)
	if err != nil {
		return err
	}
	req.Clock, err = clockOf(c)
	if err != nil {
		return err
	}
	if err := unitsOf(c).Validate(); err != nil {
		return err
	}
	limit, err := readSearch(c, &req.Search)
	if err != nil {
		return err
	}
	if limit > 0 {
		var cancel context.CancelFunc
		c.Context, cancel = context.WithDeadline(c.Context, s.began.Add(limit))
		defer cancel()
	}
	if req.Search.MaxMemory > 0 {
		debug.SetMemoryLimit(req.Search.MaxMemory)
	}
	req.Search.Proof = c.IsSet("proof")
	if err := s.prepare(req); err != nil {
		return err
	}
	solutions, err := s.search()
	if err != nil {
		return err
	}
	return s.finish(solutions)
}

// prepare loads the map, and refuses whatever could not be written afterwards.
func (s *solving) prepare(req graphtsp.Request) (err error) {
	if s.m, err = loadInput(s.c); err != nil {
		return err
	}
	if err := addNamedStops(s.c, s.m, &req); err != nil {
		return err
	}
	req.Streets, err = streetsOf(s.c, s.m)
	if err != nil {
		return err
	}
	s.groups = []graphtsp.Group{{Request: req}}
	if s.grouped {
		if s.groups, err = req.GroupBy(s.c.String("group-by")); err != nil {
			return err
		}
	}
	defaultToItinerary(s.c)
	if s.graphs, err = graphOutputs(s.c, s.m, "tour", "report", "group-by"); err != nil {
		return err
	}
	for _, path := range s.c.StringSlice("tour") {
		extension, err := tourExtension(s.c, path)
		if err := cmp.Or(err, s.m.CanWriteTour(extension)); err != nil {
			return err
		}
	}
	if s.grouped && !anySet(s.c, "output", "tour", "report") {
		_ = s.c.Set("report", standardStream) // The flag exists and takes any text.
	}
	return checkDestinations(s.c, s.destinations())
}

func (s *solving) destinations() (paths []string) {
	own := slices.Clone(s.c.StringSlice("tour"))
	for _, out := range s.graphs {
		own = append(own, out.path)
	}
	if s.c.IsSet("proof") {
		own = append(own, s.c.String("proof"))
	}
	for _, rename := range s.namers() {
		for _, path := range own {
			paths = append(paths, rename(path))
		}
	}
	if s.c.IsSet("report") {
		paths = append(paths, s.c.String("report"))
	}
	return paths
}

// namers returns, for each tour, what turns a flag's path into that tour's file.
func (s *solving) namers() []func(path string) string {
	if s.grouped {
		return groupNamers(s.groups)
	}
	return []func(string) string{func(path string) string { return path }}
}

func (s *solving) search() ([]*graphtsp.Solution, error) {
	ctx := s.c.Context
	update, clear := showProgress(remarks(s.c), s.began)
	defer func() {
		clear()
		if errors.Is(context.Cause(ctx), errMemory) {
			say(s.c, "warning: %v", errMemory)
		}
	}()
	if limit := s.groups[0].Request.Search.MaxMemory; limit > 0 {
		var stop func()
		ctx, update, stop = watchMemory(ctx, limit, update)
		defer stop()
	}
	for i := range s.groups {
		s.groups[i].Request.Search.Progress = update
	}
	if s.grouped {
		return s.m.SolveGroups(ctx, s.groups)
	}
	solution, err := s.m.Solve(ctx, s.groups[0].Request)
	return []*graphtsp.Solution{solution}, err
}

// groupReport is the report of --group-by.
type groupReport struct {
	GroupBy string            `json:"group_by"`
	Tours   []graphtsp.Report `json:"tours"`
	Seconds float64           `json:"seconds"`
}

func (s *solving) finish(solutions []*graphtsp.Solution) error {
	out, all := results{c: s.c}, groupReport{GroupBy: s.c.String("group-by")}
	for i, rename := range s.namers() {
		out.warn(solutions[i].Warnings)
		if err := s.addFiles(&out, solutions[i], rename); err != nil {
			return err
		}
		all.Tours = append(all.Tours, solutions[i].Report)
		all.Tours[i].Warnings = allWithFlags(all.Tours[i].Warnings)
	}
	all.Seconds = time.Since(s.began).Round(time.Microsecond).Seconds()
	var report any = all
	if !s.grouped {
		all.Tours[0].Seconds = all.Seconds
		report = all.Tours[0]
	}
	if err := out.addReport(report); err != nil {
		return err
	}
	if err := out.write(); err != nil {
		return err
	}
	for i, tour := range all.Tours {
		totals, spell := solutions[i].Figures(unitsOf(s.c))
		say(s.c, "%s", summary(tour, totals, spell)+saving(s.c, solutions[i], s.groups[i].Request, spell))
	}
	if s.c.Bool("require-optimal") && slices.ContainsFunc(all.Tours, func(r graphtsp.Report) bool { return r.Status != graphtsp.Optimal }) {
		return fault.New(graphtsp.ErrLimit, "the tour is written, but not proved optimal as --require-optimal asks")
	}
	return nil
}

func (s *solving) addFiles(out *results, solution *graphtsp.Solution, rename func(string) string) error {
	graphs := slices.Clone(s.graphs)
	for i := range graphs {
		graphs[i].path = rename(graphs[i].path)
	}
	if err := out.addGraphs(graphs, solution.Annotated); err != nil {
		return err
	}
	for _, path := range s.c.StringSlice("tour") {
		extension, _ := tourExtension(s.c, path) // which prepare has checked
		file, err := solution.TourFile(graphtsp.TourOptions{Extension: extension, Route: s.c.Bool("gpx-route"), Units: unitsOf(s.c)})
		if err != nil {
			return err
		}
		out.warn(file.Warnings)
		out.add(rename(path), file.Data)
	}
	if solution.Proof != nil {
		out.add(rename(s.c.String("proof")), solution.Proof)
	}
	return nil
}
