package metric

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// cursor is all that a walk must remember to know its legal next links. Below
// the number of links it is the last link, which began no rule. From there on
// it numbers a prefix.
type cursor = int32

// prefix is a sequence of links with which some rule begins.
type prefix struct {
	last int32
	// banned ends a forbidden sequence, and live means that a rule goes on from here.
	banned, live bool
	// required lists the links that "only" rules demand next.
	required []int32
	// shorter is the longest live prefix that this one ends with, or noPrefix.
	shorter int32
}

const noPrefix = -1

// turns decides which link may follow which, by the rules and the U-turn policy.
type turns struct {
	*layout
	prefixes []prefix
	longer   map[[2]int32]int32 // a prefix, or noPrefix, and one more link
	// beginsRule holds the links that are a prefix.
	beginsRule digraph.Set[int32]
}

func newTurns(l *layout) *turns {
	t := &turns{layout: l, longer: map[[2]int32]int32{}, beginsRule: digraph.NewSet[int32](len(l.links.Items))}
	for place := range l.nodeCount {
		v := l.SpotAt(place).Node
		for _, rule := range l.metric.RulesAt(v) {
			t.addRule(l.metric.Rules[rule])
		}
	}
	return t
}

// addRule binds from the last link of the rule's first dart to the first link of its last.
func (t *turns) addRule(rule graph.TurnRule) {
	const closedLink = -1
	var links []int32
	for i, d := range rule.Darts {
		pieces := t.linksOf(d)
		if len(pieces) == 0 {
			links = append(links, closedLink)
			break
		}
		if i == 0 {
			pieces = pieces[len(pieces)-1:]
		} else if i == len(rule.Darts)-1 {
			pieces = pieces[:1]
		}
		links = append(links, pieces...)
	}
	if len(links) < 2 || !rule.Only && slices.Contains(links, closedLink) {
		return
	}
	at := int32(noPrefix)
	for i, link := range links[:len(links)-1] {
		at = t.extend(at, link)
		t.prefixes[at].live = true
		if rule.Only {
			t.prefixes[at].required = append(t.prefixes[at].required, links[i+1])
		}
	}
	if !rule.Only {
		end := t.extend(at, links[len(links)-1])
		t.prefixes[end].banned = true
	}
}

func (t *turns) extend(from, link int32) int32 {
	to, ok := t.longer[[2]int32{from, link}]
	if !ok {
		to = int32(len(t.prefixes))
		t.prefixes = append(t.prefixes, prefix{last: link, shorter: noPrefix})
		t.longer[[2]int32{from, link}] = to
		if from == noPrefix {
			t.beginsRule.Add(link)
		}
	}
	return to
}

// entered returns the cursor after a link, when nothing went before.
func (t *turns) entered(link int32) cursor {
	if !t.beginsRule.Has(link) {
		return link
	}
	return cursor(len(t.links.Items)) + t.longer[[2]int32{noPrefix, link}]
}

func (t *turns) cursors() int { return len(t.links.Items) + len(t.prefixes) }

func (t *turns) prefixOf(c cursor) int32 { return max(c-cursor(len(t.links.Items)), noPrefix) }

// arrival returns the link that a walk took last.
func (t *turns) arrival(c cursor) Link {
	if p := t.prefixOf(c); p != noPrefix {
		return t.links.Items[t.prefixes[p].last]
	}
	return t.links.Items[c]
}

// eachExit calls take for every link that may come next, with the cursor after it.
func (t *turns) eachExit(c cursor, take func(link Link, next cursor)) {
	in := t.arrival(c)
	mustGoOn := t.bansUTurn(in)
	for link := t.links.First[in.Head]; link < t.links.First[in.Head+1]; link++ {
		next, legal, demanded := t.advance(c, link)
		if legal && (demanded || !mustGoOn || !t.metric.TurnsBack(in.Dart, t.links.Items[link].Dart)) {
			take(t.links.Items[link], next)
		}
	}
}

// advance applies every rule in progress to the next link. As it meets the
// prefixes that go on, longest first, it chains them by their shorter field.
func (t *turns) advance(c cursor, link int32) (next cursor, legal, demanded bool) {
	next = t.entered(link)
	previous := int32(noPrefix)
	for p := t.prefixOf(c); p != noPrefix; p = t.prefixes[p].shorter {
		for _, required := range t.prefixes[p].required {
			if required != link {
				return 0, false, false
			}
			demanded = true
		}
		longer, ok := t.longer[[2]int32{p, link}]
		if ok && t.prefixes[longer].banned {
			return 0, false, false
		}
		if !ok || !t.prefixes[longer].live {
			continue
		}
		if previous == noPrefix {
			next = cursor(len(t.links.Items)) + longer
		} else {
			t.prefixes[previous].shorter = longer
		}
		previous = longer
	}
	if previous != noPrefix {
		t.prefixes[previous].shorter = t.prefixOf(t.entered(link))
	}
	return next, true, demanded
}

// bansUTurn reports whether there is a way back after a link, which the policy forbids.
func (t *turns) bansUTurn(in Link) bool {
	m := t.metric
	if m.UTurns == route.Anywhere || m.UTurns == route.AtStops && t.isStop.Has(in.Head) {
		return false
	}
	back := slices.ContainsFunc(t.links.Of(in.Head), func(out Link) bool { return m.TurnsBack(in.Dart, out.Dart) })
	return back && (in.Head >= t.nodeCount || !m.MayTurnAt(in.Dart))
}
