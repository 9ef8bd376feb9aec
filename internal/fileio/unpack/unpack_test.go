package unpack

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// helloBzip2 is "hello\n", packed by bzip2.
const helloBzip2 = "BZh91AY&SY\xc1\xc0\x80\xe2\x00\x00\x01A\x00\x00\x10\x02D\xa0\x000\xcd\x00\xc3F)\x97\x17rE8P\x90\xc1\xc0\x80\xe2"

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func TestContentDecides(t *testing.T) {
	long := strings.Repeat("0123456789", 50_000)
	for packed, want := range map[string]string{
		"": "", long: long, gzipped(long): long, gzipped("a") + gzipped("b"): "ab",
		helloBzip2: "hello\n", "BZh9,target,cost": "BZh9,target,cost",
	} {
		if got, err := Read(t.Context(), "f", strings.NewReader(packed)); err != nil || string(got) != want {
			t.Errorf("%.20q: got %.20q, %v", packed, got, err)
		}
	}
}

func TestEveryTruncationIsBadInput(t *testing.T) {
	for packed, shortest := range map[string]int{gzipped("hello, hello\n"): 2, helloBzip2: 10} {
		for n := shortest; n < len(packed); n++ {
			if _, err := Read(t.Context(), "f", strings.NewReader(packed[:n])); !errors.Is(err, fault.ErrInput) {
				t.Errorf("%q: %v", packed[:n], err)
			}
		}
	}
}

func TestLimit(t *testing.T) {
	const limit = 1 << 20
	full := strings.Repeat(" ", limit)
	if got, err := ReadAtMost(t.Context(), "f", strings.NewReader(gzipped(full)), limit); err != nil || string(got) != full {
		t.Error(err)
	}
	for _, over := range []string{full + " ", gzipped(full + " ")} {
		if _, err := ReadAtMost(t.Context(), "f", strings.NewReader(over), limit); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "1 MiB") {
			t.Error(err)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, "f", strings.NewReader("x")); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestALongStreamIsKeptWhole(t *testing.T) {
	const limit = 1 << 20
	long, folder := strings.Repeat("0123456789", limit/10), t.TempDir()
	for _, temporary := range []string{folder, filepath.Join(folder, "missing")} {
		t.Setenv("TMPDIR", temporary)
		if got, err := ReadAtMost(t.Context(), "f", strings.NewReader(long), limit); err != nil || string(got) != long {
			t.Errorf("%s: %d bytes, %v", temporary, len(got), err)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestRefusingHoldsLittle(t *testing.T) {
	const limit = 16 << 20
	over := strings.Repeat(" ", limit+1)
	for name, r := range map[string]io.Reader{"stream": strings.NewReader(over), "gzip": strings.NewReader(gzipped(over))} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadAtMost(t.Context(), "f", r, limit)
		runtime.ReadMemStats(&after)
		if held := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, fault.ErrInput) || held > limit/2 {
			t.Errorf("%s: %d bytes allocated, %v", name, held, err)
		}
	}
}

func TestPBFHasItsOwnLimit(t *testing.T) {
	const start = "\x00\x00\x00\x0d\n\tOSMHeader"
	padding, most := strings.Repeat(" ", 2000), allowance{usual: 1000, pbf: 3000}
	for content, fits := range map[string]bool{start + padding: true, padding: false, gzipped(start + padding): false, start + padding + padding: false} {
		got, err := most.read(t.Context(), "f", strings.NewReader(content))
		if fits && string(got) != content || !fits && !errors.Is(err, fault.ErrInput) {
			t.Errorf("%.20q of %d bytes gives %d bytes and %v", content, len(content), len(got), err)
		}
	}
}
