// Package workbook reads the values of an Excel workbook (.xlsx, ECMA-376) and
// writes plain tables as one. It evaluates no formula and follows no link.
//
// The usual library, excelize, would double the time that the command takes to start.
package workbook

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// Book is a workbook whose sheets are still to be read.
type Book struct {
	// Sheets leave out those that only hold a chart.
	Sheets []Sheet

	name    string
	archive *unpack.Zip
	strings []string
	// styles give each style of a cell its way to show a number.
	styles   []numberFormat
	from1904 bool
}

// Sheet is one sheet of a Book.
type Sheet struct {
	Name   string
	Hidden bool

	part string
}

// Is reports whether an archive is a workbook.
func Is(archive *unpack.Zip) bool {
	return slices.ContainsFunc(archive.Names(), func(name string) bool { return strings.EqualFold(path.Base(name), "workbook.xml") })
}

// Open reads what a workbook's sheets have in common. Messages call it name.
func Open(name string, archive *unpack.Zip) (*Book, error) {
	b := &Book{name: name, archive: archive}
	top, err := b.relationships("")
	if err != nil {
		return nil, err
	}
	main := cmp.Or(top.ofKind("officeDocument"), "xl/workbook.xml")
	parts, err := b.relationships(main)
	if err != nil {
		return nil, err
	}
	err = b.scan(main, func(s *xmlscan.Scanner) { b.readOutline(s, parts) })
	if part := parts.ofKind("sharedStrings"); part != "" && err == nil {
		err = b.scan(part, func(s *xmlscan.Scanner) { b.strings = append(b.strings, richText(s)) })
	}
	if part := parts.ofKind("styles"); part != "" && err == nil {
		err = b.readStyles(part)
	}
	return b, err
}

func (b *Book) readOutline(s *xmlscan.Scanner, parts relationships) {
	switch s.Name {
	case "workbookPr":
		b.from1904 = attr(s, "date1904") == "1" || attr(s, "date1904") == "true"
	case "sheets":
		for s.Child(2) {
			part := parts[attr(s, "id")]
			if part.kind == "worksheet" {
				b.Sheets = append(b.Sheets, Sheet{attr(s, "name"), strings.HasSuffix(strings.ToLower(attr(s, "state")), "hidden"), part.name})
			}
		}
	}
}

// relationships are the files of the archive that one of them points to, by their ids.
type relationships map[string]struct{ kind, name string }

func (r relationships) ofKind(kind string) string {
	for _, part := range r {
		if part.kind == kind {
			return part.name
		}
	}
	return ""
}

func (b *Book) relationships(of string) (relationships, error) {
	folder, file := path.Split(of)
	found := relationships{}
	err := b.scan(folder+"_rels/"+file+".rels", func(s *xmlscan.Scanner) {
		target, absolute := strings.CutPrefix(attr(s, "Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		found[attr(s, "Id")] = struct{ kind, name string }{path.Base(attr(s, "Type")), target}
	})
	return found, err
}

// scan calls child on the start tag of each child of a part's root.
func (b *Book) scan(part string, child func(*xmlscan.Scanner)) error {
	data, err := b.archive.Read(part)
	if err != nil {
		return err
	}
	if data == nil {
		return fault.At(b.name, 0, "the workbook lacks its part %s; open it and save it again as .xlsx", part)
	}
	src := formats.Source{Name: b.name + ": " + part, Data: data}
	if src.Data, err = text.Read(src); err != nil {
		return err
	}
	s := xmlscan.New(src)
	for s.Child(0); s.Child(1); {
		child(s)
	}
	return s.Finish()
}

// attr returns an attribute whatever its prefix, or "".
func attr(s *xmlscan.Scanner, name string) string {
	for _, a := range s.Attrs {
		if a.Name[strings.IndexByte(a.Name, ':')+1:] == name {
			return a.Value
		}
	}
	return ""
}
