// Package server answers for one map over HTTP: OSRM's trip service, a JSON
// solve, and a page for clicking stops. It keeps no state between requests.
package server

import (
	"cmp"
	"context"
	"embed"
	"io/fs"
	"net/http"
	"runtime"
	"sync"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/export/directions"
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
	Travel graphtsp.Travel
	// MaxSnap is how far from a road a stop may lie, unless a request gives radiuses.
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
}

type server struct {
	Options
	m           *graphtsp.Map
	gate        gate
	atlas       func() *atlas
	guide       *directions.Guide
	drivingSide directions.Direction
	// search is m.Solve, or in tests something slower.
	search func(context.Context, graphtsp.Request) (*graphtsp.Solution, error)
}

//go:embed page
var embedded embed.FS

// New returns the handler. It fails if the map cannot be travelled as asked.
func New(ctx context.Context, m *graphtsp.Map, opts Options) (http.Handler, error) {
	s, err := newServer(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	return s.handler(), nil
}

func newServer(ctx context.Context, m *graphtsp.Map, opts Options) (*server, error) {
	if opts.MaxStops < 0 || opts.MaxBody < 0 || opts.MaxSolves < 0 || opts.MaxWaiting < 0 || opts.TimeLimit < 0 || !(opts.MaxSnap >= 0) {
		return nil, &graphtsp.Error{Kind: graphtsp.ErrUsage, Cause: "a limit must not be negative"}
	}
	opts.MaxSnap = cmp.Or(opts.MaxSnap, graphtsp.DefaultMaxSnap)
	opts.MaxStops, opts.MaxBody = cmp.Or(opts.MaxStops, DefaultMaxStops), cmp.Or(opts.MaxBody, DefaultMaxBody)
	opts.MaxSolves, opts.MaxWaiting = cmp.Or(opts.MaxSolves, runtime.GOMAXPROCS(0)), cmp.Or(opts.MaxWaiting, DefaultMaxWaiting)
	opts.TimeLimit = cmp.Or(opts.TimeLimit, DefaultTimeLimit)
	// A tour of one stop shows a wrong cost now, and not to the first client.
	trial, err := m.Solve(ctx, graphtsp.Request{Stops: graphtsp.Stops{Random: 1}, Travel: opts.Travel})
	if err != nil {
		return nil, err
	}
	guide := directions.NewGuide(trial.Graph())
	drawn := sync.OnceValue(func() *atlas { return newAtlas(m.Graph()) })
	return &server{Options: opts, m: m, gate: newGate(opts.MaxSolves, opts.MaxWaiting), atlas: drawn, guide: guide, drivingSide: guide.DrivingSide(), search: m.Solve}, nil
}

func (s *server) handler() http.Handler {
	files, _ := fs.Sub(embedded, "page") // The name is valid.
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", http.FileServerFS(files))
	mux.Handle("GET /page/", http.FileServerFS(embedded))
	mux.Handle("GET /roads", endpoint(s.roads))
	mux.Handle("GET /healthz", endpoint(func(*http.Request) (any, error) { return map[string]string{"status": "ok"}, nil }))
	mux.Handle("POST /solve", endpoint(s.solveJSON))
	mux.Handle("/", endpoint(s.trip))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; img-src data:")
		header.Set("X-Content-Type-Options", "nosniff")
		if s.AllowOrigin != "" {
			header.Set("Access-Control-Allow-Origin", s.AllowOrigin)
			header.Set("Access-Control-Allow-Headers", "Content-Type, X-Requested-With")
		}
		if r.Method == http.MethodOptions {
			w.WriteHeader(http.StatusNoContent)
			return
		}
		http.MaxBytesHandler(mux, s.MaxBody).ServeHTTP(w, r)
	})
}

// solve runs until the limit, or until the client leaves. Requests run side by side, so each has one thread.
func (s *server) solve(ctx context.Context, req graphtsp.Request, limit time.Duration) (*graphtsp.Solution, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	req.Travel, req.Search.Threads = s.Travel, 1
	return s.search(ctx, req)
}
