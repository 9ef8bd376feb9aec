package foreign

import (
	"strings"
	"testing"
)

func TestAdvice(t *testing.T) {
	for head, want := range map[string]string{
		"<?xml version=\"1.0\"?>\n<kml xmlns": "KML", "PK\x03\x04": "archive", "\xd0\xcf\x11\xe0": "workbook",
		"\xfd7zXZ\x00": "xz", "\x28\xb5\x2f\xfd": "Zstandard", "\n<!DOCTYPE html>": "web page",
		"": "", "PAR1,target": "", "graph { a [label=<<html>>] }": "",
	} {
		if got := Advice([]byte(head)); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%q: got %q, want %q", head, got, want)
		}
	}
}
