// Package tsplib reads, writes and annotates the instances of TSPLIB (Reinelt,
// 1991): TSP and ATSP, and the Steiner instances (STTSP) that LKH adds to them.
package tsplib

import (
	"context"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

const comment = "COMMENT: "

// The values of TYPE.
const (
	symmetric  = "TSP"
	asymmetric = "ATSP"
	steiner    = "STTSP"
)

// The sections.
const (
	coordSection    = "NODE_COORD_SECTION"
	displaySection  = "DISPLAY_DATA_SECTION"
	weightSection   = "EDGE_WEIGHT_SECTION"
	edgeSection     = "EDGE_DATA_SECTION"
	requiredSection = "REQUIRED_NODES_SECTION"
	fixedSection    = "FIXED_EDGES_SECTION"
)

// Format returns the TSPLIB format.
func Format() formats.Format {
	return formats.Format{Name: "tsplib", Extensions: []string{".tsp", ".atsp", ".sttsp"}, Detect: detect, Read: read, Write: write}
}

var firstLine = pattern.Lazy(`^\s*(?i:NAME|TYPE|COMMENT|DIMENSION)[ \t]*:`)

func detect(data []byte) bool {
	const headBytes = 256
	return firstLine().Match(text.Head(data, headBytes))
}

// entry is a keyword's value, or a section's text.
type entry struct {
	text string
	// line is the offset of the keyword's line, and start that of text in a section.
	line, start int
}

// instance is a file cut into its entries.
type instance struct {
	*remarks.File
	ctx      context.Context
	entries  map[string]entry
	data     int // the offset of the first section's line
	kind     string
	nodes    int
	warnings []string
}

func read(ctx context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
	file, err := remarks.Open(src, comment)
	if err != nil {
		return nil, err
	}
	in := &instance{File: file, ctx: ctx, entries: map[string]entry{}, data: -1}
	if err := in.cut(); err != nil {
		return nil, err
	}
	if err := in.checkHeader(); err != nil {
		return nil, err
	}
	return in.document()
}

var keywordLine = pattern.Lazy(`^([A-Za-z][A-Za-z0-9_]*)[ \t]*(:?)[ \t]*`)

// cut finds the keywords. A section runs up to the next one.
func (in *instance) cut() error {
	open := ""
	for at, line := range remarks.Lines(in.Text) {
		key, value, isKeyword := keywordOf(line, open != "")
		if !isKeyword && open == "" {
			return in.Errorf(at, "expected a line such as DIMENSION: 10 or %s, but found %.40q", coordSection, line)
		}
		if !isKeyword {
			continue
		}
		in.closeSection(open, at)
		open = ""
		if key == "EOF" {
			return nil
		}
		if _, twice := in.entries[key]; twice && key != "COMMENT" {
			return in.Errorf(at, "%s is given twice; a file holds one instance", key)
		}
		in.entries[key] = entry{text: value, line: at, start: at + strings.Index(in.Text[at:], line) + len(line) - len(value)}
		if strings.HasSuffix(key, "_SECTION") {
			open = key
			if in.data < 0 {
				in.data = at
			}
		}
	}
	in.closeSection(open, len(in.Text))
	return nil
}

// keywordOf reads a line that starts with a keyword. Inside a section, a bare word is taken for a bad number.
func keywordOf(line string, inSection bool) (key, value string, ok bool) {
	if c := line[0] | 0x20; c < 'a' || c > 'z' {
		return "", "", false
	}
	match := keywordLine().FindStringSubmatch(line)
	key, value = strings.ToUpper(match[1]), line[len(match[0]):]
	return key, value, match[2] == ":" || key == "EOF" || strings.HasSuffix(key, "_SECTION") || !inSection && value != ""
}

func (in *instance) closeSection(key string, end int) {
	if section, ok := in.entries[key]; ok {
		section.text = in.Text[section.start:end]
		in.entries[key] = section
	}
}

// word returns the first word of a keyword's value, in upper case.
func (in *instance) word(key string) string {
	for word := range strings.FieldsSeq(in.entries[key].text) {
		return strings.ToUpper(word)
	}
	return ""
}

func (in *instance) has(key string) bool {
	_, ok := in.entries[key]
	return ok
}

// need returns a section that the instance cannot do without.
func (in *instance) need(key string) (entry, error) {
	if !in.has(key) {
		return entry{}, in.Errorf(len(in.Text), "the file ends without its %s; is it cut short?", key)
	}
	return in.entries[key], nil
}

func (in *instance) checkHeader() error {
	switch in.kind = in.word("TYPE"); in.kind {
	case symmetric, asymmetric, steiner:
	case "":
		in.kind = symmetric
	case "TOUR":
		return in.Errorf(in.entries["TYPE"].line, "this is a tour, not an instance; give the file that it was made for")
	default:
		return in.Errorf(in.entries["TYPE"].line, "TYPE %.20s is another problem; the types that can be solved are TSP, ATSP and STTSP", in.kind)
	}
	dimension, err := in.need("DIMENSION")
	if err != nil {
		return err
	}
	in.nodes, err = strconv.Atoi(in.word("DIMENSION"))
	if err != nil || in.nodes < 1 {
		return in.Errorf(dimension.line, "DIMENSION must be the number of nodes, not %.20q", dimension.text)
	}
	if (in.has(weightSection) || !in.has(edgeSection)) && in.nodes > limits.MatrixDimension {
		return in.Errorf(dimension.line, "DIMENSION is %d, but the limit for a complete graph is %d", in.nodes, limits.MatrixDimension)
	}
	if fixed := in.word(fixedSection); fixed != "" && fixed != "-1" {
		return in.Errorf(in.entries[fixedSection].line, "a tour cannot be made to use given edges; remove the %s to solve the instance without them", fixedSection)
	}
	return in.CheckNodeCount(dimension.line, in.nodes)
}
