package graphtsp_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
)

var days = flag.Int("days", 200, "how many random days to hold against every order")

// way is a path's cost and time. Of equally cheap ones the quickest counts.
type way struct{ cost, time float64 }

func (a way) then(b way) way   { return way{a.cost + b.cost, a.time + b.time} }
func (a way) beats(b way) bool { return a.cost < b.cost || a.cost == b.cost && a.time < b.time }

type call struct {
	node                      graph.Node
	service, earliest, latest float64
}

// smallDay is solved by trying every order. A state is an edge just travelled where
// there are turn rules, or else a node. The states after the edges are the nodes.
type smallDay struct {
	g     *graph.Graph
	at    []graph.Node // by state
	ways  [][]way
	calls []call
	open  bool
}

// With turn rules each edge's time is its cost, so that the cheapest walk of all is the one to find.
func newSmallDay(random *rand.Rand, turns bool) *smallDay {
	const nodes, edges = 6, 16
	d := &smallDay{g: &graph.Graph{Directed: true}, open: random.IntN(3) == 0}
	var tails []graph.Node
	var own []way
	for v := range nodes {
		d.g.AddNode(strconv.Itoa(v))
	}
	for e := range edges {
		tail, head := graph.Node(e%nodes), graph.Node((e+1+min(e/nodes, 1)*random.IntN(nodes-1))%nodes)
		w := way{float64(random.IntN(6)), float64(random.IntN(9))}
		if turns {
			w.time = w.cost
		}
		d.g.AddEdge(tail, head, graph.Forward)
		d.g.EdgeAttrs.Add("cost", graph.Float).Set(e, fmt.Sprint(w.cost))
		d.g.EdgeAttrs.Add("time", graph.Float).Set(e, fmt.Sprint(w.time))
		tails, d.at, own = append(tails, tail), append(d.at, head), append(own, w)
	}
	for v := range nodes {
		d.at = append(d.at, graph.Node(v))
	}
	for from := range d.at {
		d.ways = append(d.ways, slices.Repeat([]way{{math.Inf(1), 0}}, len(d.at)))
		for e, tail := range tails {
			if tail == d.at[from] && turns && from < edges && random.IntN(5) == 0 {
				d.g.Turns = append(d.g.Turns, graph.TurnRule{Darts: []graph.Dart{graph.Edge(from).Dart(), graph.Edge(e).Dart()}})
			} else if tail == d.at[from] {
				d.ways[from][e] = own[e]
			}
		}
		if d.ways[from][from] = (way{}); !turns {
			d.ways[from][edges+int(d.at[from])] = way{}
		}
	}
	for via := range d.ways {
		for _, row := range d.ways {
			for to := range row {
				if w := row[via].then(d.ways[via][to]); w.beats(row[to]) {
					row[to] = w
				}
			}
		}
	}
	if !turns {
		for e := range edges {
			d.at[e] = graph.NoNode
		}
	}
	for range 3 + random.IntN(3) {
		c := call{graph.Node(random.IntN(nodes)), float64(random.IntN(3)), 0, 1000}
		if random.IntN(3) > 0 {
			c.earliest = float64(random.IntN(16))
			c.latest = c.earliest + float64(random.IntN(14))
		}
		d.calls = append(d.calls, c)
	}
	d.calls[0].earliest, d.calls[0].latest = 0, float64(20+random.IntN(30))
	d.calls[1].node = (d.calls[0].node + 1) % nodes
	return d
}

// cheapest goes on from a state, with the calls in left still to make.
func (d *smallDay) cheapest(start, state int, left []call, sofar way) float64 {
	if len(left) == 0 {
		if back := sofar.then(d.ways[state][start]); d.open {
			return sofar.cost
		} else if back.time <= d.calls[0].latest {
			return back.cost
		}
	}
	best := math.Inf(1)
	for i, c := range left {
		for next, node := range d.at {
			if w := sofar.then(d.ways[state][next]); node == c.node && w.time <= c.latest && w.cost < best {
				w.time = max(w.time, c.earliest) + c.service
				best = min(best, d.cheapest(start, next, slices.Delete(slices.Clone(left), i, i+1), w))
			}
		}
	}
	return best
}

func TestWindowsAgreeWithEveryOrder(t *testing.T) {
	solved, impossible := 0, 0
	for seed := range uint64(*days) {
		d := newSmallDay(rand.New(rand.NewPCG(seed, 16)), seed%2 == 0)
		want, list := math.Inf(1), &stoplist.List{}
		for state, node := range d.at {
			if node == d.calls[0].node {
				want = min(want, d.cheapest(state, state, d.calls[1:], way{0, d.calls[0].service}))
			}
		}
		for i, c := range d.calls {
			list.Stops = append(list.Stops, stoplist.Stop{ID: fmt.Sprint("stop", i), Node: d.g.ID(c.node), Fields: []graph.Field{
				{Name: "service", Value: fmt.Sprint(c.service)}, {Name: "earliest", Value: fmt.Sprint(c.earliest)}, {Name: "latest", Value: fmt.Sprint(c.latest)},
			}})
		}
		m := graphtsp.FromGraph(d.g)
		s, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{List: list}, Start: "stop0", Open: d.open, Clock: &graphtsp.Clock{Service: time.Hour}})
		if math.IsInf(want, 1) && errors.Is(err, graphtsp.ErrNoTour) {
			impossible++
			continue
		}
		if err != nil {
			t.Fatalf("day %d: %v; want a cost of %v", seed, err, want)
		}
		if solved++; s.Report.Cost != want || s.Report.Status != graphtsp.Optimal {
			t.Fatalf("day %d: the tour is %s at %v, want %v", seed, s.Report.Status, s.Report.Cost, want)
		}
		report, err := json.Marshal(s.Report)
		if err == nil {
			_, err = m.Verify(t.Context(), graphtsp.VerifyOptions{Report: &formats.Source{Data: report}})
		}
		if err != nil {
			t.Fatalf("day %d: %v", seed, err)
		}
	}
	if solved < *days/5 || impossible < *days/10 {
		t.Errorf("%d days were solved, and %d had no tour", solved, impossible)
	}
}
