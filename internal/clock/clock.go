// Package clock gives a tour its times: it reads the stops' service times and
// windows, has the solver keep them, works out the schedule and checks a stored one.
// It counts in whole milliseconds after the midnight before the departure.
package clock

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/daytime"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/solver"
)

// Clock is a set of rules that has a departure, on one graph. It serves one request.
type Clock struct {
	*travel
	date            time.Time
	depart, service int64
	allowLate       bool
}

// New takes rules that have a departure. File is what messages call the graph.
func New(g *graph.Graph, file string, r record.Rules) (*Clock, error) {
	depart, err := daytime.Parse(r.Depart)
	switch {
	case err != nil:
		return nil, fault.New(fault.ErrUsage, "Clock.Depart cannot be %q: %v", r.Depart, err)
	case !(r.Service >= 0 && r.Service <= daytime.Longest.Seconds()):
		return nil, fault.New(fault.ErrUsage, "Clock.Service must lie between 0 and 30 days")
	}
	c := &Clock{date: depart.Date, depart: depart.After.Milliseconds(), service: fromSeconds(r.Service), allowLate: r.AllowLate}
	c.travel, err = newTravel(g, file, r)
	return c, err
}

func fromSeconds(seconds float64) int64 { return int64(math.Round(seconds * 1000)) }

func seconds(milliseconds int64) float64 { return float64(milliseconds) / 1000 }

// spell words a time as a stop list may have it.
func spell(at int64) string {
	return daytime.Time{After: (time.Duration(at) * time.Millisecond).Round(time.Second)}.String()
}

// demand is what a stop asks of the clock.
type demand struct {
	service, earliest, latest int64
	// doubtful is a cell that is read as seconds, but looks like an hour or a date.
	doubtful string
}

// demandOf reads a stop's fields. The usual service time is for stops that are not the start.
func (c *Clock) demandOf(fields []graph.Field, isStart bool) (d demand, err error) {
	d = demand{service: c.service, latest: solver.Never}
	if isStart {
		d.service = 0
	}
	for _, f := range fields {
		if strings.TrimSpace(f.Value) == "" {
			continue
		}
		switch sheet.Key(f.Name) {
		case "service":
			var service time.Duration
			service, err = daytime.ParseDuration(f.Value)
			d.service = service.Milliseconds()
		case "earliest":
			d.earliest, err = c.read(f.Value, &d)
		case "latest":
			d.latest, err = c.read(f.Value, &d)
		}
		if err != nil {
			return d, fmt.Errorf("its %s %.40q cannot be read: %w", f.Name, f.Value, err)
		}
	}
	if d.latest < d.earliest {
		return d, fmt.Errorf("its window ends at %s, before it begins at %s; write a time on the next day as in 25:30", spell(d.latest), spell(d.earliest))
	}
	return d, nil
}

func (c *Clock) read(text string, d *demand) (int64, error) {
	t, err := daytime.Parse(text)
	if err != nil {
		return 0, err
	}
	if t.Bare && c.doubts(t.After) {
		d.doubtful = text
	}
	if t.Date.IsZero() {
		return t.After.Milliseconds(), nil
	}
	if c.date.IsZero() {
		return 0, fmt.Errorf("it has a date, so Clock.Depart needs one too")
	}
	after := t.Join().Sub(c.date)
	if after < 0 || after > daytime.Longest {
		return 0, fmt.Errorf("it is not within 30 days from the date of Clock.Depart")
	}
	return after.Milliseconds(), nil
}

// doubts reports whether bare seconds look like an hour, or like a spreadsheet's number for the day of the tour or the next.
func (c *Clock) doubts(bare time.Duration) bool {
	days := c.date.Sub(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)).Hours() / 24
	isDate := !c.date.IsZero() && bare.Seconds() >= days && bare.Seconds() < days+2
	return isDate || bare > 0 && bare <= 2400*time.Second && c.depart >= time.Hour.Milliseconds()
}

// CheckList refuses times that cannot be read, with their lines, and returns what there is to warn of.
// Unless stops may be repeated, rows with the same id must agree, since they make one stop.
func (c *Clock) CheckList(list *stoplist.List, name string, repeats bool) (warnings []string, err error) {
	if list == nil {
		return nil, nil
	}
	known, doubted := map[string]demand{}, false
	for _, s := range list.Stops {
		id := idOf(s)
		d, err := c.demandOf(s.Fields, false)
		if err != nil {
			return nil, fault.At(name, s.Line, "stop %q: %v", id, err)
		}
		if d.doubtful != "" && !doubted {
			doubted = true
			warnings = append(warnings, fmt.Sprintf("the time %q of stop %q is read as seconds after midnight; write a time of day as in 8:30", d.doubtful, id))
		}
		if before, repeated := known[id]; repeated && before != d && !repeats {
			return nil, fault.At(name, s.Line, "stop %q is listed again with other times; to visit it twice, give each row an id of its own", id)
		}
		known[id] = d
	}
	for _, column := range columnsLike(list, strings.HasPrefix) {
		if !slices.Contains(record.ClockFields, sheet.Key(column)) {
			warnings = append(warnings, fmt.Sprintf("the column %q is not read as a time; if it is one, name it with Options.Columns", column))
		}
	}
	return warnings, nil
}

func idOf(s stoplist.Stop) string {
	if s.ID == "" {
		return s.Node
	}
	return s.ID
}

// Unused warns of the columns that would count if the tour had a clock.
func Unused(list *stoplist.List) []string {
	columns := columnsLike(list, func(key, meaning string) bool { return key == meaning })
	if columns == nil {
		return nil
	}
	return []string{fmt.Sprintf("without Clock.Depart the tour has no clock, so these columns are plain fields: %s", strings.Join(columns, ", "))}
}

// columnsLike lists the columns with a value whose names match one that has a meaning.
func columnsLike(list *stoplist.List, matches func(key, meaning string) bool) (columns []string) {
	if list == nil {
		return nil
	}
	seen := map[string]bool{}
	for _, s := range list.Stops {
		for _, f := range s.Fields {
			if f.Value == "" || seen[f.Name] {
				continue
			}
			seen[f.Name] = true
			if slices.ContainsFunc(record.ClockFields, func(meaning string) bool { return matches(sheet.Key(f.Name), meaning) }) {
				columns = append(columns, f.Name)
			}
		}
	}
	return columns
}
