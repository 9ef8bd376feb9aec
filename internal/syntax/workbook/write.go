package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

// Table is a sheet to write: a header, and so many rows of its columns.
type Table struct {
	Name    string
	Columns []*graph.Column
	Rows    int
}

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas     = "http://schemas.openxmlformats.org/"
	mainSpace   = ` xmlns="` + schemas + `spreadsheetml/2006/main"`
	linkSpace   = schemas + "officeDocument/2006/relationships"
	mediaType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// styles are plain, text, and bold text. Format 49 keeps text from becoming a formula when its cell is edited.
	styles = `<styleSheet` + mainSpace + `><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf numFmtId="0" fontId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
	textStyle, headerStyle = 1, 2

	// longestCell is Excel's limit, in UTF-16 units.
	longestCell = 32767
)

// Write renders tables as a workbook. Only the values of a numeric column become numbers, and nothing becomes a formula.
func Write(tables ...Table) (data []byte, warnings []string) {
	types := `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
		override("workbook.xml", "sheet.main") + override("styles.xml", "styles")
	links, sheets := link("styles", "styles", "styles.xml"), ""
	var parts [][2]string
	for i, table := range tables {
		id, name := fmt.Sprint("rId", i+1), fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		types += override(name, "worksheet")
		links += link(id, "worksheet", name)
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="%s"/>`, xmltext.Escape(table.Name), i+1, id)
		w := sheetWriter{}
		w.table(table)
		parts = append(parts, [2]string{"xl/" + name, w.String()})
		if w.cut {
			warnings = append(warnings, "the sheet "+table.Name+" leaves out what is too long or too wide for Excel; .csv holds it all")
		}
	}
	const openLinks = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	return pack(append([][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` + types + `</Types>`},
		{"_rels/.rels", openLinks + link("rId1", "officeDocument", "xl/workbook.xml") + `</Relationships>`},
		{"xl/workbook.xml", `<workbook` + mainSpace + ` xmlns:r="` + linkSpace + `"><sheets>` + sheets + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", openLinks + links + `</Relationships>`},
		{"xl/styles.xml", styles},
	}, parts...)), warnings
}

func override(part, kind string) string {
	return `<Override PartName="/xl/` + part + `" ContentType="` + mediaType + kind + `+xml"/>`
}

func link(id, kind, target string) string {
	return `<Relationship Id="` + id + `" Type="` + linkSpace + "/" + kind + `" Target="` + target + `"/>`
}

// pack zips parts, each a name and its XML. Writing to memory cannot fail.
func pack(parts [][2]string) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, part := range parts {
		w, _ := archive.Create(part[0])
		_, _ = w.Write([]byte(declaration + part[1]))
	}
	_ = archive.Close()
	return packed.Bytes()
}

type sheetWriter struct {
	strings.Builder
	cut bool
}

func (w *sheetWriter) table(t Table) {
	columns := t.Columns[:min(len(t.Columns), limits.Columns)]
	w.cut = len(columns) < len(t.Columns)
	w.WriteString(`<worksheet` + mainSpace + `><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for i, c := range columns {
		fmt.Fprintf(&w.Builder, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width(c))
	}
	w.WriteString(`</cols><sheetData><row r="1">`)
	for i, c := range columns {
		w.text(reference(i, 1), c.Name, headerStyle)
	}
	for row := range t.Rows {
		fmt.Fprintf(&w.Builder, `</row><row r="%d">`, row+2)
		for i, c := range columns {
			value, _ := c.Get(row)
			_, isNumber := numeral.Parse(value)
			if isNumber && (c.Type == graph.Int || c.Type == graph.Float) {
				fmt.Fprintf(&w.Builder, `<c r="%s"><v>%s</v></c>`, reference(i, row+2), value)
			} else if value != "" {
				w.text(reference(i, row+2), value, textStyle)
			}
		}
	}
	w.WriteString(`</row></sheetData></worksheet>`)
}

func (w *sheetWriter) text(reference, value string, style int) {
	var spelled strings.Builder
	units := 0
	for at, r := range value {
		units += utf16.RuneLen(r)
		if units > longestCell {
			w.cut = true
			break
		}
		_, looksEscaped := escaped(value[at:])
		if looksEscaped || !xmltext.Holds(string(r)) {
			fmt.Fprintf(&spelled, "_x%04X_", r)
		} else {
			spelled.WriteRune(r)
		}
	}
	fmt.Fprintf(&w.Builder, `<c r="%s" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`, reference, style, xmltext.Escape(spelled.String()))
}

// reference gives AB7 for column 27, from 0, and row 7.
func reference(column, row int) string {
	letters := ""
	for ; column >= 0; column = column/26 - 1 {
		letters = string(rune('A'+column%26)) + letters
	}
	return fmt.Sprint(letters, row)
}

// width fits a column to its values, in characters.
func width(c *graph.Column) int {
	const margin, widest = 2, 40
	longest := utf8.RuneCountInString(c.Name)
	for _, value := range c.All() {
		longest = max(longest, utf8.RuneCountInString(value))
	}
	return min(longest+margin, widest)
}
