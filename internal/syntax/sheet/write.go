package sheet

import "strings"

// Quote spells a value as one cell, with quotes if it needs them.
func Quote(value string) string {
	if !strings.ContainsAny(value, separators+"\"\r\n") && strings.TrimSpace(value) == value {
		return value
	}
	return `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
}

// Defuse puts an apostrophe before a value that a spreadsheet would run as a formula. Numbers stay numbers.
func Defuse(value string) string {
	if isFormula(value) {
		return "'" + value
	}
	return value
}

// Restore undoes Defuse.
func Restore(value string) string {
	if rest, ok := strings.CutPrefix(value, "'"); ok && isFormula(rest) {
		return rest
	}
	return value
}

// isFormula looks past apostrophes, so that Restore can tell ours from the user's.
func isFormula(value string) bool {
	value = strings.TrimLeft(value, "' \n")
	for _, r := range value {
		return strings.ContainsRune("=+-@\t\r", narrow(r)) && !isPlain(value)
	}
	return false
}

// AppendRow appends one line of comma-separated values, defused and quoted.
func AppendRow(dst []byte, values ...string) []byte {
	for i, value := range values {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, Quote(Defuse(value))...)
	}
	return append(dst, '\n')
}
