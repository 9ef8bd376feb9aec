package units

import "testing"

func TestSpelling(t *testing.T) {
	for _, c := range [][2]string{
		{Metric.Distance(0), "0 m"}, {Metric.Distance(0.2), "1 m"}, {Metric.Distance(33), "35 m"}, {Metric.Distance(994), "990 m"},
		{Metric.Distance(996), "1 km"}, {System("").Distance(23931.089), "23.9 km"}, {Metric.Distance(1234567), "1235 km"},
		{Imperial.Distance(100), "330 ft"}, {Imperial.Distance(500), "0.3 mi"}, {Imperial.Distance(23931.089), "14.9 mi"},
		{Duration(0), "0 s"}, {Duration(59.7), "1 min"}, {Duration(3590), "1 h 00 min"}, {Duration(7500), "2 h 05 min"},
		{Clock(29159), "08:05"}, {Clock(87600), "00:20 (+1 day)"},
		{Amount(23931.0894), "23931.089"}, {Amount(3e-9), "3e-09"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
