package server

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

const clients, stopsPerTrip = 32, 25

// order is a request for a trip, with the cost that the library found for it alone.
type order struct {
	path string
	cost float64
}

// crowd is a server on loopback, and the trips that its clients ask for.
type crowd struct {
	host              *httptest.Server
	orders            []order
	answered, refused atomic.Int64
}

func newCrowd(t testing.TB, file string, trips int, opts Options) *crowd {
	m := must(graphtsp.LoadFile(t.Context(), file, graphtsp.LoadOptions{}))
	c := &crowd{host: httptest.NewServer(must(New(t.Context(), m, opts)))}
	t.Cleanup(c.host.Close)
	c.host.Client().Transport.(*http.Transport).MaxIdleConnsPerHost = clients
	for seed := range uint64(trips) {
		sample := graphtsp.Request{Stops: graphtsp.Stops{Random: stopsPerTrip}, Search: graphtsp.Search{Seed: seed}}
		var points []graph.Point
		var coordinates []string
		for _, stop := range must(m.Solve(t.Context(), sample)).Tour.Stops {
			// A little off the junction, as an address is.
			p, _ := m.Graph().StopPoint(stop)
			points = append(points, graph.Point{X: p.X + 5e-5, Y: p.Y + 3e-5})
		}
		slices.SortFunc(points, func(a, b graph.Point) int { return cmp.Compare(a.X, b.X) })
		list := &stoplist.List{Degrees: true}
		for _, p := range points {
			list.Stops = append(list.Stops, stoplist.Stop{ID: fmt.Sprint(p), At: &p})
			coordinates = append(coordinates, fmt.Sprint(p.X, ",", p.Y))
		}
		if alone, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{List: list}}); err == nil {
			c.orders = append(c.orders, order{"/trip/v1/driving/" + strings.Join(coordinates, ";") + "?overview=full&geometries=polyline6", alone.Report.Cost})
		}
	}
	if len(c.orders) < trips/2 {
		t.Fatalf("only %d of %d samples have a tour", len(c.orders), trips)
	}
	return c
}

// run sends so many requests from all clients at once. Each must get the right trip or a clear refusal.
func (c *crowd) run(t testing.TB, requests int) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for i := int(next.Add(1)); i <= requests; i = int(next.Add(1)) {
				if err := c.ask(c.orders[i%len(c.orders)]); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
}

