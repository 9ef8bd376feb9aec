package dot

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

type pair struct{ name, value string }

// The two kinds of default.
const (
	forNodes = iota
	forEdges
)

// subgraph is what lasts from one opening of a subgraph to the next.
type subgraph struct {
	children map[string]*subgraph
	own      [2][]pair // the defaults that it sets itself
	members  []end     // in the order in which the graph made them
	unlisted []span    // ranges of builder.mentions that members lacks so far
}

// scope is a subgraph while it is open.
type scope struct {
	*subgraph
	depth    int
	defaults [2][]pair // own and inherited; may be shared with the parent
}

func (s *subgraph) child(name string) *subgraph {
	if s.children == nil {
		s.children = map[string]*subgraph{}
	}
	if s.children[name] == nil {
		s.children[name] = &subgraph{}
	}
	return s.children[name]
}

func (p *parser) enter(parent *scope, sub *subgraph) *scope {
	s := &scope{subgraph: sub, depth: parent.depth + 1}
	for which := range s.defaults {
		s.defaults[which] = p.overlay(parent.defaults[which], sub.own[which])
	}
	return s
}

func (p *parser) setDefaults(s *scope, which int, pairs []pair) {
	if which == forEdges {
		pairs = slices.DeleteFunc(pairs, isKey) // Graphviz ignores a default key
	}
	s.own[which] = p.overlay(s.own[which], pairs)
	s.defaults[which] = p.overlay(s.defaults[which], pairs)
}

func isKey(a pair) bool { return a.name == "key" }

// overlay returns base with the changes made, and leaves base as it is.
func (p *parser) overlay(base, changes []pair) []pair {
	if len(changes) == 0 || !p.spend(len(base)+len(changes)) {
		return base
	}
	merged := make([]pair, 0, len(base)+len(changes))
	place := make(map[string]int, cap(merged))
	for _, a := range slices.Concat(base, changes) {
		if i, known := place[a.name]; known {
			merged[i] = a
		} else {
			place[a.name], merged = len(merged), append(merged, a)
		}
	}
	return merged
}

// members lists a subgraph's nodes, those of its own subgraphs among them.
func (p *parser) members(s *subgraph) []end {
	if len(s.unlisted) == 0 || !p.spend(len(s.members)) {
		return s.members
	}
	for _, r := range s.unlisted {
		if !p.spend(r.end - r.start) {
			return nil
		}
		for _, v := range p.mentions[r.start:r.end] {
			s.members = append(s.members, end{node: v})
		}
	}
	slices.SortFunc(s.members, func(a, b end) int { return int(a.node - b.node) })
	s.members, s.unlisted = slices.Compact(s.members), nil
	return s.members
}

// mention returns the node of this name, which it makes with the scope's defaults if it is new.
func (p *parser) mention(s *scope, name token) graph.Node {
	v, added := p.g.AddNode(name.value)
	if added {
		p.names = append(p.names, name.span)
		if p.spend(len(s.defaults[forNodes])) && !p.rehearsing {
			p.nodeValues.inherit(int(v), s.defaults[forNodes])
		}
	}
	if s.depth > 0 {
		p.mentions = append(p.mentions, v)
	}
	return v
}
