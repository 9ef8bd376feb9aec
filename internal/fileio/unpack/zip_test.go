package unpack

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"testing"
)

func TestZipKeepsToItsLimit(t *testing.T) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range []string{"a/A.txt", "__MACOSX/a/._A.txt", "b.txt"} {
		f, _ := w.Create(name)
		_, _ = f.Write(bytes.Repeat([]byte("x"), 600))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	z, err := OpenZip("f", packed.Bytes(), 1000)
	if err != nil || !slices.Equal(z.Names(), []string{"a/A.txt", "b.txt"}) {
		t.Fatalf("got %v, %v", z, err)
	}
	if data, err := z.Read("a/a.TXT"); len(data) != 600 || err != nil {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
	if data, err := z.Read("c.txt"); data != nil || err != nil {
		t.Errorf("a missing file gave %q, %v", data, err)
	}
	if _, err := z.Read("b.txt"); err == nil || !strings.Contains(err.Error(), "which is the limit") {
		t.Errorf("past the limit: %v", err)
	}
	if _, err := OpenZip("f", packed.Bytes()[:100], 1000); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("cut short: %v", err)
	}
}
