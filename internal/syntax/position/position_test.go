package position

import (
	"errors"
	"math"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

var latitudes = map[string]float64{
	`43.5125`: 43.5125, `43,5125`: 43.5125, `−43.5125`: -43.5125, `４３．５`: 43.5, `43.5125°`: 43.5125, `43.5125 S`: -43.5125,
	`43°30'45"N`: 43.5125, `43° 30′ 45″ s`: -43.5125, `43º30’45''`: 43.5125, `-43°30'45,0"`: -43.5125, `-0°30'`: -0.5,
	`N 43° 30.75'`: 43.5125, `S43 30.75`: -43.5125, `43 30 45 N`: 43.5125, `43:30:45`: 43.5125, `43-30-45.0S`: -43.5125,
	`43d30m45s`: 43.5125, `43d30m45sS`: -43.5125, `43d30'45"S`: -43.5125, `-43.5 S`: -43.5,
}

func TestCoordinate(t *testing.T) {
	for text, want := range latitudes {
		if got, err := Coordinate(text, Latitude); err != nil || math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "N", "NaN", `43°60'`, `43°30'60"`, `43.5°30'`, "-43 N", "N 43 S", "43.512.500", "12-05-20", "43 O", "43°30'45\"12"} {
		if got, err := Coordinate(text, Latitude); !errors.Is(err, ErrNumber) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	if _, err := Coordinate("5°W", Latitude); !errors.Is(err, ErrAxis) {
		t.Errorf("a longitude as a latitude: %v", err)
	}
}

func TestPair(t *testing.T) {
	want := graph.Point{X: -6.75, Y: 46.5}
	for _, text := range []string{"46.5,-6.75", "(46.5, -6.75)", "46,5 -6,75", "46,5; -6,75", "46,5, -6,75", "46.5/-6.75", "46,5,-6,75",
		`46°30'00"N 6°45'00"W`, "N 46 30 W 6 45", "6.75 W, 46.5 N", "46° 30' -6° 45'"} {
		if got, err := Pair(text, Latitude); got != want || err != nil {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]error{"46.5, 6.75": ErrOrder, "46.5": ErrPair, "1 N, 2 S": ErrPair, "46 30 6 45": ErrPair, "1.5, 2.5, 3.5": ErrPair} {
		if got, err := Pair(text, Unknown); !errors.Is(err, want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func FuzzPair(f *testing.F) {
	for text := range latitudes {
		f.Add(text + ", 6 45 W")
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := Pair(text, Latitude); err == nil && (math.IsNaN(p.X) || math.IsInf(p.X, 0) || math.IsNaN(p.Y) || math.IsInf(p.Y, 0)) {
			t.Errorf("%q gave %v", text, p)
		}
	})
}
