package workbook

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

const (
	someStyles = `<numFmts><numFmt numFmtId="164" formatCode="[$-F400]h:mm\ AM/PM"/><numFmt numFmtId="165" formatCode="000"/>
<numFmt numFmtId="166" formatCode="0.0 &quot;days&quot;;[Red]General"/><numFmt numFmtId="167" formatCode="dd.mm.yyyy hh:mm"/></numFmts>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="46"/><xf numFmtId="14"/></cellXfs>`
	someStrings = `<si><t>a</t></si><si><r><t xml:space="preserve">b </t></r><r><rPr/><t>c_x000D_d</t></r><rPh><t>no</t></rPh></si>`
)

var rows = map[string]string{
	`<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="Z3" s="1"/></row><row/>`:                                       "3:|a|b c\rd",
	`<row><c><v>46.500000000000007</v></c><c><v>1E-3</v></c><c><v>9007199254740993</v></c><c s="3"><v>7</v></c></row>`:                "1:46.5|0.001|9007199254740993|007",
	`<row><c s="1"><v>0.35416666666666669</v></c><c s="2"><v>0.75</v></c><c s="6"><v>2.5</v></c><c s="1"><v>1</v></c></row>`:          "1:08:30:00|18:00:00|60:00:00|24:00:00",
	`<row><c s="7"><v>46082</v></c><c s="5"><v>46082.5</v></c><c s="4"><v>0.5</v></c><c t="d"><v>2026-03-01T08:30:00</v></c></row>`:   "1:2026-03-01|2026-03-01 12:00:00|0.5|2026-03-01 08:30:00",
	`<row><c t="str"><f>A9</f><v>x</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="inlineStr"><is><t>=1</t></is></c></row>`: "1:x|TRUE|#N/A|=1",
}

func bookOf(styles, shared, sheetData string) []byte {
	return pack([][2]string{
		{"_rels/.rels", "<R>" + link("a", "officeDocument", "/xl/workbook.xml") + "</R>"},
		{"xl/workbook.xml", `<x:workbook><x:sheets><x:sheet name="One" sheetId="9" r:id="c"/></x:sheets></x:workbook>`},
		{"xl/_rels/workbook.xml.rels", "<R>" + link("a", "styles", "s.xml") + link("b", "sharedStrings", "t.xml") + link("c", "worksheet", "w/1.xml") + "</R>"},
		{"xl/s.xml", "<styleSheet>" + styles + "</styleSheet>"},
		{"xl/t.xml", "<sst>" + shared + "</sst>"},
		{"xl/w/1.xml", "<worksheet><sheetData>" + sheetData + "</sheetData></worksheet>"},
	})
}

func firstSheet(data []byte) (string, error) {
	archive, err := unpack.OpenZip("f", data, 1<<24)
	if err != nil {
		return "", err
	}
	book, err := Open("f", archive)
	if err != nil {
		return "", err
	}
	rows, err := book.Rows(book.Sheets[0], 1000)
	var lines []string
	for _, row := range rows {
		var cells []string
		for _, cell := range row.Cells {
			cells = append(cells, cell.Text)
		}
		lines = append(lines, fmt.Sprint(row.Line, ":", strings.Join(cells, "|")))
	}
	return strings.Join(lines, "\n"), err
}

func TestCells(t *testing.T) {
	for sheetData, want := range rows {
		if got, err := firstSheet(bookOf(someStyles, someStrings, sheetData)); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestASmallFileCannotClaimMuchMemory(t *testing.T) {
	for _, sheetData := range []string{
		strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 400),
		strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 100),
		`<row><c r="ZZZZZZZZZZZZZZZZZZZZ1"><v>1</v></c></row>`,
	} {
		_, err := firstSheet(bookOf("", "<si><t>"+strings.Repeat("a", 1<<20)+"</t></si>", sheetData))
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.50s: %v", sheetData, err)
		}
	}
}

func TestWrittenTextComesBackAsItWas(t *testing.T) {
	ids, costs := &graph.Column{Name: "id"}, &graph.Column{Name: "cost", Type: graph.Float}
	for row, id := range []string{"=1+1", "007", "_x0041_ <\x01&", strings.Repeat("a", longestCell+1)} {
		ids.Set(row, id)
	}
	costs.Set(1, "2.5")
	data, warnings := Write(Table{"One", []*graph.Column{ids, costs}, 4})
	want := "1:id|cost\n2:=1+1\n3:007|2.5\n4:_x0041_ <\x01&\n5:" + strings.Repeat("a", longestCell)
	if got, err := firstSheet(data); got != want || err != nil || len(warnings) != 1 {
		t.Errorf("got %.80q, %v, %q", got, err, warnings)
	}
	if got := reference(27, 7); got != "AB7" || columnNumber(got) != 28 {
		t.Errorf("column 27 is %s", got)
	}
}

func FuzzRows(f *testing.F) {
	for sheetData := range rows {
		f.Add(someStyles, someStrings, sheetData)
	}
	f.Fuzz(func(t *testing.T, styles, shared, sheetData string) {
		if _, err := firstSheet(bookOf(styles, shared, sheetData)); err != nil && !errors.Is(err, fault.ErrInput) {
			t.Error(err)
		}
	})
}
