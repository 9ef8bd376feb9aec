// Package foreign knows files that people bring and graphtsp does not read.
package foreign

import "strings"

const (
	rewrite = "; rewrite it with: ogr2ogr OUT.gpkg IN"
	unpack  = "; unpack it first, since only gzip and bzip2 are read"
	webPage = "is a web page, as a failed download may leave; fetch the file again"
)

// kinds go by how a file starts. Markup is compared in lower case, after any space and XML declaration.
var kinds = []struct{ start, advice string }{
	{"fgb\x03", "is FlatGeobuf" + rewrite},
	{"PAR1\x15", "is Parquet" + rewrite},
	{"PK\x03\x04", "is an archive that holds no map which graphtsp reads; unpack it, or save a spreadsheet as .xlsx or CSV"},
	{"\xd0\xcf\x11\xe0", "is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV"},
	{"\xfd7zXZ\x00", "is compressed with xz" + unpack},
	{"\x28\xb5\x2f\xfd", "is compressed with Zstandard" + unpack},
	{"<kml", "is KML, which goes to Stops.List unless it holds roads" + rewrite},
	{"<!doctype html", webPage},
	{"<html", webPage},
}

// Advice says what such a file is and what to do with it, to follow its name. For any other it is "".
func Advice(data []byte) string {
	const headBytes = 512
	head := string(data[:min(len(data), headBytes)])
	markup := strings.ToLower(head)
	if strings.HasPrefix(head, "<?xml") {
		_, markup, _ = strings.Cut(markup, ">")
	}
	for _, kind := range kinds {
		if strings.HasPrefix(head, kind.start) || kind.start[0] == '<' && strings.HasPrefix(strings.TrimSpace(markup), kind.start) {
			return kind.advice
		}
	}
	return ""
}
