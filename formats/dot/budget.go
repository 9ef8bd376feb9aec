package dot

import "github.com/graphtsp/graphtsp/internal/limits"

// rehearseAfter is how much a file may make beyond its own length before it is checked as a whole.
const rehearseAfter = 200_000

// budget counts the work that a file's length does not bound: a short line can
// make millions of edges, or copy its attributes to them.
type budget struct {
	fanEdges, values int
	// A rehearsal only counts, so that a file past the limits is refused before it fills the memory.
	rehearsing, rehearsed bool
}

// spend accounts for values that are copied, and reports whether the work may go ahead.
func (p *parser) spend(values int) bool {
	p.values += values
	beyond := p.values - len(p.text)
	if beyond > limits.SpreadValues {
		p.failf(p.prevEnd, "defaults and subgraphs spread more than %d values over nodes and edges, which is the limit", limits.SpreadValues)
	}
	if max(beyond, p.fanEdges) > rehearseAfter && !p.rehearsed && p.err == nil {
		p.rehearsed = true
		rehearsal := &parser{lexer: lexer{src: p.src, text: p.text}, ctx: p.ctx, budget: budget{rehearsing: true, rehearsed: true}}
		if _, err := rehearsal.file(0); err != nil {
			p.fail(err)
		}
	}
	return p.err == nil
}

// spendOnEdges accounts for the edges between two operands.
func (p *parser) spendOnEdges(where statement, edges, valuesEach int) bool {
	if edges > 1 {
		p.fanEdges += edges
	}
	if p.fanEdges > limits.FanEdges {
		p.failf(where.start, "statements such as {...} -> {...} make more than %d edges, which is the limit", limits.FanEdges)
		return false
	}
	return p.spend(edges * valuesEach)
}