func (c *crowd) ask(o order) error {
	response, err := c.host.Client().Get(c.host.URL + o.path)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	var a osrmAnswer
	if err := json.NewDecoder(response.Body).Decode(&a); err != nil {
		return err
	}
	if response.StatusCode == http.StatusServiceUnavailable && a.Code == "TooBusy" && response.Header.Get("Retry-After") != "" {
		c.refused.Add(1)
		return nil
	}
	if a.Code != "Ok" {
		return fmt.Errorf("%d %s: %s", response.StatusCode, a.Code, a.Message)
	}
	c.answered.Add(1)
	trip, places := a.Trips[0], slices.Compact(slices.Sorted(slices.Values(a.places())))
	line, _ := decodePolyline(trip.Geometry.(string), polyline6)
	drawn := graph.Geographic.Length(line)
	if a.Status != "optimal" || trip.Weight != o.cost || len(places) != stopsPerTrip || math.Abs(drawn/o.cost-1) > 1e-3 {
		return fmt.Errorf("%s trip of %v, drawn as %v, through %v; want %v", a.Status, trip.Weight, drawn, places, o.cost)
	}
	return nil
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The second empties the pools.
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func sampleMap(t testing.TB) string {
	return filepath.Join(testenv.Root(t), "samples", "wilmington.osm.pbf")
}

// patient keeps a slow machine from turning optimal trips into unproved ones.
const patient = 10 * time.Minute

func TestManyClientsGetRightAnswersWithFlatMemory(t *testing.T) {
	c := newCrowd(t, sampleMap(t), 6, Options{TimeLimit: patient})
	c.run(t, 2*clients)
	before, first := liveBytes(), c.answered.Load()
	c.run(t, 5*clients)
	growth, answered := liveBytes()-before, c.answered.Load()-first
	t.Logf("%d answered, %d refused; the heap went from %.0f kB by %+.0f kB", c.answered.Load(), c.refused.Load(), before/1e3, growth/1e3)
	// Connections come and go, but keeping even the trips themselves would exceed this.
	const slack = 500e3
	if answered == 0 || growth > slack {
		t.Errorf("the heap grew by %.0f bytes in %d trips", growth, answered)
	}
}

func TestTooManyClientsAreRefused(t *testing.T) {
	c := newCrowd(t, sampleMap(t), 2, Options{MaxSolves: 1, MaxWaiting: 1, TimeLimit: patient})
	if c.run(t, 4*clients); c.answered.Load() == 0 || c.refused.Load() == 0 {
		t.Errorf("%d answered, %d refused", c.answered.Load(), c.refused.Load())
	}
}

func TestAnyTwentyAddressesHaveATrip(t *testing.T) {
	m := must(graphtsp.LoadFile(t.Context(), testenv.Shared(t, "corpus", "osm", "helsinki.osm.pbf"), graphtsp.LoadOptions{}))
	s := must(newServer(t.Context(), m, Options{TimeLimit: patient}))
	addresses := must(stoplist.Read(formats.Source{Data: must(os.ReadFile(testenv.Shared(t, "bench", "rounds", "helsinki-150.csv")))})).Stops
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 60 {
		var coordinates []string
		for _, a := range random.Perm(len(addresses))[:20] {
			coordinates = append(coordinates, fmt.Sprint(addresses[a].At.X, ",", addresses[a].At.Y))
		}
		ends := []string{"", "&roundtrip=false&source=first&destination=last", "&source=first&destination=last"}[i%3]
		askOSRM(t, s, "/trip/v1/driving/"+strings.Join(coordinates, ";")+"?steps=true"+ends)
	}
}

// Decoding the stops of such a body would take fifty times its size.
func TestStopsAreCountedBeforeTheyAreDecoded(t *testing.T) {
	s := serverOf(t, block, Options{})
	for target, body := range map[string]string{
		"/solve": `{"stops": [` + strings.Repeat("1,", DefaultMaxBody/2-10) + "1]}",
		"/table/v1/car/" + strings.Repeat("0,0;", DefaultMaxBody/4) + "0,0":     "",
		"/trip/v1/car/polyline(" + strings.Repeat("AA", DefaultMaxBody/2) + ")": "",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := outcome(s, target, body)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.HasPrefix(got, "400 TooBig") || used > 16*DefaultMaxBody {
			t.Errorf("%.20s: %s, after allocating %d bytes", target, got, used)
		}
	}
}

func portoAlegre(b *testing.B) string {
	return testenv.Shared(b, "corpus", "osm", "porto-alegre.osm.pbf")
}

// BenchmarkTable asks for the times and distances between 100 points all over the city, one request at a time.
func BenchmarkTable(b *testing.B) {
	m := must(graphtsp.LoadFile(b.Context(), portoAlegre(b), graphtsp.LoadOptions{}))
	handler := must(New(b.Context(), m, Options{}))
	var coordinates []string
	for _, stop := range must(m.Table(b.Context(), graphtsp.Request{Stops: graphtsp.Stops{Random: 100}}, []int{0}, []int{0})).Stops {
		p, _ := m.Graph().StopPoint(stop)
		coordinates = append(coordinates, fmt.Sprint(p.X+5e-5, ",", p.Y+3e-5))
	}
	for b.Loop() {
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/table/v1/driving/"+strings.Join(coordinates, ";")+"?annotations=duration,distance", nil))
		if w.Code != http.StatusOK {
			b.Fatal(w.Body)
		}
	}
}

// BenchmarkTrips has 32 clients ask for trips of 25 stops. The clients share the server's processors.
func BenchmarkTrips(b *testing.B) {
	c := newCrowd(b, portoAlegre(b), 32, Options{})
	b.ResetTimer()
	c.run(b, b.N)
	b.ReportMetric(float64(c.answered.Load())/b.Elapsed().Seconds(), "trips/s")
	b.ReportMetric(float64(c.refused.Load()), "refused")
	b.ReportMetric(liveBytes()/1e6, "live-MB")
}
