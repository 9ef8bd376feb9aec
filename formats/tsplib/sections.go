package tsplib

import (
	"iter"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

func (e entry) end() int { return e.start + len(strings.TrimRight(e.text, " \t\r\n")) }

// words yields a section's words with their offsets.
func (e entry) words() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(e.text); at++ {
			start := at
			for at < len(e.text) && e.text[at] > ' ' {
				at++
			}
			if at > start && !yield(e.start+start, e.text[start:at]) {
				return
			}
		}
	}
}

func (in *instance) node(at int, word string) (graph.Node, error) {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > in.nodes {
		return 0, in.Errorf(at, "there is no node %.20q: nodes are numbered from 1 to %d", word, in.nodes)
	}
	return graph.Node(number - 1), nil
}

func (in *instance) notANumber(at int, word string) error {
	return in.Errorf(at, "%.20q is not a number; write it like 12 or 12.5", word)
}

// site is a node's coordinates as the file gives them.
type site [3]float64

// sites reads a section that gives each node at least so many coordinates.
func (in *instance) sites(key string, dimensions int) ([]site, error) {
	section, err := in.need(key)
	if err != nil {
		return nil, err
	}
	sites, given, count := make([]site, in.nodes), make([]bool, in.nodes), 0
	for at, line := range remarks.Lines(section.text) {
		at += section.start
		words := strings.Fields(line)
		if len(words) <= dimensions || len(words) > len(site{})+1 {
			return nil, in.Errorf(at, "a line of the %s has a node's number and %d coordinates; is the file cut short?", key, dimensions)
		}
		v, err := in.node(at, words[0])
		if err != nil {
			return nil, err
		}
		if given[v] {
			return nil, in.Errorf(at, "node %d has coordinates already", v+1)
		}
		for i, word := range words[1:] {
			sites[v][i], given[v] = numeral.Parse(word)
			if !given[v] {
				return nil, in.notANumber(at, word)
			}
		}
		count++
	}
	if count < in.nodes {
		return nil, in.Errorf(section.end(), "the %s ends after %d of %d nodes; is the file cut short?", key, count, in.nodes)
	}
	return sites, nil
}

// link is an edge that a file lists.
type link struct {
	from, to graph.Node
	weight   string // "" if the list gives none
	offset   int
}

func (in *instance) unended(key string) error {
	return in.Errorf(in.entries[key].end(), "the %s must end with -1; is the file cut short?", key)
}

// links reads the EDGE_DATA_SECTION.
func (in *instance) links() ([]link, error) {
	section, err := in.need(edgeSection)
	if err != nil {
		return nil, err
	}
	body, ended := strings.CutSuffix(strings.TrimRight(section.text, " \t\r\n"), "-1")
	section.text = body
	if !ended || strings.TrimRight(body, " \t\r\n") == body && body != "" {
		return nil, in.unended(edgeSection)
	}
	switch format := in.word("EDGE_DATA_FORMAT"); format {
	case "", "EDGE_LIST":
		return in.edgeList(section)
	case "ADJ_LIST":
		return in.adjacencyLists(section)
	default:
		return nil, in.Errorf(in.entries["EDGE_DATA_FORMAT"].line, "EDGE_DATA_FORMAT is EDGE_LIST or ADJ_LIST, not %.20s", format)
	}
}

func (in *instance) edgeList(section entry) (links []link, err error) {
	for at, line := range remarks.Lines(section.text) {
		l, words := link{offset: section.start + at}, strings.Fields(line)
		if len(words) < 2 || len(words) > 3 {
			return nil, in.Errorf(l.offset, "an edge is written as its two nodes and perhaps its weight")
		}
		if l.from, err = in.node(l.offset, words[0]); err != nil {
			return nil, err
		}
		if l.to, err = in.node(l.offset, words[1]); err != nil {
			return nil, err
		}
		if len(words) == 3 {
			l.weight = words[2]
		}
		links = append(links, l)
	}
	return links, nil
}

// adjacencyLists reads lists of a node, its neighbours and -1. An undirected edge may be in the lists of both its ends.
func (in *instance) adjacencyLists(section entry) (links []link, err error) {
	from, listed := graph.NoNode, map[[2]graph.Node]bool{}
	for at, word := range section.words() {
		if word == "-1" {
			from = graph.NoNode
			continue
		}
		v, err := in.node(at, word)
		switch {
		case err != nil:
			return nil, err
		case from == graph.NoNode:
			from = v
		case in.kind == asymmetric || !listed[[2]graph.Node{v, from}]:
			listed[[2]graph.Node{from, v}] = true
			links = append(links, link{from: from, to: v, offset: at})
		}
	}
	if from != graph.NoNode {
		return nil, in.unended(edgeSection)
	}
	return links, nil
}

// required reads the stops of a Steiner instance.
func (in *instance) required() (stops []graph.Node, err error) {
	section, err := in.need(requiredSection)
	if err != nil {
		return nil, err
	}
	ended := false
	for at, word := range section.words() {
		if ended {
			return nil, in.Errorf(at, "the %s goes on after the -1 that ends it", requiredSection)
		}
		ended = word == "-1"
		if ended {
			continue
		}
		v, err := in.node(at, word)
		if err != nil {
			return nil, err
		}
		stops = append(stops, v)
	}
	if !ended {
		return nil, in.unended(requiredSection)
	}
	return stops, nil
}
