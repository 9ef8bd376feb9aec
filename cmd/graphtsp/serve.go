package main

import (
	"context"
	"errors"
	"log"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/plugins/server"
)

const (
	serverHeading = "Server"
	// servedStops is as many as a city's round can have and still be proved in a second or two.
	servedStops = 300
	// transferTime is how long a client has to send its request, and again to take the answer.
	transferTime = 30 * time.Second
	// graceTime is how long running solves go on after a signal, before they answer with their best tour.
	graceTime = 2 * time.Second
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "load a map once, and answer over HTTP: a page for planning, OSRM's services and POST /solve",
		Description: `Ctrl-C or SIGTERM stops it once the running requests are answered.

Example:
  graphtsp serve city.osm.pbf --cost time
  curl 'http://127.0.0.1:5000/trip/v1/driving/7.421,43.731;7.428,43.739;7.419,43.735'`,
		Flags: slices.Concat(inputFlags(), travelFlags(), []cli.Flag{
			&cli.StringFlag{Category: serverHeading, Name: "listen", Value: "127.0.0.1:5000", Usage: "listen on `HOST:PORT`; port 0 takes a free one"},
			&cli.StringFlag{Category: serverHeading, Name: "allow-origin", Usage: "let web pages from `ORIGIN`, or * for any, call the server"},
			&cli.IntFlag{Category: serverHeading, Name: "max-stops", Value: servedStops, Usage: "refuse a request with more than `N` stops"},
			&cli.IntFlag{Category: serverHeading, Name: "max-body", Value: server.DefaultMaxBody, Usage: "refuse a request of more than `BYTES`"},
			&cli.IntFlag{Category: serverHeading, Name: "max-solves", DefaultText: "one for each processor", Usage: "solve `N` requests at once"},
			&cli.IntFlag{Category: serverHeading, Name: "max-waiting", Value: server.DefaultMaxWaiting, Usage: "let `N` more requests wait up to two seconds, and refuse the rest"},
			&cli.StringFlag{Category: serverHeading, Name: "time-limit", Value: server.DefaultTimeLimit.String(), Usage: "after `TIME`, answer with the best tour and its bound"},
			&cli.Float64Flag{Category: serverHeading, Name: "max-snap", Value: graphtsp.DefaultMaxSnap, Usage: "refuse a stop that lies more than `METRES` from every road"},
			&cli.StringFlag{Category: serverHeading, Name: "driving-side", DefaultText: "as the roundabouts run, else right", Usage: "take `SIDE`, left or right, for OSRM's curb and driving_side"},
			&cli.StringFlag{Category: serverHeading, Name: "tiles", Usage: "let the page show map tiles from `URL`, which has {z}, {x} and {y} in it"},
			&cli.StringFlag{Category: serverHeading, Name: "tiles-credit", Usage: "credit the tiles with `TEXT`"},
			unitsFlag(serverHeading),
		}),
		Action: serve,
	}
}

func serve(c *cli.Context) error {
	opts, err := serverOptions(c)
	if err != nil {
		return err
	}
	m, err := loadInput(c)
	if err != nil {
		return err
	}
	if err := addAvoided(c, m, &opts.Travel); err != nil {
		return err
	}
	handler, err := server.New(c.Context, m, opts)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", c.String("listen"))
	if err != nil {
		return usage("%v; choose another address with --listen HOST:PORT", err)
	}
	say(c, "listening on http://%s/", listener.Addr())
	return serveUntilDone(c.Context, listener, &http.Server{
		Handler:        handler,
		ReadTimeout:    transferTime,
		WriteTimeout:   opts.TimeLimit + 2*transferTime,
		MaxHeaderBytes: int(opts.MaxBody),
		ErrorLog:       log.New(c.App.ErrWriter, "", 0),
	})
}

func serverOptions(c *cli.Context) (opts server.Options, err error) {
	for _, name := range []string{"max-stops", "max-body", "max-solves", "max-waiting", "max-snap"} {
		if c.IsSet(name) && !(c.Float64(name) > 0) {
			return opts, usage("--%s must be more than 0", name)
		}
	}
	opts = server.Options{
		MaxSnap: c.Float64("max-snap"), MaxStops: c.Int("max-stops"), MaxBody: int64(c.Int("max-body")),
		MaxSolves: c.Int("max-solves"), MaxWaiting: c.Int("max-waiting"), AllowOrigin: c.String("allow-origin"),
		DrivingSide: c.String("driving-side"), Units: unitsOf(c), Tiles: c.String("tiles"), TilesCredit: c.String("tiles-credit"),
	}
	opts.TimeLimit, err = parseTime(c.String("time-limit"))
	if err != nil || opts.TimeLimit == 0 {
		return opts, usage("a server's --time-limit is a time above 0, such as 500ms, 10s or 5m")
	}
	opts.Travel, err = travelOf(c)
	return opts, err
}

// serveUntilDone serves until ctx ends, and then until the requests that have begun are answered.
func serveUntilDone(ctx context.Context, listener net.Listener, s *http.Server) error {
	solves, endSolves := context.WithCancel(context.WithoutCancel(ctx))
	defer endSolves()
	s.BaseContext = func(net.Listener) context.Context { return solves }
	failed := make(chan error, 1)
	go func() { failed <- s.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	defer time.AfterFunc(graceTime, endSolves).Stop()
	patience, giveUp := context.WithTimeout(context.WithoutCancel(ctx), 3*graceTime)
	defer giveUp()
	if err := s.Shutdown(patience); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return s.Close() // Only clients that send or read too slowly are left.
}
