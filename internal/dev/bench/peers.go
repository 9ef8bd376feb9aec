package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// peer is another solver. Its time starts from the matrix.
type peer struct {
	exact bool
	// prepare writes the peer's input into a folder, and returns its arguments.
	prepare func(folder string, m matrix, seed int) ([]string, error)
	// tour reads the text of its answer.
	tour func(text string, m matrix) ([]int, error)
}

const problemFile, tourFile = "stops.tsp", "stops.tour"

var concorde = peer{
	exact: true,
	prepare: func(folder string, m matrix, seed int) ([]string, error) {
		if !m.symmetric() {
			m = m.doubled()
		}
		// Without local cuts (-C 0) it is fastest on doubled street networks.
		return []string{"-C", "0", "-s", strconv.Itoa(seed), "-o", tourFile, problemFile}, create(filepath.Join(folder, problemFile), m.writeTSPLIB)
	},
	tour: func(text string, m matrix) ([]int, error) {
		_, nodes, _ := strings.Cut(text, "\n")
		if m.symmetric() {
			return leadingNumbers(nodes, 0), nil
		}
		return undouble(leadingNumbers(nodes, 0))
	},
}

var lkh = peer{
	prepare: func(folder string, m matrix, seed int) ([]string, error) {
		const parameters = "stops.par"
		return []string{parameters}, errors.Join(
			create(filepath.Join(folder, problemFile), m.writeTSPLIB),
			create(filepath.Join(folder, parameters), func(w io.Writer) {
				printf(w, "PROBLEM_FILE = %s\nTOUR_FILE = %s\nRUNS = 1\nSEED = %d\nTRACE_LEVEL = 0\n", problemFile, tourFile, seed)
			}))
	},
	tour: func(text string, _ matrix) ([]int, error) {
		_, nodes, _ := strings.Cut(text, "TOUR_SECTION")
		return leadingNumbers(nodes, 1), nil
	},
}

// leadingNumbers reads node numbers that count from base, up to the first word that is none.
func leadingNumbers(text string, base int) (numbers []int) {
	for word := range strings.FieldsSeq(text) {
		n, err := strconv.Atoi(word)
		if err != nil || n < base {
			break
		}
		numbers = append(numbers, n-base)
	}
	return numbers
}

type peerResult struct {
	used     usage
	finished bool
	cost     float64
}

func (c *config) runPeer(ctx context.Context, p peer, path string, m matrix, seed int) (result peerResult, err error) {
	folder, err := os.MkdirTemp(c.scratch, "peer")
	if err != nil {
		return result, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	args, err := p.prepare(folder, m, seed)
	if err == nil && filepath.Base(path) != path {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return result, err
	}
	limited, cancel := context.WithTimeout(ctx, c.peerLimit)
	defer cancel()
	cmd := exec.CommandContext(limited, path, args...)
	cmd.Dir = folder
	_, used, failure := execute(cmd)
	result.used = used
	if limited.Err() != nil {
		return result, ctx.Err()
	}
	// Concorde exits with an error when it solves a problem at once, so its tour decides.
	text, err := os.ReadFile(filepath.Join(folder, tourFile))
	if err != nil {
		return result, cmp.Or(failure, err)
	}
	tour, err := p.tour(string(text), m)
	if err == nil {
		result.cost, err = m.price(tour)
	}
	result.finished = err == nil
	return result, err
}
