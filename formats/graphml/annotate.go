package graphml

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

// file is what annotating needs to know of a file that was read.
//
// Each inserted element goes right after something that is not white space, and
// brings its own white space in front. So removing an element together with the
// white space before it restores the file.
type file struct {
	src      formats.Source
	encoding text.Encoding
	// prefix is that of GraphML's elements, with its colon. It is nearly always empty.
	prefix string
	// keySlot and slots are where keys and data belong: before a tag, or at the "/>" of an empty element.
	keySlot    int
	slots      [domains][]int
	edgeStarts []int
	// cuts remove the earlier annotations. They are in file order.
	cuts []cut
	// takenIDs are the ids of the file's own keys.
	takenIDs map[string]bool
	// untyped means that numbers are declared as strings, which OSMnx insists on.
	untyped bool
}

type cut struct {
	start, end int
	text       string
	// shrinkage is by how much this cut and those before it shorten the file.
	shrinkage int
}

// openedMark stands first in an element that was written as <node/> before it was annotated.
const openedMark = "<!--" + formats.Prefix + "opened-->"

const whiteSpace = " \t\r\n"

func (f *file) edgeLine(e graph.Edge) int { return f.src.Line(f.edgeStarts[e]) }

func (f *file) takeKeys(ring *keyring) {
	f.takenIDs = map[string]bool{}
	typed, placed := false, false
	for _, k := range ring.list {
		if !k.ours {
			f.takenIDs[k.id] = true
			typed = typed || k.target != "graph" && k.typ != graph.String && k.typ != graph.JSON
			placed = placed || k.name == "x" || k.name == "osmid"
		}
	}
	f.untyped = placed && !typed
}

func (f *file) addCut(start, end int, text string) {
	shrinkage := end - start - len(text)
	if len(f.cuts) > 0 {
		shrinkage += f.cuts[len(f.cuts)-1].shrinkage
	}
	f.cuts = append(f.cuts, cut{start, end, text, shrinkage})
}

func (f *file) cutElement(start, end int) { f.addCut(beforeSpace(f.src.Data, start), end, "") }

// closeAgain turns an element back into <node/> if annotating opened it and it holds
// nothing else. Its content runs from start to endTag, and its cuts begin at firstCut.
func (f *file) closeAgain(firstCut, start, endTag, end int) bool {
	if !bytes.HasPrefix(f.src.Data[start:], []byte(openedMark)) {
		return false
	}
	at := start + len(openedMark)
	for _, c := range f.cuts[firstCut:] {
		if c.start != at {
			return false
		}
		at = c.end
	}
	if beforeSpace(f.src.Data, endTag) != at {
		return false
	}
	f.cuts = f.cuts[:firstCut]
	f.addCut(start-len(">"), end, "/>")
	return true
}

func (f *file) stripped() []byte {
	if len(f.cuts) == 0 {
		return f.src.Data
	}
	var edits splice.Edits
	for _, c := range f.cuts {
		edits.Replace(c.start, c.end, c.text)
	}
	return edits.Apply(f.src.Data)
}

// shifted returns where an offset lies in the stripped file.
func (f *file) shifted(offset int) int {
	if n := sort.Search(len(f.cuts), func(i int) bool { return f.cuts[i].end > offset }); n > 0 {
		return offset - f.cuts[n-1].shrinkage
	}
	return offset
}

func annotationTables(a *formats.Annotations) [domains]*graph.Table {
	return [domains]*graph.Table{&a.Graph, &a.Nodes, &a.Edges}
}

func (f *file) annotate(a *formats.Annotations) ([]byte, error) {
	w := annotator{file: f, data: f.stripped(), usedIDs: map[string]bool{}}
	if a != nil {
		for d, table := range annotationTables(a) {
			w.addTable(domain(d), table)
		}
	}
	return f.encoding.Encode(w.edits.Apply(w.data), text.XMLEscape), nil
}

// annotator inserts annotations into the stripped file.
type annotator struct {
	*file
	data    []byte
	edits   splice.Edits
	usedIDs map[string]bool
}

func (w *annotator) addTable(d domain, table *graph.Table) {
	columns := slices.DeleteFunc(slices.Clone(table.Columns()), func(c *graph.Column) bool { return c.Count() == 0 })
	openers := make([]string, len(columns))
	for i, column := range columns {
		openers[i] = "<" + w.prefix + `data key="` + w.addKey(d, column) + `">`
	}
	var elements []string
	for row, slot := range w.slots[d] {
		elements = elements[:0]
		for i, column := range columns {
			if value, ok := column.Get(row); ok {
				elements = append(elements, openers[i]+xmltext.Escape(value)+"</"+w.prefix+"data>")
			}
		}
		if len(elements) > 0 {
			w.insert(slot, elements...)
		}
	}
}

// addKey declares an annotation, and returns its id.
func (w *annotator) addKey(d domain, column *graph.Column) string {
	id := column.Name
	for n := 2; w.takenIDs[id] || w.usedIDs[id]; n++ {
		id = fmt.Sprintf("%s_%d", column.Name, n)
	}
	w.usedIDs[id], id = true, xmltext.Escape(id)
	typ := column.Type
	if w.untyped && d != onGraph {
		typ = graph.String
	}
	w.insert(w.keySlot, fmt.Sprintf(`<%skey id="%s" for="%s" attr.name="%s" attr.type="%s"/>`,
		w.prefix, id, domainNames[d], xmltext.Escape(column.Name), typeNames[typ]))
	return id
}

var typeNames = [...]string{graph.String: "string", graph.Int: "long", graph.Float: "double", graph.Bool: "boolean", graph.JSON: "string"}

// insert puts elements at a slot, each on its own line if the tag there has one.
func (w *annotator) insert(slot int, elements ...string) {
	at := w.shifted(slot)
	if w.data[at] == '/' {
		tag := w.data[bytes.LastIndexByte(w.data[:at], '<')+1 : at+1]
		name := tag[:bytes.IndexAny(tag, whiteSpace+"/")]
		w.edits.Replace(at, at+len("/>"), ">"+openedMark+strings.Join(elements, "")+"</"+string(name)+">")
		return
	}
	start := beforeSpace(w.data, at)
	indent := lastLine(w.data[start:at])
	if indent != "" && w.data[at+1] == '/' {
		// An end tag stands further out than the children before it.
		indent += indentStep(indent)
	}
	w.edits.Insert(start, indent+strings.Join(elements, indent))
}

func beforeSpace(data []byte, offset int) int { return len(bytes.TrimRight(data[:offset], whiteSpace)) }

// lastLine returns white space from its last line break on, or "" if it has none.
func lastLine(space []byte) string {
	at := bytes.LastIndexAny(space, "\r\n")
	if at < 0 {
		return ""
	}
	if at > 0 && string(space[at-1:at+1]) == "\r\n" {
		at--
	}
	return string(space[at:])
}

func indentStep(indent string) string {
	if strings.HasSuffix(indent, "\t") {
		return "\t"
	}
	return "  "
}
