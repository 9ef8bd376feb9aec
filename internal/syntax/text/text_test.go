package text

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

var samples = []struct {
	data, text string
	encoding   Encoding
}{
	{"", "", Encoding{}},
	{"aé", "aé", Encoding{}},
	{"\xef\xbb\xbfaé", "aé", Encoding{nil, true}},
	{"\xff\xfea\x00\xe9\x00\x3d\xd8\x00\xde", "aé😀", Encoding{UTF16LE, true}},
	{"\xfe\xff\x00a\x00\xe9", "aé", Encoding{UTF16BE, true}},
	{"a\x00b\x00", "ab", Encoding{UTF16LE, false}},
	{"\x00a\x00b", "ab", Encoding{UTF16BE, false}},
	{"\xe9a\x80\x81", "éa€\u0081", Encoding{Latin1, false}},
}

func TestDecode(t *testing.T) {
	for _, s := range samples {
		text, enc, err := Decode(formats.Source{Name: "f", Data: []byte(s.data)})
		if err != nil || string(text) != s.text || enc != s.encoding {
			t.Errorf("%q: got %q, %v, %v", s.data, text, enc, err)
		}
	}
}

func TestPlainUTF8IsNotCopied(t *testing.T) {
	data := []byte("Zürich")
	text, enc, _ := Decode(formats.Source{Name: "f", Data: data})
	if &text[0] != &data[0] || &enc.Encode(text, nil)[0] != &data[0] {
		t.Error("copied")
	}
}

func TestWhatDecidesTheEncoding(t *testing.T) {
	const cyrillic = `<?xml version="1.0" encoding="KOI8-R"?>`
	for _, c := range []struct{ data, chosen, text, warning string }{
		{"\xd1\xea", "windows-1251", "Ск", ""},
		{"\x81", "CP850", "ü", ""},
		{"\xe9", "latin-1", "é", ""},
		{"\x93\x8c", "cp932", "東", ""},
		{"\xef\xbb\xbfСк", "windows-1251", "Ск", ""},
		{cyrillic + "\xf3", "windows-1251", cyrillic + "С", ""},
		{"graph { charset=latin1; \xe9 }", "", "graph { charset=latin1; é }", ""},
		{`{"Ск": 1}`, "windows-1251", `{"Ск": 1}`, ""},
		{"é", "windows-1251", "Г©", "looks like UTF-8"},
		{"\xd1\xea", "", "Ñê", "f:1: this line is not UTF-8"},
		{"é\n\n\xff", "", "Ã©\n\nÿ", "f:3: this line is not UTF-8"},
	} {
		src := formats.Source{Name: "f", Data: []byte(c.data), Encoding: c.chosen}
		text, enc, err := Decode(src)
		if err != nil || string(text) != c.text || string(enc.Encode(text, nil)) != c.data {
			t.Errorf("%q as %q: got %q, %v", c.data, c.chosen, text, err)
		}
		if got := strings.Join(Warnings(src), ""); !strings.Contains(got, c.warning) || (got == "") != (c.warning == "") {
			t.Errorf("%q as %q: the warning is %q", c.data, c.chosen, got)
		}
	}
}

func TestAChoiceThatDoesNotFitIsRefused(t *testing.T) {
	for chosen, want := range map[string]string{"utf-8": "f:2: the text is not UTF-8", "shift_jis": "f:2: the text is not Shift_JIS", "klingon": "no encoding is called"} {
		_, err := Read(formats.Source{Name: "f", Data: []byte("a\n\xff"), Encoding: chosen})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", chosen, err)
		}
	}
}

func TestACharacterWithTwoCodesIsReadButNotEdited(t *testing.T) {
	src := formats.Source{Name: "f", Data: []byte("\x81\xe0\x87\x90"), Encoding: "shift_jis"}
	if text, err := Read(src); err != nil || string(text) != "≒≒" {
		t.Errorf("got %q, %v", text, err)
	}
	if _, _, err := Decode(src); !errors.Is(err, fault.ErrInput) {
		t.Errorf("got %v", err)
	}
}

func TestCharactersThatLatin1LacksAreEscaped(t *testing.T) {
	latin1 := Encoding{Charset: Latin1}
	if got := string(latin1.Encode([]byte("é東😀"), nil)); got != "\xe9"+`\u6771\ud83d\ude00` {
		t.Errorf("JSON: %q", got)
	}
	if got := string(latin1.Encode([]byte("東"), XMLEscape)); got != "&#26481;" {
		t.Errorf("XML: %q", got)
	}
}

func TestDamageNamesItsLine(t *testing.T) {
	for _, data := range []string{"\xff\xfe\n\x00a", "\xff\xfe\n\x00\x3d\xd8a\x00", "\xef\xbb\xbf\r\n\xe9"} {
		if _, _, err := Decode(formats.Source{Name: "f", Data: []byte(data)}); !errors.Is(err, fault.ErrInput) || !strings.HasPrefix(err.Error(), "f:2:") {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestHeadStopsInsideACharacter(t *testing.T) {
	if got := string(Head([]byte("\xff\xfea\x00b\x00c\x00"), 7)); !strings.HasPrefix(got, "ab") {
		t.Errorf("got %q", got)
	}
}

func FuzzRoundTrip(f *testing.F) {
	for _, s := range samples {
		f.Add([]byte(s.data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, enc, err := Decode(formats.Source{Name: "f", Data: data})
		if err == nil && (!utf8.Valid(text) || !bytes.Equal(enc.Encode(text, nil), data)) {
			t.Errorf("%q came back as %q", data, enc.Encode(text, nil))
		}
	})
}
