package osm_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
)

// town is a random map, both as a file and as the plain facts that the file states.
type town struct {
	objects []string
	at      []graph.Point // by node id
	exits   map[int][]int
	blocked map[int]bool
	// streets are the ways' nodes, by way id.
	streets [][]int
	signs   []sign
}

// sign is a restriction as a sequence of nodes.
type sign struct {
	nodes []int
	only  bool
}

func (w *town) addNode(p graph.Point, tags string) int {
	id := len(w.at)
	w.at = append(w.at, p)
	w.objects = append(w.objects, fmt.Sprintf(`<node id="%d" lat="%v" lon="%v">%s</node>`, id, p.Y, p.X, tagsXML(tags)))
	return id
}

func newTown(random *rand.Rand) *town {
	const columns, rows = 3, 3
	w := &town{exits: map[int][]int{}, blocked: map[int]bool{}}
	for i := range columns * rows {
		w.addNode(graph.Point{X: 1 + (float64(i%columns)+random.Float64()/2)/500, Y: 1 + (float64(i/columns)+random.Float64()/2)/500}, "")
	}
	for i := range columns * rows {
		if i%columns > 0 && random.IntN(8) > 0 {
			w.addStreet(random, i-1, i)
		}
		if i >= columns && random.IntN(8) > 0 {
			w.addStreet(random, i, i-columns)
		}
	}
	for range 2 + random.IntN(10) {
		w.addSign(random)
	}
	return w
}

func (w *town) addStreet(random *rand.Rand, from, to int) {
	nodes, a, b := []int{from}, w.at[from], w.at[to]
	for i := range random.IntN(4) {
		share, tags := (float64(i)+0.1+0.8*random.Float64())/3, ""
		if random.IntN(25) == 0 {
			tags, w.blocked[len(w.at)] = "barrier=bollard", true
		}
		nodes = append(nodes, w.addNode(graph.Point{X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y)}, tags))
	}
	nodes = append(nodes, to)
	direction := []string{"no", "no", "no", "no", "no", "no", "yes", "-1"}[random.IntN(8)]
	for i := 1; i < len(nodes); i++ {
		if direction != "-1" {
			w.exits[nodes[i-1]] = append(w.exits[nodes[i-1]], nodes[i])
		}
		if direction != "yes" {
			w.exits[nodes[i]] = append(w.exits[nodes[i]], nodes[i-1])
		}
	}
	w.objects, w.streets = append(w.objects, way(len(w.streets), street+"|oneway="+direction, nodes...)), append(w.streets, nodes)
}

// drive picks a street that can be driven from a junction, and returns its nodes in that order.
func (w *town) drive(random *rand.Rand, from int) (id int, nodes []int) {
	for _, id := range random.Perm(len(w.streets)) {
		if nodes = slices.Clone(w.streets[id]); nodes[0] != from {
			slices.Reverse(nodes)
		}
		if nodes[0] == from && slices.Contains(w.exits[from], nodes[1]) && !slices.ContainsFunc(nodes, func(v int) bool { return w.blocked[v] }) {
			return id, nodes
		}
	}
	return 0, nil
}

// addSign restricts a random drive along two to four streets.
func (w *town) addSign(random *rand.Rand) {
	walk, count := []int{random.IntN(9)}, 2+random.IntN(3)
	var ids, starts []int
	for range count {
		id, nodes := w.drive(random, walk[len(walk)-1])
		if nodes == nil || count > 2 && slices.Contains(walk, nodes[len(nodes)-1]) {
			return
		}
		ids, starts, walk = append(ids, id), append(starts, len(walk)-1), append(walk, nodes[1:]...)
	}
	members := fmt.Sprintf("from:w%d to:w%d", ids[0], ids[count-1])
	if count == 2 {
		members += fmt.Sprintf(" via:n%d", walk[starts[1]])
	}
	for _, i := range random.Perm(count - 2) {
		members += fmt.Sprintf(" via:w%d", ids[1+i])
	}
	s := sign{walk[starts[1]-1 : starts[count-1]+2], random.IntN(4) == 0}
	value := map[bool]string{false: "no_u_turn", true: "only_left_turn"}[s.only]
	w.objects, w.signs = append(w.objects, relation(len(w.signs), "type=restriction|restriction="+value, members)), append(w.signs, s)
}

// position is a car's last two nodes and, as bits, how many nodes of each sign it has just passed.
type position struct {
	before, at int
	progress   [12]uint16
	visited    int
}

type search struct {
	*town
	policy route.UTurns
	stops  []int
}

