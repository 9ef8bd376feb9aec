package tsplib

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// layout says which parts of each row a matrix lists.
type layout struct{ below, diagonal, above bool }

// A triangle read by columns is the opposite triangle read by rows.
var layouts = map[string]layout{
	"FULL_MATRIX":    {below: true, diagonal: true, above: true},
	"UPPER_ROW":      {above: true},
	"LOWER_COL":      {above: true},
	"LOWER_ROW":      {below: true},
	"UPPER_COL":      {below: true},
	"UPPER_DIAG_ROW": {above: true, diagonal: true},
	"LOWER_DIAG_COL": {above: true, diagonal: true},
	"LOWER_DIAG_ROW": {below: true, diagonal: true},
	"UPPER_DIAG_COL": {below: true, diagonal: true},
}

// columns returns the range of columns that a row lists.
func (l layout) columns(row, n int) (from, to int) {
	from, to = row+1, row
	if l.diagonal {
		from, to = row, row+1
	}
	if l.below {
		from = 0
	}
	if l.above {
		to = n
	}
	return from, to
}

// matrix is an EDGE_WEIGHT_SECTION.
type matrix struct {
	layout
	text  string
	words []int32 // the offset of each in text, which is below limits.DecompressedBytes
	rows  []int   // for each row, the index in words that column 0 has or would have
}

func (in *instance) matrix() (*matrix, error) {
	section, err := in.need(weightSection)
	if err != nil {
		return nil, err
	}
	l, known := layouts[in.word("EDGE_WEIGHT_FORMAT")]
	if !known {
		return nil, in.Errorf(in.entries["EDGE_WEIGHT_FORMAT"].line, "explicit weights need an EDGE_WEIGHT_FORMAT, one of %s", names(maps.Keys(layouts)))
	}
	m, size := &matrix{layout: l, text: in.Text}, 0
	for row := range in.nodes {
		from, to := l.columns(row, in.nodes)
		m.rows, size = append(m.rows, size-from), size+to-from
	}
	for at, word := range section.words() {
		if len(m.words) == size {
			return nil, in.Errorf(at, "the matrix has more than the %d numbers that DIMENSION and EDGE_WEIGHT_FORMAT call for; check them", size)
		}
		if !remarks.IsNumber(word) {
			return nil, in.notANumber(at, word)
		}
		m.words = append(m.words, int32(at))
	}
	if len(m.words) < size {
		return nil, in.Errorf(section.end(), "the matrix ends after %d of the %d numbers that DIMENSION and EDGE_WEIGHT_FORMAT call for; is the file cut short?", len(m.words), size)
	}
	return m, nil
}

func names(all iter.Seq[string]) string { return strings.Join(slices.Sorted(all), ", ") }

func (m *matrix) offset(from, to graph.Node) int {
	if from < to && !m.above || from > to && !m.below {
		from, to = to, from
	}
	return int(m.words[m.rows[from]+int(to)])
}

func (m *matrix) weight(from, to graph.Node) string {
	start := m.offset(from, to)
	end := start
	for end < len(m.text) && m.text[end] > ' ' {
		end++
	}
	return m.text[start:end]
}

func (m *matrix) isSymmetric() bool {
	for from := graph.Node(0); m.above && m.below && int(from) < len(m.rows); from++ {
		for to := range from {
			there, _ := numeral.Parse(m.weight(from, to))
			if back, _ := numeral.Parse(m.weight(to, from)); there != back {
				return false
			}
		}
	}
	return true
}
