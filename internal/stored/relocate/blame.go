package relocate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// The corrections that no tag of a way or a node tells.
const (
	square   = "a square mapped as a multipolygon can be walked"
	repeated = "a repeat without tags takes no tags away"
	unread   = "the via ways of a restriction may loop, and " + repeated
)

// mostNamed bounds the corrections in one message.
const mostNamed = 8

// suspect is an edge of one of the two readings.
type suspect struct {
	in   *Index
	edge graph.Edge
}

func (s suspect) way() int64 { return s.in.Stretch(s.edge).Way }

func (s suspect) ends() []string {
	source, target := s.in.Graph.Ends(s.edge)
	return []string{s.in.Graph.ID(source), s.in.Graph.ID(target)}
}

// whyNew explains a way that the earlier reading lacks although its tags meant the same.
func (s suspect) whyNew() string {
	if area, _ := s.in.Graph.EdgeAttrs.Column("area").Get(int(s.edge)); area == "yes" {
		return square
	}
	return repeated
}

// Blame names the ways, and the corrected rules, that explain why a tour of one of the two readings
// is not the same in the other. It looks first at any ways and nodes that the complaint names.
func (c Carrier) Blame(in *Index, tour *graph.Tour, complaint error, aboutSpeed bool) string {
	own, near := c.suspects(in, tour)
	named := namedBy(complaint, slices.Concat(own, near))
	var found []string
	for _, suspects := range [][]suspect{named, own, near} {
		for _, s := range suspects {
			rules := s.in.Corrections(s.edge, aboutSpeed)
			if rules == nil && c.From.byWay[s.way()] == nil {
				rules = []string{s.whyNew()}
			}
			for _, rule := range rules {
				if text := fmt.Sprintf("way %d: %s", s.way(), rule); !slices.Contains(found, text) {
					found = append(found, text)
				}
			}
		}
		if found == nil && len(named) > 0 {
			found = []string{fmt.Sprintf("way %d: %s", named[0].way(), unread)}
		}
		if found != nil {
			break
		}
	}
	switch {
	case found == nil:
		return unread
	case len(found) > mostNamed:
		found = append(found[:mostNamed], fmt.Sprintf("and %d more", len(found)-mostNamed))
	}
	return strings.Join(found, "; ")
}

// suspects returns the edges that a tour takes or has a stop on, and those of either reading that touch them.
func (c Carrier) suspects(in *Index, tour *graph.Tour) (own, near []suspect) {
	nodes := map[string]bool{}
	for _, stop := range tour.Stops {
		if stop.Node == graph.NoNode {
			own = append(own, suspect{in, stop.Edge})
		} else {
			nodes[in.Graph.ID(stop.Node)] = true
		}
	}
	for _, leg := range tour.Legs {
		for _, step := range leg.Steps {
			own = append(own, suspect{in, step.Dart.Edge()})
		}
	}
	for _, s := range own {
		for _, id := range s.ends() {
			nodes[id] = true
		}
		for _, id := range in.Graph.BendIDs(s.edge) {
			nodes[strconv.FormatInt(id, 10)] = true
		}
	}
	for _, x := range []*Index{c.From, c.To} {
		for e := range graph.Edge(x.Graph.NumEdges()) {
			if s := (suspect{x, e}); slices.ContainsFunc(s.ends(), func(id string) bool { return nodes[id] }) {
				near = append(near, s)
			}
		}
	}
	return own, near
}

var (
	wayInMessage  = pattern.Lazy(`\bway (-?\d+)`)
	nodeInMessage = pattern.Lazy(`\bnode "(-?\d+)"`)
)

// namedBy picks the suspects on the way that a complaint names, or else at its nodes.
func namedBy(complaint error, suspects []suspect) []suspect {
	if complaint == nil {
		return nil
	}
	way, nodes := wayInMessage().FindStringSubmatch(complaint.Error()), nodeInMessage().FindAllStringSubmatch(complaint.Error(), -1)
	return slices.DeleteFunc(suspects, func(s suspect) bool {
		if way != nil {
			return way[1] != strconv.FormatInt(s.way(), 10)
		}
		return !slices.ContainsFunc(nodes, func(node []string) bool { return slices.Contains(s.ends(), node[1]) })
	})
}
