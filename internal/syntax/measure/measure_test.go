package measure_test

import (
	"math"
	"testing"

	"github.com/graphtsp/graphtsp/internal/syntax/measure"
)

// check wants no value where the table has 0.
func check(t *testing.T, read func(string) (float64, bool), table map[string]float64) {
	t.Helper()
	for text, want := range table {
		if got, ok := read(text); ok != (want > 0) || ok && math.Abs(got-want) > 1e-4 {
			t.Errorf("%q: got %v, %v, want %v", text, got, ok, want)
		}
	}
}

func TestLengths(t *testing.T) {
	check(t, measure.Metres, map[string]float64{
		"3.5": 3.5, " 3,5 M": 3.5, "350cm": 3.5, "12'": 3.6576, `12'6"`: 3.81, "12' 6''": 3.81, "12′6″": 3.81, "12'6": 3.81,
		`12'-6"`: 3.81, "12 ft 6 in": 3.81, "12.5 feet": 3.81, `78"`: 1.9812, `6'0"`: 1.8288,
		"": 0, "0": 0, "-3": 0, "none": 0, "3 t": 0, "2-3": 0, "3 m 4": 0, "1.2.3": 0, `12'6"7`: 0,
	})
}

func TestWeights(t *testing.T) {
	check(t, measure.Tonnes, map[string]float64{
		"7.5": 7.5, "7,5t": 7.5, "7,500": 7.5, "3500 kg": 3.5, "3,500 kg": 3.5, "10,000 lbs": 4.5359, "10 st": 9.0718, "10 lt": 10.1605,
		"unsigned": 0, "3 m": 0, "3 t 5": 0,
	})
}

func FuzzMeasures(f *testing.F) {
	f.Add(`12'-6"`)
	f.Add("10,000 lbs")
	f.Fuzz(func(t *testing.T, text string) {
		for _, read := range []func(string) (float64, bool){measure.Metres, measure.Tonnes} {
			if got, ok := read(text); ok && !(got > 0 && got <= math.MaxFloat64) {
				t.Errorf("%q is read as %v", text, got)
			}
		}
	})
}
