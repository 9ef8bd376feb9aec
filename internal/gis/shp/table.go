package shp

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// table is a dBASE file, whose records are the features' fields in order.
type table struct {
	*feature.Layer
	columns  []column
	encoding text.Encoding
	// undeclared means that nothing named the encoding, and guessed that some text was then not UTF-8.
	undeclared, guessed bool
}

type column struct {
	name       string
	kind       byte
	start, end int
}

const descriptorBytes = 32

func rowsIn(table []byte) int64 {
	if len(table) < descriptorBytes {
		return 0
	}
	return int64(little.Uint32(table[4:]))
}

// valuesIn counts a table's cells by its header, and two more for each shape.
func valuesIn(table []byte) int64 {
	if len(table) < descriptorBytes {
		return 0
	}
	return rowsIn(table) * int64(little.Uint16(table[8:])/descriptorBytes+1)
}

func readTable(l *feature.Layer, data []byte, codePage, chosen string) error {
	const driverAt, deleted = 29, '*'
	damaged := l.Errorf(nil, "its .dbf file is damaged or cut short; export the Shapefile again")
	if len(data) < descriptorBytes {
		return damaged
	}
	records, first, width := rowsIn(data), int(little.Uint16(data[8:])), int(little.Uint16(data[10:]))
	if width == 0 || int64(first)+records*int64(width) > int64(len(data)) {
		return damaged
	}
	if records != int64(len(l.Features)) {
		return l.Errorf(nil, "its .dbf file has %d rows, which is not one for each shape, so they do not belong together; export the Shapefile again", records)
	}
	t := &table{Layer: l}
	if err := t.chooseEncoding(codePage, data[driverAt], chosen); err != nil {
		return err
	}
	for at, start := descriptorBytes, 1; at+descriptorBytes <= first && data[at] != '\r'; at += descriptorBytes {
		name, _, _ := bytes.Cut(data[at:at+11], []byte{0})
		c := column{t.text(bytes.TrimSpace(name)), data[at+11], start, start + int(data[at+16])}
		if c.end > width || c.end == c.start {
			return damaged
		}
		t.columns, l.Names, start = append(t.columns, c), append(l.Names, c.name), c.end
	}
	kept := l.Features[:0]
	for i, f := range l.Features {
		if record := data[first+i*width:][:width]; record[0] != deleted {
			f.Fields, kept = t.fields(record), append(kept, f)
		}
	}
	l.Features = kept
	if t.guessed && data[driverAt] != ansiDriver {
		l.Warnings = append(l.Warnings, fmt.Sprintf("%s names no encoding and is not UTF-8, so it is read as Windows-1252; "+
			"if names come out wrong, name the right encoding with LoadOptions.Encoding", l.File))
	}
	return nil
}

// ansiDriver means whatever code page the writer's Windows had.
const ansiDriver = 0x57

// drivers gives the code pages that the header's language driver stands for.
var drivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x1f: "852", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x50: "874",
	0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x66: "865", 0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932", 0x7c: "874",
	0x7d: "1255", 0x7e: "1256", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

// chooseEncoding goes by the .cpg file, then by the header, then by the user's choice.
func (t *table) chooseEncoding(codePage string, driver byte, chosen string) error {
	declared := cmp.Or(strings.Trim(codePage, "\ufeff\x00 \r\n\t"), drivers[driver])
	for _, name := range []string{declared, standardName(declared), chosen} {
		if encoding, known := text.Named(name); known && name != "" {
			t.encoding = encoding
			return nil
		}
	}
	t.encoding, _ = text.Named("windows-1252")
	t.undeclared = true
	return text.CheckName(chosen)
}

// standardName respells Esri's names of code pages, such as "ANSI 1251" and "88592".
func standardName(name string) string {
	number := strings.TrimLeft(strings.ToUpper(name), "ABCDEFGHIJKLMNOPQRSTUVWXYZ -_")
	switch part, isISO := strings.CutPrefix(number, "8859"); {
	case isISO:
		return "iso-8859-" + strings.TrimLeft(part, "-_ ")
	case number == "65001":
		return "utf-8"
	case number == "874":
		return "windows-874"
	}
	return "cp" + number
}

func (t *table) text(data []byte) string {
	if !slices.ContainsFunc(data, func(b byte) bool { return b >= utf8.RuneSelf }) || t.undeclared && utf8.Valid(data) {
		return string(data)
	}
	t.guessed = t.undeclared
	return t.encoding.Text(data)
}

func (t *table) fields(record []byte) feature.Fields {
	fields := make(feature.Fields, 0, len(t.columns))
	for _, c := range t.columns {
		cell := bytes.Trim(record[c.start:c.end], " \x00")
		if len(cell) == 0 {
			continue
		}
		if value := valueOf(c.kind, t.text(cell)); value.Kind != jsonscan.Null {
			fields = append(fields, feature.Field{Name: c.name, Value: value})
		}
	}
	return fields
}

func valueOf(kind byte, cell string) jsonscan.Value {
	null := jsonscan.Value{Kind: jsonscan.Null}
	switch kind {
	case 'N', 'F':
		if strings.Trim(cell, "*") == "" {
			return null
		}
		return number(cell)
	case 'L':
		if cell == "?" {
			return null
		}
		return feature.Bool(strings.ContainsAny(cell, "TtYy"))
	case 'D':
		if strings.Trim(cell, "0") == "" {
			return null
		}
		if len(cell) == len("20060102") {
			cell = cell[:4] + "-" + cell[4:6] + "-" + cell[6:]
		}
	}
	return feature.String(cell)
}

// number undoes the padding to a fixed count of decimals, which turns 288.7 into 288.699999999999989.
func number(cell string) jsonscan.Value {
	if jsonscan.IsNumber(cell) && !strings.ContainsAny(cell, ".eE") {
		return feature.Number(cell)
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil || !numeral.Finite(value) {
		return feature.String(cell)
	}
	return feature.Number(numeral.Plain(value))
}
