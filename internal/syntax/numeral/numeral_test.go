package numeral

import "testing"

func TestParseTakesOnlyFiniteDecimals(t *testing.T) {
	for text, want := range map[string]bool{
		"12": true, "-.5": true, "1e-3": true, "": false, "1,5": false, "nan": false, "Inf": false, "1e999": false, "0x1p4": false, "1_0": false,
		"1E3": true, "-Infinity": false, "+0X1P4": false,
	} {
		if _, ok := Parse(text); ok != want {
			t.Errorf("Parse(%q) says %t", text, ok)
		}
	}
}

func TestRounded(t *testing.T) {
	for x, want := range map[float64]string{100: "100", 2.5: "2.5", 1.23456: "1.235", 9.9999: "10", -0.0001: "0", -0.002: "-0.002"} {
		if got := Rounded(x, 3); got != want {
			t.Errorf("%v is spelled %s, want %s", x, got, want)
		}
	}
}
