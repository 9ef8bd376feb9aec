// Package shipped says how the command is built for release, so that the benchmark measures the same program.
package shipped

import "path/filepath"

// Environment makes the program static.
const Environment = "CGO_ENABLED=0"

// Build returns the go command's arguments for the clone in a folder. The tag leaves out a Markdown library that takes
// half a millisecond to start. The profile is not the command's default.pgo, with which each test run would compile everything twice.
func Build(clone, output, program string) []string {
	profile := filepath.Join(clone, "internal", "dev", "shipped", "usual.pgo")
	return []string{"build", "-trimpath", "-buildvcs=auto", "-tags=urfave_cli_no_docs", "-pgo=" + profile, "-ldflags=-s -w", "-o", output, program}
}
