package daytime

import (
	"math"
	"strings"
	"testing"
	"time"
)

var times = map[string]string{
	"8:30": "08:30", " 08:30:15 ": "08:30:15", "8:30 PM": "20:30", "8:30\u202fpm": "20:30", "8:30\u00a0a.m.": "08:30", "8pm": "20:00",
	"12:05 AM": "00:05", "12 PM": "12:00", "8.30 pm": "20:30", "8h30": "08:30", "8 h": "08:00", "8.30 Uhr": "08:30", "24:00": "24:00",
	"25:15": "25:15", "30600": "08:30", "0": "00:00", "30600.5": "08:30:00.5", "08:30:00,25": "08:30:00.25", "8:30:00 AM": "08:30",
	"2026-03-02 8:30": "2026-03-02 08:30", "2026-03-02T08:30:00": "2026-03-02 08:30", "2026/3/2 8:30 pm": "2026-03-02 20:30",
	"2.3.2026 8:30": "2026-03-02 08:30", "13/3/2026 8:30": "2026-03-13 08:30", "3/13/2026, 8:30 AM": "2026-03-13 08:30",
	"1899-12-30 08:30:00": "08:30", "1970-01-01T08:30": "08:30",

	"": "!write a time", "soon": "!write a time", "8:3": "!write a time", "8:": "!write a time", "-5": "!write a time", "1e3": "!write a time",
	"10-12": "!write a time", "30,600": "!write a time", "8:60": "!no clock", "13:00 pm": "!no clock", "2026-03-02": "!add the time",
	"2026-03-02 8": "!write a time", "2026-02-30 8:00": "!no such date", "2/3/2026 8:00": "!either way round",
	"2026-03-02T08:30Z": "!time zone", "2026-03-02T08:30:00+01:00": "!time zone", "99999999999": "!30 days",
}

func TestParse(t *testing.T) {
	for text, want := range times {
		got, err := Parse(text)
		if cause, refused := strings.CutPrefix(want, "!"); refused && (err == nil || !strings.Contains(err.Error(), cause)) {
			t.Errorf("%q: got %v, %v; want an error with %q", text, got, err, cause)
		} else if !refused && (err != nil || got.String() != want) {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestSplitTakesTheTimesOwnClock(t *testing.T) {
	undated, _ := time.Parse("15:04", "08:30")
	abroad := time.Date(2026, 3, 2, 8, 30, 0, 0, time.FixedZone("", -5*3600))
	if got := Split(undated).String() + ", " + Split(abroad).String(); got != "08:30, 2026-03-02 08:30" {
		t.Errorf("got %s", got)
	}
}

var durations = map[string]float64{
	"300": 300, "3.00E+02": 300, "0": 0, "1.5": 1.5, "5m": 300, "5 Min.": 300, "5 minutes": 300, "90s": 90, "1h30m": 5400, "1 h 30 min": 5400, "1,5 h": 5400,
	"0:05:00": 300, "00:05:30": 330, "0:00": 0, "PT5M": 300, "2m30s": 150,
	"": -1, "pt": -1, "m": -1, "5:00": -1, "0:05": -1, "-5m": -1, "5 km": -1, "1h30": -1, "1,200": -1, "800h": -1, "gold": -1,
}

func TestParseDuration(t *testing.T) {
	for text, want := range durations {
		if got, err := ParseDuration(text); (err != nil) != (want < 0) || err == nil && got.Seconds() != want {
			t.Errorf("%q: got %v, %v; want %v s", text, got, err, want)
		}
	}
}

func TestParseSpeed(t *testing.T) {
	for text, want := range map[string]float64{"25km/h": 25, "25": 25, "4,5 KM/H": 4.5, "10 mph": 16.09344, "5m/s": 18, "0": 0, "-3": 0, "fast": 0, "5 km": 0} {
		if got, err := ParseSpeed(text); math.Abs(got-want) > 1e-9 || (err != nil) != (want == 0) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range times {
		f.Add(text)
	}
	for text := range durations {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := Parse(text); err == nil {
			again, err := Parse(got.String())
			if err != nil || again.Join() != got.Join() || Split(got.Join()).Join() != got.Join() || got.After < 0 || got.After > Longest {
				t.Errorf("%q is %v, which reads back as %v, %v", text, got, again, err)
			}
		}
		if got, err := ParseDuration(text); err == nil && (got < 0 || got > Longest) {
			t.Errorf("%q lasts %v", text, got)
		}
		if got, err := ParseSpeed(text); err == nil && !(got > 0 && got < 1e9) {
			t.Errorf("%q is a speed of %v", text, got)
		}
	})
}
