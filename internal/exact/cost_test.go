package exact

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

func pricedGraph(costs ...string) *graph.Graph {
	g := &graph.Graph{}
	mill, _ := g.AddNode("mill")
	wharf, _ := g.AddNode("wharf")
	for _, cost := range costs {
		g.EdgeAttrs.Add("cost", graph.String).Set(int(g.AddEdge(mill, wharf, graph.Forward)), cost)
	}
	return g
}

func TestBadCostsNameTheirEdge(t *testing.T) {
	for text, want := range map[string]string{
		"nan": "not a number", "inf": "not a number", "": "not a number", ".": "not a number", "1,5": "not a number",
		"1e": "not a number", "0x10": "not a number", "1_000": "not a number", "--1": "not a number", "10 km": "not a number",
		"-0.5": "negative", "1e400": "out of range", "1e-400": "out of range", "1e99999999999999999999": "out of range",
	} {
		_, err := ReadCosts(pricedGraph("1", text), "cost")
		var onEdge *CostError
		if !errors.As(err, &onEdge) || onEdge.Edge != 1 || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `"mill" to "wharf"`) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestOnlyOpenEdgesNeedACost(t *testing.T) {
	g := pricedGraph("1")
	e := g.AddEdge(0, 1, graph.Both)
	if _, err := ReadCosts(g, "cost"); err == nil {
		t.Error("an open edge with no cost was accepted")
	}
	g.SetDirection(e, 0)
	if _, err := ReadCosts(g, "cost"); err != nil {
		t.Error(err)
	}
}

func TestUnitsAreExactOrRoundedDown(t *testing.T) {
	costs, err := ReadCosts(pricedGraph("1e9", " 0.000100 ", "-0", "+12.999"), "cost")
	if err != nil || costs.Finest() != -4 {
		t.Fatalf("the finest scale is %v, %v", costs.Finest(), err)
	}
	for scale, want := range map[Scale][4]graph.Cost{-4: {1e13, 1, 0, 129990}, 0: {1e9, 0, 0, 12}, -10: {graph.NoCost, 1e6, 0, 12999e7}, -40: {graph.NoCost, graph.NoCost, 0, graph.NoCost}, 40: {}} {
		for e := range want {
			if got := costs.Units(graph.Edge(e), scale); got != want[e] {
				t.Errorf("edge %d at scale %d costs %d, want %d", e, scale, got, want[e])
			}
		}
	}
	if got := Scale(-1).Value(1230854); got != 123085.4 {
		t.Errorf("got %v", got)
	}
}

func TestPriceMatchesRationalArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var texts []string
		var leg graph.Leg
		sum := new(big.Rat)
		for e := range graph.Edge(1 + r.IntN(20)) {
			texts = append(texts, strconv.FormatFloat(r.Float64()*math.Pow10(r.IntN(12)-6), 'g', r.IntN(18)-1, 64))
			tenths := 1 + r.Int64N(10)
			leg.Steps = append(leg.Steps, graph.Step{Dart: e.Dart(), From: 1 - float64(tenths)/10, To: 1})
			value, _ := new(big.Rat).SetString(texts[e])
			sum.Add(sum, value.Mul(value, big.NewRat(tenths, 10)))
		}
		costs, err := ReadCosts(pricedGraph(texts...), "cost")
		if want, _ := sum.Float64(); err != nil || costs.Price(leg) != want {
			t.Fatalf("%v along %v do not add up to %v: %v", texts, leg, want, err)
		}
	}
}

func TestLengthCostsFollowTheBends(t *testing.T) {
	g := pricedGraph("1")
	if _, err := LengthCosts(g); err == nil {
		t.Error("an edge without coordinates was measured")
	}
	g.SetPoint(0, graph.Point{X: 0, Y: 0})
	g.SetPoint(1, graph.Point{X: 6, Y: 0})
	g.Bends = func(graph.Edge) []graph.Point { return []graph.Point{{X: 3, Y: 4}} }
	if costs, err := LengthCosts(g); err != nil || costs.Value(0) != 10 {
		t.Errorf("got %v, %v", costs, err)
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"0", "12", ".5", "5.", "1.1E-9", "-1", "nan", "1e+280", "0.00000000000000000000000123", "123456789012345678901234.5", "1e99999999999x"} {
		f.Add(seed)
	}
	grammar := regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		value, err := parseDecimal(text)
		text = strings.TrimSpace(text)
		if grammar.MatchString(text) == errors.Is(err, errNotANumber) {
			t.Fatalf("%q gives %v", text, err)
		}
		want, _ := strconv.ParseFloat(text, 64)
		got := nearestFloat(strconv.FormatUint(value.digits, 10), int(value.exponent))
		if err == nil && !(math.Abs(got-want) <= want*1e-15) || err != nil && want > 1e-279 && want < 1e279 && grammar.MatchString(text) {
			t.Fatalf("%q gives %v, %v", text, got, err)
		}
	})
}
