package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// progress keeps one line of a terminal up to date with the search.
type progress struct {
	mu          sync.Mutex
	cost, bound float64
}

const progressInterval = 250 * time.Millisecond

// showProgress returns what the search should tell, which is nil unless w is a
// terminal, and a function that clears the line.
func showProgress(w io.Writer, began time.Time) (update func(cost, bound float64), clear func()) {
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		return nil, func() {}
	}
	p, done := &progress{cost: math.Inf(1)}, make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		ticker, width := time.NewTicker(progressInterval), 0
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				line := p.line(time.Since(began))
				_, _ = fmt.Fprintf(w, "\r%-*s", width, line)
				width = len(line)
			case <-done:
				_, _ = fmt.Fprintf(w, "\r%*s\r", width, "")
				return
			}
		}
	})
	return p.update, func() {
		close(done)
		drawing.Wait()
	}
}

func (p *progress) update(cost, bound float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cost, p.bound = cost, bound
}

func (p *progress) line(elapsed time.Duration) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if math.IsInf(p.cost, 1) || p.cost == 0 {
		return fmt.Sprintf("%.0f s: looking for a first tour", elapsed.Seconds())
	}
	return fmt.Sprintf("%.0f s: tour %.8g, bound %.8g, gap %.2f%% (Ctrl-C keeps it)", elapsed.Seconds(), p.cost, p.bound, 100*(1-p.bound/p.cost))
}
