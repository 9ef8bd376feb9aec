package osm

import "testing"

func TestThousandthsAreRoundedAtAnySize(t *testing.T) {
	for value, want := range map[float64]string{0: "0", 12.3456: "12.346", 5e6 + 0.0004: "5000000", 1e18: "1000000000000000000"} {
		if got, _ := thousandths(1, value, func(int) float64 { return value }).Get(0); got != want {
			t.Errorf("%v is spelled %q, want %q", value, got, want)
		}
	}
}
