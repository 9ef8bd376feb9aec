package dot

import (
	"context"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// parser follows the grammar, and leaves the meaning to a builder.
type parser struct {
	lexer
	ctx context.Context
	*builder

	// Stacks, shared by the statements that are being read.
	operands []operand
	ends     []end
	// pairs holds the attribute lists of the statement that is being closed.
	pairs []pair

	budget
	statements int
}

// file is what parsing finds.
type file struct {
	*builder // of the chosen graph
	graphs   int
	warnings []string
	// ours are the annotations of the chosen graph, and allOurs those of every graph.
	ours, allOurs []span
}

// parse reads all the graphs of UTF-8 text, and keeps the chosen one.
func parse(ctx context.Context, src formats.Source, chosen int) (*file, error) {
	p := &parser{lexer: lexer{src: src, text: string(src.Data)}, ctx: ctx}
	return p.file(chosen)
}

func (p *parser) file(chosen int) (*file, error) {
	f := &file{}
	p.next()
	if p.tok.kind == endOfFile {
		p.expected("graph or digraph")
	}
	for ; p.tok.kind != endOfFile; f.graphs++ {
		marked := len(p.marks.spans)
		p.wholeGraph()
		if f.graphs == chosen {
			f.builder, f.ours = p.builder, p.marks.spans[marked:]
		}
	}
	if p.marks.opened != (span{}) {
		p.failUnpaired(p.marks.opened)
	}
	f.allOurs, f.warnings = p.marks.spans, p.warnings
	return f, p.err
}

func (p *parser) accept(k kind) bool {
	if p.tok.kind != k {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(k kind, what string) token {
	tok := p.tok
	if !p.accept(k) {
		p.expected(what)
	}
	return tok
}

func (p *parser) expected(what string) {
	const shown = 40
	found := p.spelling(p.tok.span)
	switch {
	case p.tok.kind == endOfFile:
		p.failf(p.prevEnd, "expected %s, but the file ends; is it cut short?", what)
	case p.tok.kind >= strictWord && p.tok.kind <= edgeWord:
		p.failf(p.tok.start, "expected %s, but found the keyword %s; put double quotes around it to use it as a name", what, found)
	default:
		p.failf(p.tok.start, "expected %s, but found %s", what, strconv.Quote(strings.ToValidUTF8(found[:min(len(found), shown)], "")))
	}
}

func (p *parser) wholeGraph() {
	p.builder = newBuilder(p.text)
	p.strict = p.accept(strictWord)
	p.g.Directed = p.accept(digraphWord)
	if !p.g.Directed {
		p.expect(graphWord, "graph or digraph")
	}
	if p.tok.kind == atom {
		p.g.Name = p.expect(atom, "a name").value
	}
	p.closing = p.body(&scope{subgraph: &subgraph{}})
	p.accept(';')
}

// body reads statements between braces, and returns the offset of the closing one.
func (p *parser) body(s *scope) int {
	const statementsPerCheck = 1 << 14
	p.expect('{', "{")
	for p.tok.kind != '}' && p.tok.kind != endOfFile {
		p.statement(s)
		p.accept(';')
		p.statements++
		if p.statements%statementsPerCheck == 0 && p.ctx.Err() != nil {
			p.fail(p.ctx.Err())
		}
	}
	return p.expect('}', "}").start
}

func (p *parser) statement(s *scope) {
	switch p.tok.kind {
	case graphWord, nodeWord, edgeWord:
		p.defaults(s)
	case atom:
		name := p.expect(atom, "a name")
		if p.tok.kind != '=' {
			p.compound(s, name)
			return
		}
		p.pairs = append(p.pairs[:0], p.valueOf(name))
		p.setGraphAttributes(s, p.pairs)
	case subgraphWord, '{':
		p.compound(s, token{span: p.tok.span})
	default:
		p.expected("a node, an edge, a subgraph or }")
	}
}

func (p *parser) defaults(s *scope) {
	word := p.tok
	p.next()
	if p.accept(atom) {
		p.expect('=', "=") // a macro name, which Graphviz ignores
	}
	if p.tok.kind != '[' {
		p.failf(word.start, "expected [ after the keyword %s; put double quotes around it to use it as a name", word.value)
	}
	p.attributeLists()
	switch word.kind {
	case graphWord:
		p.setGraphAttributes(s, p.pairs)
	case nodeWord:
		p.setDefaults(s, forNodes, p.pairs)
	default:
		p.setDefaults(s, forEdges, p.pairs)
	}
}

// attributeLists reads any number of lists into p.pairs.
func (p *parser) attributeLists() {
	p.pairs = p.pairs[:0]
	for p.accept('[') {
		for p.err == nil && !p.accept(']') {
			p.pairs = append(p.pairs, p.valueOf(p.expect(atom, "an attribute's name or ]")))
			_ = p.accept(',') || p.accept(';')
		}
	}
}

func (p *parser) valueOf(name token) pair {
	if !p.accept('=') {
		p.expected("= after " + strconv.Quote(name.value) + " (a value with spaces, or such as 1e-5, needs double quotes)")
	}
	value := p.expect(atom, "a value").value
	if p.err == nil && strings.HasPrefix(name.value, formats.Prefix) {
		p.markAttribute(name.start)
	}
	return pair{name.value, value}
}

// compound reads a statement of nodes, subgraphs and edges. If it starts with a
// name, that has been read already.
func (p *parser) compound(s *scope, first token) {
	operandBase, endBase := len(p.operands), len(p.ends)
	p.operand(s, first)
	for p.tok.kind == arrow || p.tok.kind == link {
		p.operands[len(p.operands)-1].operator = p.tok.end
		p.edgeOperator()
		var name token
		if p.tok.kind != subgraphWord && p.tok.kind != '{' {
			name = p.expect(atom, "a node or a subgraph at the end of this edge")
		}
		p.operand(s, name)
	}
	lists := p.tok.start
	p.attributeLists()
	where := statement{span: span{first.start, p.prevEnd}, lists: min(lists, p.prevEnd)}
	if operands := p.operands[operandBase:]; p.err == nil && len(operands) == 1 {
		p.setNodeAttributes(p.ends[endBase:], p.pairs)
	} else if p.err == nil {
		p.connect(s, where, operands)
	}
	p.operands, p.ends = p.operands[:operandBase], p.ends[:endBase]
}

func (p *parser) edgeOperator() {
	switch {
	case p.g.Directed && p.tok.kind == link:
		p.failf(p.tok.start, "a digraph joins nodes with ->, not --; add [dir=both] for a two-way edge")
	case !p.g.Directed && p.tok.kind == arrow:
		p.failf(p.tok.start, "a graph joins nodes with --, not ->; start the file with digraph for one-way edges")
	}
	p.next()
}

// operand reads a list of nodes that starts with name, or else a subgraph.
func (p *parser) operand(s *scope, name token) {
	if name.kind != atom {
		sub := p.subgraph(s)
		p.operands = append(p.operands, operand{subgraph: sub})
		return
	}
	start := len(p.ends)
	for {
		p.ends = append(p.ends, p.nodeEnd(s, name))
		if !p.accept(',') {
			break
		}
		name = p.expect(atom, "a node after the comma")
	}
	p.operands = append(p.operands, operand{ends: span{start, len(p.ends)}})
}

func (p *parser) nodeEnd(s *scope, name token) end {
	e := end{node: p.mention(s, name)}
	if p.accept(':') {
		e.port = p.expect(atom, "a port").value
		if p.accept(':') {
			e.port += ":" + p.expect(atom, "a compass point").value
		}
	}
	return e
}

func (p *parser) subgraph(parent *scope) *subgraph {
	sub := &subgraph{}
	if p.accept(subgraphWord) && p.tok.kind == atom {
		sub = parent.child(p.expect(atom, "a name").value)
	}
	if parent.depth == limits.Nesting {
		p.failf(p.tok.start, "subgraphs are nested more than %d deep, which is the limit", limits.Nesting)
		return sub
	}
	start := len(p.mentions)
	p.body(p.enter(parent, sub))
	sub.unlisted = append(sub.unlisted, span{start, len(p.mentions)})
	p.subgraphs++
	return sub
}
