package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp/internal/fileio/output"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

func quietFlag() cli.Flag {
	return &cli.BoolFlag{Category: outputHeading, Name: "quiet", Aliases: []string{"q"}, DisableDefaultText: true, Usage: "print no summary, warnings or progress, only errors"}
}

// remarks is where all messages but errors go.
func remarks(c *cli.Context) io.Writer {
	if c.Bool("quiet") {
		return io.Discard
	}
	return c.App.ErrWriter
}

// say prints a line on standard error.
func say(c *cli.Context, format string, args ...any) {
	_, _ = fmt.Fprintln(output.Stream{Writer: remarks(c)}, printable(withFlags(fmt.Sprintf(format, args...))))
}

func warn(c *cli.Context, warnings []string) {
	for _, warning := range warnings {
		say(c, "warning: %s", warning)
	}
}

// printable keeps text from a file from sending commands to the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// count words a number of things, such as "1 stop" or "2 stops".
func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// brief spells a cost for people: to three decimals, unless it is small.
func brief(cost float64) string {
	if cost >= 1 && cost < 1e12 {
		cost = math.Round(cost*1000) / 1000
	}
	return record.Number(cost)
}

// costName is what messages call the cost.
func costName(attribute string) string {
	if attribute == "" {
		return "cost"
	}
	return attribute
}
