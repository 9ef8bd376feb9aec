package picture

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

func TestPageInChromium(t *testing.T) {
	chromium := testenv.Program(t, "chromium")
	g, tour := block(10)
	page, err := HTML(g, tour, Caption{Title: markup, Cost: 4448, LowerBound: 4000, CostName: markup, Skipped: []string{markup}})
	if err != nil {
		t.Fatal(err)
	}
	mux := http.NewServeMux()
	mux.Handle("/", http.FileServer(http.Dir("testdata")))
	mux.HandleFunc("/tour.html", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(page) })
	server := httptest.NewServer(mux)
	defer server.Close()

	// Chromium's own processes may still write to the profile after it ends, which t.TempDir would take for a failure.
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(profile) }()
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --window-size=1200,900 --dump-dom`)
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, chromium, append(args, "--user-data-dir="+profile, server.URL+"/drive.html")...).Output()
	_, results, _ := strings.Cut(string(out), `<pre id="results">`)
	results, _, _ = strings.Cut(results, "</pre>")
	if err != nil || strings.Contains(results, "FAILED") || !strings.HasSuffix(results, "finished\n") {
		t.Errorf("%v\n%s", err, results)
	}
}
