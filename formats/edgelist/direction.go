package edgelist

import (
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// closed is the direction of an edge that is left out.
const closed graph.Direction = 0

// The columns that tell which way an edge runs.
const (
	directedColumn = "directed"
	reversePrefix  = "reverse_"
)

var (
	truthWords = map[string]graph.Direction{
		"true": graph.Forward, "yes": graph.Forward, "1": graph.Forward,
		"false": graph.Both, "no": graph.Both, "0": graph.Both,
	}
	gephiWords = map[string]graph.Direction{"directed": graph.Forward, "undirected": graph.Both}
)

// rowDirections gives the directions of a row's edge, and of the one that runs back.
type rowDirections func(row int) [2]graph.Direction

// directions finds the best evidence of which way the edges run. With none, they run from source to target.
func (r *reader) directions() (rowDirections, error) {
	if column := r.Header.Column(directedColumn); column >= 0 {
		r.used[column] = true
		return r.byWords(column, "true or false", func(word string) graph.Direction { return truthWords[word] })
	}
	if along, against := r.column("cost"), r.column(reversePrefix+"cost"); along >= 0 && against >= 0 {
		return r.byCosts([2]int{along, against})
	}
	if column := r.Header.Column("type"); len(r.Rows) > 0 && gephiWords[strings.ToLower(r.Rows[0].Text(column))] != closed {
		r.used[column] = true
		return r.byWords(column, "Directed or Undirected", func(word string) graph.Direction { return gephiWords[word] })
	}
	// OSMnx, whose tables have a key, lists both directions of a two-way street.
	if column := r.Header.Column("oneway"); column >= 0 && r.Header.Column("key") < 0 {
		return r.byWords(column, "yes, no or -1", onewayDirection)
	}
	return func(int) [2]graph.Direction { return [2]graph.Direction{graph.Forward, closed} }, nil
}

func onewayDirection(word string) graph.Direction {
	switch word {
	case "ft":
		return graph.Forward
	case "-1", "reverse", "tf":
		return graph.Backward
	case "", "b":
		return graph.Both
	}
	return truthWords[word]
}

func (r *reader) byWords(column int, expected string, meaning func(word string) graph.Direction) (rowDirections, error) {
	directions := make([]graph.Direction, len(r.Rows))
	for i, row := range r.Rows {
		if directions[i] = meaning(strings.ToLower(row.Text(column))); directions[i] == closed {
			return nil, r.errorf(row, "%s is %q; write %s", r.name(column), row.Text(column), expected)
		}
	}
	return func(row int) [2]graph.Direction { return [2]graph.Direction{directions[row], closed} }, nil
}

// byCosts follows pgRouting: each direction has its own cost, and a negative one closes it.
func (r *reader) byCosts(columns [2]int) (rowDirections, error) {
	var costs [2][]string
	for back, column := range columns {
		var err error
		if costs[back], err = r.Numbers(column); err != nil {
			return nil, err
		}
	}
	return func(row int) (directions [2]graph.Direction) {
		for back := range directions {
			// Any other fault in a cost is reported when the cost is used.
			if cost, _ := strconv.ParseFloat(costs[back][row], 64); !(cost < 0) {
				directions[back] = graph.Forward
			}
		}
		return directions
	}, nil
}
