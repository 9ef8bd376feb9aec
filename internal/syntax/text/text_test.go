package text

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/graphtsp/graphtsp/internal/fault"
)

var samples = []struct {
	data, text string
	encoding   Encoding
}{
	{"", "", Encoding{}},
	{"aé", "aé", Encoding{}},
	{"\xef\xbb\xbfaé", "aé", Encoding{UTF8, true}},
	{"\xff\xfea\x00\xe9\x00\x3d\xd8\x00\xde", "aé😀", Encoding{UTF16LE, true}},
	{"\xfe\xff\x00a\x00\xe9", "aé", Encoding{UTF16BE, true}},
	{"a\x00b\x00", "ab", Encoding{UTF16LE, false}},
	{"\x00a\x00b", "ab", Encoding{UTF16BE, false}},
	{"\xe9a\x80\x81", "éa€\u0081", Encoding{Latin1, false}},
}

func TestDecode(t *testing.T) {
	for _, s := range samples {
		text, enc, err := Decode("f", []byte(s.data))
		if err != nil || string(text) != s.text || enc != s.encoding {
			t.Errorf("%q: got %q, %v, %v", s.data, text, enc, err)
		}
	}
}

func TestPlainUTF8IsNotCopied(t *testing.T) {
	data := []byte("Zürich")
	text, enc, _ := Decode("f", data)
	if &text[0] != &data[0] || &enc.Encode(text, nil)[0] != &data[0] {
		t.Error("copied")
	}
}

func TestLatin1AgreesWithTheCharmap(t *testing.T) {
	for b := range 256 {
		want := charmap.Windows1252.DecodeByte(byte(b))
		if got := string(fromLatin1([]byte{byte(b)})); want != utf8.RuneError && got != string(want) {
			t.Errorf("byte %#x: got %q, want %q", b, got, want)
		}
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
		if _, _, err := Decode("f", []byte(data)); !errors.Is(err, fault.ErrInput) || !strings.HasPrefix(err.Error(), "f:2:") {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestHeadStopsInsideACharacter(t *testing.T) {
	if got := string(Head([]byte("\xff\xfea\x00b\x00c\x00"), 7)); got != "ab" {
		t.Errorf("got %q", got)
	}
}

func FuzzRoundTrip(f *testing.F) {
	for _, s := range samples {
		f.Add([]byte(s.data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, enc, err := Decode("f", data)
		if err == nil && (!utf8.Valid(text) || !bytes.Equal(enc.Encode(text, nil), data)) {
			t.Errorf("%q came back as %q", data, enc.Encode(text, nil))
		}
	})
}
