// Package tsv reads the plain tab-separated tables that describe test and benchmark data.
package tsv

import (
	"os"
	"strconv"
	"strings"
)

// Row holds a line's cells by the names in the first line.
type Row map[string]string

// Number returns a cell as a number, or 0 if it is none.
func (r Row) Number(name string) float64 {
	value, _ := strconv.ParseFloat(r[name], 64)
	return value
}

// Read returns the lines after the first. Quotes have no meaning.
func Read(path string) ([]Row, error) {
	data, err := os.ReadFile(path)
	var names []string
	var rows []Row
	for line := range strings.Lines(string(data)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if names == nil {
			names = cells
			continue
		}
		row := Row{}
		for i := range min(len(cells), len(names)) {
			row[names[i]] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows, err
}