func (s search) step(p position, to int) (next position, legal bool) {
	next = position{before: p.at, at: to, visited: p.visited}
	demanded := false
	for i, sign := range s.signs {
		if sign.nodes[0] == p.at && sign.nodes[1] == to {
			next.progress[i] = 1 << 2
		}
		for passed := 2; passed < len(sign.nodes); passed++ {
			follows, isLast := sign.nodes[passed] == to, passed == len(sign.nodes)-1
			if p.progress[i]&(1<<passed) == 0 {
				continue
			}
			if sign.only && !follows || !sign.only && follows && isLast {
				return next, false
			}
			if demanded = demanded || sign.only; follows && !isLast {
				next.progress[i] |= 1 << (passed + 1)
			}
		}
	}
	if i := slices.Index(s.stops, to); i >= 0 {
		next.visited |= 1 << i
	}
	if s.blocked[p.at] && p.before >= 0 {
		return next, to == p.before
	}
	mayTurn := s.policy == route.Anywhere || s.policy == route.AtStops && slices.Contains(s.stops, p.at) || len(s.exits[p.at]) == 1
	return next, to != p.before || mayTurn || demanded
}

// explore returns the length of the shortest walk to every position, by relaxing until nothing changes.
func (s search) explore(starts ...position) map[position]float64 {
	best := map[position]float64{}
	for _, p := range starts {
		best[p] = 0
	}
	for queue := starts; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		for _, to := range s.exits[p.at] {
			next, legal := s.step(p, to)
			length := best[p] + graph.Geographic.Distance(s.at[p.at], s.at[to])
			if known, seen := best[next]; legal && (!seen || length < known-1e-9) {
				best[next], queue = length, append(queue, next)
			}
		}
	}
	return best
}

// shortest returns the length of the best tour from the first stop, or +Inf. An open one ends at the last.
func (s search) shortest(closed bool) float64 {
	all, shortest := 1<<len(s.stops)-1, math.Inf(1)
	if !closed {
		for p, length := range s.explore(position{before: -1, at: s.stops[0], visited: 1}) {
			if p.visited == all && p.at == s.stops[len(s.stops)-1] {
				shortest = min(shortest, length)
			}
		}
		return shortest
	}
	var anywhere []position
	for v := range s.at {
		anywhere = append(anywhere, position{before: -1, at: v})
	}
	// A closed tour comes back in the very position in which it left.
	for start := range (search{s.town, route.Anywhere, nil}).explore(anywhere...) {
		if start.at == s.stops[0] {
			start.visited = 1
			goal := start
			goal.visited = all
			if length, ok := s.explore(start)[goal]; ok {
				shortest = min(shortest, length)
			}
		}
	}
	return shortest
}

func TestToursMatchAnExhaustiveSearch(t *testing.T) {
	solved := 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		w := newTown(random)
		m, err := graphtsp.Load(t.Context(), "town", bytes.NewReader(file(w.objects...)), graphtsp.LoadOptions{})
		if err != nil || len(m.Warnings()) > 0 {
			t.Fatalf("seed %d: %v %v", seed, err, m.Warnings())
		}
		stops := slices.DeleteFunc(random.Perm(len(w.at)), func(v int) bool { return len(w.exits[v]) == 0 || w.blocked[v] })[:2+random.IntN(3)]
		for _, policy := range []route.UTurns{route.Anywhere, route.AtStops, route.AtDeadEnds} {
			for _, closed := range []bool{true, false} {
				got, want := solve(t, m, stops, policy, closed), search{w, policy, stops}.shortest(closed)
				if got != want && math.Abs(got-want) > 0.05 {
					t.Fatalf("seed %d, stops %v, U-turns %s, closed %t: got %v, want %v\n%s", seed, stops, policy, closed, got, want, file(w.objects...))
				}
				if !math.IsInf(want, 1) {
					solved++
				}
			}
		}
	}
	if solved < 200 {
		t.Errorf("only %d requests had a tour", solved)
	}
}

func solve(t *testing.T, m *graphtsp.Map, stops []int, policy route.UTurns, closed bool) float64 {
	req := graphtsp.Request{Travel: graphtsp.Travel{UTurns: policy}}
	for _, v := range stops {
		req.Stops.Nodes = append(req.Stops.Nodes, strconv.Itoa(v))
	}
	if !closed {
		req.Start, req.End = req.Stops.Nodes[0], req.Stops.Nodes[len(stops)-1]
	}
	solution, err := m.Solve(t.Context(), req)
	if errors.Is(err, graphtsp.ErrNoTour) {
		return math.Inf(1)
	}
	if err != nil || solution.Report.Status != graphtsp.Optimal {
		t.Fatalf("%+v gives %v, %v", req, solution, err)
	}
	return solution.Report.Cost
}
