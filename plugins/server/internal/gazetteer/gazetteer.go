// Package gazetteer finds streets, addresses and places by the beginnings of their words.
package gazetteer

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/graphtsp/graphtsp/graph"
)

// Place is something that can be found.
type Place struct {
	Label string
	At    graph.Point
	// Street marks a whole street, as against one point.
	Street bool
}

// Index holds the places of one map. Goroutines may share it.
type Index struct {
	space  graph.Space
	places []Place
	// words are sorted, and those of a place are in terms.
	words []word
	terms [][]string
}

type word struct {
	text  string
	place int32
}

// New indexes the places.
func New(space graph.Space, places []Place) *Index {
	x := &Index{space: space, places: places, terms: make([][]string, len(places))}
	for i, p := range places {
		x.terms[i] = split(p.Label)
		for _, text := range x.terms[i] {
			x.words = append(x.words, word{text, int32(i)})
		}
	}
	slices.SortFunc(x.words, func(a, b word) int { return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.place, b.place)) })
	return x
}

// split gives the words of a text without their case and accents.
func split(text string) []string {
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || r == '\'' || r == '’' {
			return -1
		}
		return r
	}, norm.NFKD.String(cases.Fold().String(text)))
	return strings.FieldsFunc(bare, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) })
}

const (
	// mostWeighed bounds the work of a search whose every word is common.
	mostWeighed = 20_000
	mostWords   = 12
	// Two streets, or two places, of one name are told as two if they lie so many metres apart.
	streetsApart, placesApart = 3000, 100
)

// Find returns the places in which each word of the query begins a word: the closest fits first, and of those the nearest.
// If there are none, it tries without the numbers, since a map that lacks a house may still have its street.
func (x *Index) Find(query string, near graph.Point, most int) []Place {
	wanted := split(query)
	if found := x.find(wanted, near, most); found != nil {
		return found
	}
	return x.find(slices.DeleteFunc(wanted, func(w string) bool { return '0' <= w[0] && w[0] <= '9' }), near, most)
}

func (x *Index) find(wanted []string, near graph.Point, most int) (found []Place) {
	if len(wanted) == 0 || len(wanted) > mostWords {
		return nil
	}
	rarest := x.words
	for _, prefix := range wanted {
		if words := x.beginning(prefix); len(words) < len(rarest) {
			rarest = words
		}
	}
	type match struct {
		Place
		misfit   int
		distance float64
	}
	var matches []match
	for _, w := range rarest[:min(len(rarest), mostWeighed)] {
		if misfit, ok := fit(wanted, x.terms[w.place]); ok {
			matches = append(matches, match{x.places[w.place], misfit, x.space.Distance(near, x.places[w.place].At)})
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.misfit, b.misfit), cmp.Compare(a.distance, b.distance))
	})
	for _, m := range matches {
		apart := map[bool]float64{true: streetsApart, false: placesApart}[m.Street]
		repeats := func(p Place) bool { return p.Label == m.Label && x.space.Distance(p.At, m.At) < apart }
		if !slices.ContainsFunc(found, repeats) {
			found = append(found, m.Place)
		}
		if len(found) == most {
			break
		}
	}
	return found
}

func (x *Index) beginning(prefix string) []word {
	from := x.words[sort.Search(len(x.words), func(i int) bool { return x.words[i].text >= prefix }):]
	return from[:sort.Search(len(from), func(i int) bool { return !strings.HasPrefix(from[i].text, prefix) })]
}

// fit counts the terms that were not asked for, and as worse those that were only begun.
func fit(wanted, terms []string) (misfit int, ok bool) {
	const begun = 4
	for _, w := range wanted {
		switch {
		case slices.Contains(terms, w):
		case slices.ContainsFunc(terms, func(term string) bool { return strings.HasPrefix(term, w) }):
			misfit += begun
		default:
			return 0, false
		}
	}
	return misfit + len(terms), true
}
