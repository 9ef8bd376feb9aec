package main

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
)

// say prints a line on standard error.
func say(c *cli.Context, format string, args ...any) {
	_, _ = fmt.Fprintln(c.App.ErrWriter, printable(fmt.Sprintf(format, args...)))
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
