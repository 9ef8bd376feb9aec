package formats_test

import (
	"errors"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
)

func TestParseVehicle(t *testing.T) {
	want := formats.Vehicle{Height: 3.5, Weight: 7.5}
	for _, text := range []string{"height=3.5,weight=7.5", "Weight = 7,5 t, HEIGHT=3,5m,", " height=350cm; weight=7500kg"} {
		if got, err := formats.ParseVehicle(text); got != want || err != nil {
			t.Errorf("%q: %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "3.5", "truck,height=3", "hight=3", "height=0", "height=-1", "height=3t", "height=3,height=4", "height="} {
		if _, err := formats.ParseVehicle(text); !errors.Is(err, graphtsp.ErrUsage) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
