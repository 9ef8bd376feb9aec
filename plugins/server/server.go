// Package server answers for one map over HTTP: OSRM's services, a JSON solve,
// and a page for planning tours. It keeps no state between requests.
package server

import (
	"cmp"
	"context"
	"net/http"
	"runtime"
	"sync"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/plugins/server/internal/atlas"
	"github.com/graphtsp/graphtsp/plugins/server/internal/gazetteer"
)

// The limits that Options leaves at 0. MaxSolves defaults to the number of processors.
const (
	DefaultMaxStops   = 100
	DefaultMaxBody    = 1 << 20
	DefaultMaxWaiting = 64
	DefaultTimeLimit  = 10 * time.Second
)

// Options set how the map is travelled, and the limits. The zero value works.
type Options struct {
	// Travel holds wherever a request does not say otherwise.
	Travel graphtsp.Travel
	// MaxSnap is how far from a road a stop may lie, unless a request says otherwise.
	MaxSnap float64
	// MaxStops limits the stops of a request, and MaxBody its bytes.
	MaxStops int
	MaxBody  int64
	// MaxSolves requests are solved at once, while MaxWaiting more wait up to two seconds.
	MaxSolves, MaxWaiting int
	// TimeLimit ends a solve with its best tour and bound.
	TimeLimit time.Duration
	// AllowOrigin is the web origin whose pages may call the server, or "*". The default is none.
	AllowOrigin string
	// DrivingSide is "right" or "left". By default the way round the map's roundabouts tells, or else it is right.
	DrivingSide string
	// Units are those of directions, unless a request says otherwise.
	Units graphtsp.Units
	// Tiles is the address of map tiles for the page, with {z}, {x} and {y} in it, and TilesCredit the text that their
	// licence asks for. By default the page draws the map's own streets.
	Tiles, TilesCredit string
}

type server struct {
	Options
	m *graphtsp.Map
	// graph is the one that Travel runs on, and usual the report of a tour under it.
	graph  *graph.Graph
	usual  *graphtsp.Report
	placed bool
	policy string
	// Solves have their gate and the page's look-ups another, so that the map moves while the server is busy.
	gate, lookUps gate

	files     []siteFile
	meter     itinerary.Meter
	guide     *directions.Guide
	atlas     func() *atlas.Atlas
	gazetteer func() *gazetteer.Index
	// search is Map.Solve, or in tests something slower.
	search func(*graphtsp.Map, context.Context, graphtsp.Request) (*graphtsp.Solution, error)
}

// New returns the handler. It fails if the map cannot be travelled as asked.
func New(ctx context.Context, m *graphtsp.Map, opts Options) (http.Handler, error) {
	s, err := newServer(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	return s.handler(), nil
}

func (o Options) withDefaults() (Options, error) {
	if o.MaxStops < 0 || o.MaxBody < 0 || o.MaxSolves < 0 || o.MaxWaiting < 0 || o.TimeLimit < 0 || !(o.MaxSnap >= 0) {
		return o, &graphtsp.Error{Kind: graphtsp.ErrUsage, Cause: "a limit must not be negative"}
	}
	if o.DrivingSide != "" && o.DrivingSide != "left" && o.DrivingSide != "right" {
		return o, &graphtsp.Error{Kind: graphtsp.ErrUsage, Cause: "the driving side is left or right"}
	}
	o.MaxSnap = cmp.Or(o.MaxSnap, graphtsp.DefaultMaxSnap)
	o.MaxStops, o.MaxBody = cmp.Or(o.MaxStops, DefaultMaxStops), cmp.Or(o.MaxBody, DefaultMaxBody)
	o.MaxSolves, o.MaxWaiting = cmp.Or(o.MaxSolves, runtime.GOMAXPROCS(0)), cmp.Or(o.MaxWaiting, DefaultMaxWaiting)
	o.TimeLimit = cmp.Or(o.TimeLimit, DefaultTimeLimit)
	return o, o.Units.Validate()
}

func newServer(ctx context.Context, m *graphtsp.Map, opts Options) (*server, error) {
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	policy, err := contentPolicy(opts.Tiles)
	if err != nil {
		return nil, err
	}
	if err := m.Prepare(ctx, opts.Travel); err != nil {
		return nil, err
	}
	// A tour of one stop tells the defaults that the map fills in.
	trial, err := m.Solve(ctx, graphtsp.Request{Stops: graphtsp.Stops{Random: 1}, Travel: opts.Travel})
	if err != nil {
		return nil, err
	}
	g := trial.Graph()
	s := &server{
		Options: opts, m: m, graph: g, usual: &trial.Report, placed: g.Placed(), policy: policy,
		gate: newGate(opts.MaxSolves, opts.MaxWaiting), lookUps: newGate(2*opts.MaxSolves+2, opts.MaxWaiting),
		files: filesOf(g), meter: itinerary.NewMeter(g), guide: directions.NewGuide(g), search: (*graphtsp.Map).Solve,
	}
	s.DrivingSide = cmp.Or(s.DrivingSide, string(s.guide.DrivingSide()))
	s.atlas = sync.OnceValue(func() *atlas.Atlas { return atlas.New(g, maxRoads) })
	s.gazetteer = sync.OnceValue(s.newGazetteer)
	return s, nil
}

func (s *server) handler() http.Handler {
	mux, site := http.NewServeMux(), sync.OnceValue(s.describe)
	servePage(mux)
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { send(w, http.StatusOK, []byte(`{"status":"ok"}`)) })
	mux.Handle("GET /map", s.endpoint(&s.lookUps, func(request) (any, error) { return site(), nil }))
	mux.Handle("GET /roads", s.endpoint(&s.lookUps, s.roads))
	mux.Handle("GET /search", s.endpoint(&s.lookUps, s.find))
	mux.Handle("POST /stops", s.endpoint(&s.gate, s.readList))
	mux.Handle("POST /shapes", s.endpoint(&s.gate, s.readShapes))
	mux.Handle("POST /solve", s.endpoint(&s.gate, s.solveJSON))
	mux.Handle("/", s.endpoint(&s.gate, s.osrm))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", s.policy)
		header.Set("X-Content-Type-Options", "nosniff")
		if s.AllowOrigin != "" {
			header.Set("Access-Control-Allow-Origin", s.AllowOrigin)
			header.Set("Access-Control-Allow-Headers", "Content-Type, X-Requested-With")
		}
		if r.Method == http.MethodOptions {
			w.WriteHeader(http.StatusNoContent)
			return
		}
		mux.ServeHTTP(w, r)
	})
}
