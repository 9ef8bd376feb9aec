// Package foreign knows files that people bring and graphtsp does not read.
package foreign

import "regexp"

const (
	rewrite = "; rewrite it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 OUT.geojson IN"
	unpack  = "; unpack it first, since only gzip and bzip2 are read"
	// headBytes is as far as a mark may stand from the start.
	headBytes = 512
)

// In these marks \x{fffd} matches a byte that is not UTF-8.
var kinds = []struct {
	mark   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^fgb\x03`), "is FlatGeobuf" + rewrite},
	{regexp.MustCompile(`^PAR1\x15`), "is Parquet" + rewrite},
	{regexp.MustCompile(`^(<\?xml[^>]*>)?\s*<kml[\s>]`), "is KML" + rewrite},
	{regexp.MustCompile(`^(PK\x03\x04|\x{fffd}{2}\x11)`), "is a workbook or an archive; save the sheet as CSV, or unpack the archive"},
	{regexp.MustCompile(`^\x{fffd}7zXZ\x00`), "is compressed with xz" + unpack},
	{regexp.MustCompile(`^\(\x{fffd}/\x{fffd}`), "is compressed with Zstandard" + unpack},
	{regexp.MustCompile(`(?i)^\s*<(!doctype html|html[\s>])`), "is a web page, as a failed download may leave; fetch the file again"},
}

// Advice says what such a file is and what to do with it, to follow its name. For any other it is "".
func Advice(data []byte) string {
	for _, kind := range kinds {
		if kind.mark.Match(data[:min(len(data), headBytes)]) {
			return kind.advice
		}
	}
	return ""
}
