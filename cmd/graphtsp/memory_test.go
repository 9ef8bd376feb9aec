package main

import (
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

// On this stop set the noose program takes all the states that it is given, and branching needs little memory.
func TestTheNooseProgramLeavesRoomForAProofUnderAMemoryLimit(t *testing.T) {
	monaco := testenv.Shared(t, "bench", "graphs", "monaco.graphml.gz")
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "graphtsp", "solve", monaco,
		"--random-stops", "100", "--seed", "105", "--threads", "1", "--max-memory", "44MB")
	cmd.Stdout, cmd.Stderr = io.Discard, &stderr
	if err := cmd.Run(); err != nil || !strings.Contains(stderr.String(), "optimal tour of 100 stops: length 119.6 km") {
		t.Errorf("%v: %s", err, stderr.String())
	}
}
