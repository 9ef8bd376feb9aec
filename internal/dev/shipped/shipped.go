// Package shipped says how the command is built for release, so that the benchmark measures the same program.
package shipped

// Environment makes the program static.
const Environment = "CGO_ENABLED=0"

// Build returns the go command's arguments. The tag leaves out a Markdown library that takes half a millisecond to start.
func Build(output, program string) []string {
	return []string{"build", "-trimpath", "-buildvcs=auto", "-tags=urfave_cli_no_docs", "-ldflags=-s -w", "-o", output, program}
}
