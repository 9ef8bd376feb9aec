package directions_test

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// stranger has the map, an exact odometer and the words of the directions, but has never seen the walk.
type stranger struct {
	g   *graph.Graph
	out map[graph.Node][]graph.Dart
	// The stranger is so many metres along a dart, and has driven those of the trace.
	dart  graph.Dart
	along float64
	trace []graph.Dart
}

func newStranger(g *graph.Graph) *stranger {
	s := &stranger{g: g, out: map[graph.Node][]graph.Dart{}}
	for d := range graph.Dart(2 * g.NumEdges()) {
		if g.Open(d) {
			s.out[g.Tail(d)] = append(s.out[g.Tail(d)], d)
		}
	}
	return s
}

func (s *stranger) tag(d graph.Dart, key string) string {
	value, _ := s.g.EdgeAttrs.Column(key).Get(int(d.Edge()))
	return value
}

func (s *stranger) street(d graph.Dart) string {
	return cmp.Or(s.tag(d, "name"), strings.NewReplacer("; ", ", ", ";", ", ").Replace(s.tag(d, "ref")))
}

func (s *stranger) ring(d graph.Dart) bool {
	return s.tag(d, "junction") == "roundabout" || s.tag(d, "junction") == "circular"
}

func (s *stranger) length(d graph.Dart) float64 { return s.g.Space.Length(s.g.AppendLine(nil, d)) }

// facing looks 15 m down a dart.
func (s *stranger) facing(d graph.Dart, along float64) float64 {
	line := s.g.AppendStep(nil, graph.Step{Dart: d, From: along / s.length(d), To: min((along+15)/s.length(d), 1)})
	a, b := line[0], line[len(line)-1]
	return math.Atan2((b.X-a.X)*math.Cos(a.Y*math.Pi/180), b.Y-a.Y) * 180 / math.Pi
}

func (s *stranger) turn(d graph.Dart) float64 {
	return math.Remainder(s.facing(d, 0)-s.facing(s.dart.Rev(), 0)-180, 360)
}

func (s *stranger) opposite(d graph.Dart) []graph.Dart {
	return slices.DeleteFunc(slices.Clone(s.out[s.g.Head(d)]), func(back graph.Dart) bool {
		return !slices.Equal(s.g.AppendLine(nil, back), s.g.AppendLine(nil, d.Rev()))
	})
}

func (s *stranger) exits() []graph.Dart {
	back := s.opposite(s.dart)
	return slices.DeleteFunc(slices.Clone(s.out[s.g.Head(s.dart)]), func(d graph.Dart) bool { return slices.Contains(back, d) })
}

func by(darts []graph.Dart, key func(graph.Dart) float64) []graph.Dart {
	return slices.SortedStableFunc(slices.Values(darts), func(a, b graph.Dart) int { return cmp.Compare(key(a), key(b)) })
}

// pick takes the road that the words count out, or else the one of that name that lies nearest to an angle.
func (s *stranger) pick(text string, roads []graph.Dart, angle func(graph.Dart) float64, wanted float64) graph.Dart {
	if n := number(text, `\(the (\d+).. of \d+ roads from the left\)$`); n > 0 {
		return by(roads, angle)[n-1]
	}
	named := slices.DeleteFunc(slices.Clone(roads), func(d graph.Dart) bool {
		return !regexp.MustCompile(` (on|onto|called) ` + regexp.QuoteMeta(s.street(d)) + `($| \(| towards)`).MatchString(text)
	})
	if len(named) == 0 {
		named = slices.DeleteFunc(slices.Clone(roads), func(d graph.Dart) bool { return s.street(d) != "" })
	}
	return by(named, func(d graph.Dart) float64 { return math.Abs(angle(d) - wanted) })[0]
}

func number(text, pattern string) (n int) {
	if match := regexp.MustCompile(pattern).FindStringSubmatch(text); match != nil {
		n, _ = strconv.Atoi(match[1])
	}
	return n
}

func (s *stranger) enter(d graph.Dart, along float64) {
	s.dart, s.along, s.trace = d, along, append(s.trace, d)
}

func (s *stranger) setOut(text string, stop graph.Stop) {
	word := regexp.MustCompile(`(?i)head ([a-z-]+)`).FindStringSubmatch(text)[1]
	bearing := 45 * float64(slices.Index(strings.Fields("north north-east east south-east south south-west west north-west"), word))
	along := map[graph.Dart]float64{}
	var roads []graph.Dart
	if stop.Node != graph.NoNode {
		roads = s.out[stop.Node]
	} else {
		d := stop.Edge.Dart()
		for _, back := range s.opposite(d) {
			roads, along[back] = append(roads, back), (1-stop.Fraction)*s.length(d)
		}
		roads, along[d] = append(roads, d), stop.Fraction*s.length(d)
	}
	if strings.HasPrefix(text, "Turn around") {
		roads = s.opposite(s.dart)
	}
	d := s.pick(text, roads, func(d graph.Dart) float64 { return math.Remainder(s.facing(d, along[d])-bearing, 360) }, 0)
	s.enter(d, along[d])
}

var angles = map[string]float64{"bear left": -40, "turn left": -90, "sharp left": -150, "bear right": 40, "turn right": 90, "sharp right": 150}

