package hours_test

import (
	"strings"
	"testing"
	"time"

	"github.com/graphtsp/graphtsp/internal/syntax/hours"
)

// 2 March 2026 is a Monday. A moment after "!" is outside the schedule.
var schedules = map[string]string{
	"24/7":                                    "03-02T00:00 03-08T23:59",
	"7:00-9:00":                               "03-02T07:00 03-08T08:59 !03-02T09:00 !03-02T06:59",
	"Mo-Fr 07:00-09:00,16:00-18:00":           "03-02T08:00 03-06T17:00 !03-06T12:00 !03-07T08:00",
	"mon – fri 07:00 - 09:00":                 "03-02T08:00 !03-08T08:00",
	"Sa-Su 24h":                               "03-07T00:00 !03-09T00:00",
	"Sa,Su":                                   "03-07T00:00 03-08T23:59 !03-09T00:00",
	"Fr-Mo 00:00-24:00":                       "03-02T10:00 03-08T10:00 !03-03T00:00",
	"Mo-Fr 22:00-06:00":                       "03-02T22:00 03-07T05:59 !03-02T05:00 !03-07T22:00",
	"Fr 22:00-26:00":                          "03-07T01:59 !03-07T02:00",
	"22:00-06:00; Su off":                     "03-07T23:00 !03-08T03:00 !03-08T23:00",
	"Mo-Fr 08:00-18:00; We 08:00-12:00":       "03-03T15:00 03-04T11:00 !03-04T15:00",
	"Mo-Fr 08:00-12:00, We 14:00-18:00":       "03-04T11:00 03-04T15:00 !03-03T15:00",
	"07:00-09:00; 16:00-18:00;":               "03-02T08:00 03-02T17:00 !03-02T12:00",
	"Mo-Sa 08:00-18:00; Sa 12:00-13:00 off":   "03-07T11:00 !03-07T12:30",
	"Mo-Fr 07:00-19:00; PH off":               "03-02T08:00 !03-07T08:00",
	"Su,PH":                                   "03-08T08:00 !03-02T08:00",
	"Nov-Mar":                                 "03-31T23:00 11-01T00:00 !04-01T00:00",
	"Dec 24-26,Jan 01":                        "12-25T10:00 01-01T10:00 !12-27T10:00",
	"Oct 15-Mar 01: Sa 10:00-12:00":           "02-28T11:00 !03-07T11:00 !02-27T11:00",
	"2025 Nov 01-Mar 02":                      "03-02T23:00 !03-03T00:00 !11-02T00:00",
	"2026 Mar 02-2027 Jan 15 Mo 08:00-09:00":  "03-02T08:00 !02-23T08:00",
	"2019-2025":                               "!01-01T00:00",
	"2026":                                    "01-01T00:00 12-31T23:59",
	"Mo-Fr 07:00-09:00; Jul-Aug off; Su open": "03-02T08:00 !07-06T08:00 07-05T15:00",
}

func TestSchedules(t *testing.T) {
	for text, moments := range schedules {
		schedule, ok := hours.Parse(text)
		if !ok || schedule.Holidays != strings.Contains(text, "PH") {
			t.Errorf("%q is read as %v, %v", text, schedule, ok)
		}
		for _, moment := range strings.Fields(moments) {
			moment, outside := strings.CutPrefix(moment, "!")
			at, err := time.Parse("2006-01-02T15:04", "2026-"+moment)
			if err != nil || schedule.Contains(at) == outside {
				t.Errorf("%q is wrong at %s: %v", text, moment, err)
			}
		}
	}
}

func TestOtherFormsAreRefusedWhole(t *testing.T) {
	for _, text := range []string{
		"", "wet", "off", "sunset-sunrise", "Su[1]", "week 1-10", "Mo-Fr 07:00", "Mo-", "Mo 07:00-09:60", "0700-0900", "Dec 32",
		"Mo-Fr 07:00-09:00; easter off", "2026-2025", "Jan-2026 Mar", "Jan-", "2026-03-02", `Mo "school days"`,
	} {
		if _, ok := hours.Parse(text); ok {
			t.Errorf("%q is read", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range schedules {
		f.Add(text, uint32(0))
	}
	f.Fuzz(func(t *testing.T, text string, seconds uint32) {
		if _, ok := hours.Parse(text); !ok || strings.HasSuffix(strings.TrimSpace(text), ";") || strings.HasSuffix(strings.TrimSpace(text), ",") {
			return
		}
		at := time.Unix(int64(seconds), 0).UTC()
		never, closes := hours.Parse(text + "; 24/7 off")
		always, opens := hours.Parse(text + "; 24/7")
		if !closes || !opens || never.Contains(at) || !always.Contains(at) {
			t.Errorf("a last rule does not decide after %q at %v", text, at)
		}
	})
}
