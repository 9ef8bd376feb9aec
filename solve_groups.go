package graphtsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// Group is the request for those stops of a list that share a value.
type Group struct {
	Value   string
	Request Request
}

// GroupBy splits a request by a column of its stop list, such as a driver or a
// day, in the order in which the values first appear. The start, the end, the last
// stop and stops from outside the list belong to every group.
func (r Request) GroupBy(column string) ([]Group, error) {
	list := r.Stops.List
	if list == nil {
		return nil, fault.New(ErrUsage, "Request.GroupBy needs a stop list from Stops.List")
	}
	if !slices.ContainsFunc(list.Stops, func(s stoplist.Stop) bool { return fieldOf(s, column) != "" }) {
		return nil, fault.At(r.Stops.ListName, 0, "no stop has a value for %q; the columns to group by are: %s", column, fieldNames(list))
	}
	var groups []Group
	var ends []stoplist.Stop
	lists := map[string]*stoplist.List{}
	for _, stop := range list.Stops {
		value, isEnd := fieldOf(stop, column), stop.ID == r.Start || stop.ID == r.End || stop.ID == r.Last
		if isEnd {
			ends = append(ends, stop)
			continue
		}
		if value == "" {
			return nil, fault.At(r.Stops.ListName, stop.Line, "stop %q has no %s; give it one, or name it with Request.Start if every tour begins there", stop.ID, column)
		}
		if lists[value] == nil {
			lists[value] = &stoplist.List{Degrees: list.Degrees, CRS: list.CRS, Warnings: list.Warnings}
			groups = append(groups, Group{value, r})
			groups[len(groups)-1].Request.Stops.List = lists[value]
		}
		lists[value].Stops = append(lists[value].Stops, stop)
	}
	if len(groups) == 0 {
		return nil, fault.At(r.Stops.ListName, 0, "has no stops to group besides the start and the end")
	}
	for _, own := range lists {
		own.Stops = append(own.Stops, ends...)
	}
	return groups, nil
}

func fieldOf(stop stoplist.Stop, column string) string {
	i := slices.IndexFunc(stop.Fields, func(f graph.Field) bool { return f.Name == column })
	if i < 0 {
		i = slices.IndexFunc(stop.Fields, func(f graph.Field) bool { return sheet.Key(f.Name) == sheet.Key(column) })
	}
	if i < 0 {
		return ""
	}
	return strings.TrimSpace(stop.Fields[i].Value)
}

func fieldNames(list *stoplist.List) string {
	var names []string
	for _, stop := range list.Stops {
		for _, field := range stop.Fields {
			if !slices.Contains(names, field.Name) {
				names = append(names, field.Name)
			}
		}
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

// SolveGroups solves each group in turn, with an equal share of the time that
// ctx has left. It fails as a whole if one group does.
func (m *Map) SolveGroups(ctx context.Context, groups []Group) ([]*Solution, error) {
	solutions := make([]*Solution, len(groups))
	for i, group := range groups {
		share, cancel := shareOfTime(ctx, len(groups)-i)
		s, err := m.Solve(share, group.Request)
		cancel()
		if errors.Is(err, ErrLimit) && (i > 0 || ctx.Err() == nil) {
			s, err = m.anyTour(ctx, group.Request)
		}
		if err != nil {
			return nil, fmt.Errorf("group %q: %w", group.Value, err)
		}
		s.Report.Group, solutions[i] = group.Value, s
	}
	return solutions, nil
}

func shareOfTime(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
	}
	return context.WithCancel(ctx)
}

// anyTour settles for the first tour when a group's share of time was too short.
// After an interruption it takes a moment more, so as not to lose the groups that are done.
func (m *Map) anyTour(ctx context.Context, req Request) (*Solution, error) {
	if ctx.Err() != nil {
		const grace = time.Second
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
	}
	req.Search.Gap = 1
	return m.Solve(ctx, req)
}
