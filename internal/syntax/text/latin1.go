package text

import (
	"slices"
	"unicode/utf8"
)

// windows1252 holds the characters of bytes 0x80 to 0x9F, where Windows-1252
// departs from Latin-1. Its five gaps stand for themselves, so every byte comes back.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

func fromLatin1(data []byte) []byte {
	out := make([]byte, 0, len(data)+len(data)/16)
	for _, b := range data {
		r := rune(b)
		if b >= 0x80 && b < 0xA0 {
			r = windows1252[b-0x80]
		}
		out = utf8.AppendRune(out, r)
	}
	return out
}

func toLatin1(text []byte, escape func(rune) string) []byte {
	out := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r < 0x80 || (r >= 0xA0 && r <= 0xFF) {
			out = append(out, byte(r))
		} else if i := slices.Index(windows1252, r); i >= 0 {
			out = append(out, byte(0x80+i))
		} else {
			out = append(out, escape(r)...)
		}
	}
	return out
}