// obey acts on an instruction, and returns which exit of a roundabout is to be taken.
func (s *stranger) obey(text string) (exit int) {
	lower, exits := strings.ToLower(text), s.exits()
	switch {
	case strings.Contains(text, "a U-turn"):
		s.enter(s.opposite(s.dart)[0], s.length(s.dart)-s.along)
	case strings.HasPrefix(text, "At the roundabout"), strings.HasPrefix(text, "Enter the roundabout"):
		s.enter(exits[slices.IndexFunc(exits, s.ring)], 0)
		return cmp.Or(number(text, `take the (\d+).. exit`), math.MaxInt)
	case strings.Contains(text, "at the fork"):
		prongs := by(by(exits, func(d graph.Dart) float64 { return math.Abs(s.turn(d)) })[:2], s.turn)
		s.enter(prongs[strings.Count(lower, "keep right")], 0)
	default:
		var wanted float64
		for words, angle := range angles {
			if strings.Contains(lower, words) {
				wanted = angle
			}
		}
		s.enter(s.pick(text, exits, s.turn, wanted), 0)
	}
	return 0
}

// drive keeps to the street, and goes as straight as that lets it. On a roundabout it counts exits.
func (s *stranger) drive(metres float64, exit int) {
	for s.along+metres > s.length(s.dart)+0.005 {
		metres -= s.length(s.dart) - s.along
		exits := s.exits()
		if exit == 0 {
			exits = slices.DeleteFunc(exits, func(d graph.Dart) bool { return s.street(d) != s.street(s.dart) })
			s.enter(by(exits, func(d graph.Dart) float64 { return math.Abs(s.turn(d)) })[0], 0)
			continue
		}
		round := exits[slices.IndexFunc(exits, s.ring)]
		exits = by(exits, func(d graph.Dart) float64 { return -math.Abs(s.turn(d) - s.turn(round)) })
		s.enter(exits[min(exit, len(exits))-1], 0)
		exit = max(exit-(len(exits)-1), 0)
	}
	s.along += metres
}

func (s *stranger) follow(from graph.Stop, steps []directions.Step) (err error) {
	s.trace = nil
	var text string
	defer func() {
		if lost := recover(); lost != nil {
			err = fmt.Errorf("lost at %q: %v", text, lost)
		}
	}()
	for _, step := range steps {
		exit := 0
		switch text = step.Text(); {
		case strings.HasPrefix(text, "Arrive"), strings.HasPrefix(text, "Stay"):
			continue
		case s.trace == nil:
			s.setOut(text, from)
		default:
			exit = s.obey(text)
		}
		s.drive(step.Distance, exit)
	}
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func round(path string) graphtsp.Request {
	return graphtsp.Request{Stops: graphtsp.Stops{List: must(stoplist.Read(formats.Source{Name: path, Data: must(os.ReadFile(path))}))}}
}

func replay(t *testing.T, mapPath string, request graphtsp.Request, opts graphtsp.LoadOptions) {
	request.Search = graphtsp.Search{Gap: 1, Threads: 1}
	solution := must(must(graphtsp.LoadFile(t.Context(), mapPath, opts)).Solve(t.Context(), request))
	g := solution.Graph()
	it, s, kinds := itinerary.New(g, solution.Tour), newStranger(g), map[directions.Kind]int{}
	for i, steps := range directions.NewGuide(g).Directions(it) {
		leg, words := it.Legs[i], ""
		for _, step := range steps {
			kinds[step.Kind]++
			words += "\n" + step.Text()
		}
		var walk []graph.Dart
		for _, step := range leg.Steps {
			if step.From < step.To {
				walk = append(walk, step.Dart)
			}
			if street := s.street(step.Dart); step.From < step.To && !strings.Contains(words, street) && !s.ring(step.Dart) {
				t.Errorf("leg %d leaves out %s:%s", i, street, words)
			}
		}
		if err := s.follow(leg.From, steps); err != nil || !slices.Equal(s.trace, slices.Compact(walk)) {
			t.Errorf("leg %d (%v): drove %v, but the walk is %v:%s", i, err, s.trace, walk, words)
		} else if end := leg.Steps[max(len(leg.Steps)-1, 0):]; len(walk) > 0 && math.Abs(s.along-end[0].To*s.length(s.dart)) > 0.01 {
			t.Errorf("leg %d ends %.2f m along its street, and not at the stop", i, s.along)
		}
	}
	t.Log(len(it.Legs), "legs:", kinds)
}

func TestTheDirectionsLeadAlongTheWalk(t *testing.T) {
	t.Run("sample", func(t *testing.T) {
		samples := filepath.Join(testenv.Root(t), "samples")
		replay(t, filepath.Join(samples, "wilmington.osm.pbf"), round(filepath.Join(samples, "wilmington-stops.csv")), graphtsp.LoadOptions{})
	})
	for _, c := range [][2]string{{"helsinki.osm.pbf", "car"}, {"liechtenstein.osm.pbf", "car"}, {"baltimore.osm.pbf", "car"}, {"krems.osm.gz", "car"}, {"helsinki.osm.pbf", "foot"}} {
		t.Run(c[0]+" "+c[1], func(t *testing.T) {
			list := strings.Split(c[0], ".")[0] + "-150.csv"
			replay(t, testenv.Shared(t, "corpus", "osm", c[0]), round(testenv.Shared(t, "bench", "rounds", list)), graphtsp.LoadOptions{OSM: formats.OSMOptions{Profile: c[1]}})
		})
	}
	// Long, fast legs in no order take motorways, slip roads and roundabouts.
	for _, file := range []string{"baltimore.osm.pbf", "monaco.osm.pbf", "porto-alegre.osm.pbf"} {
		t.Run(file+" across", func(t *testing.T) {
			request := graphtsp.Request{Stops: graphtsp.Stops{Random: 30}, KeepOrder: true, SkipUnreachable: true, Travel: graphtsp.Travel{Cost: "time"}}
			replay(t, testenv.Shared(t, "corpus", "osm", file), request, graphtsp.LoadOptions{})
		})
	}
}
