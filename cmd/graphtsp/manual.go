package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func manualCommand() *cli.Command {
	return &cli.Command{
		Name:        "manual",
		Usage:       "print the man page",
		UsageText:   "graphtsp manual",
		Description: "Example:\n  graphtsp manual > ~/.local/share/man/man1/graphtsp.1",
		Action: func(c *cli.Context) error {
			out := results{c: c}
			out.add(standardStream, []byte(manPage(c.App)))
			return out.write()
		},
	}
}

// manPage sets the commands' own help in roff.
func manPage(app *cli.App) string {
	var page strings.Builder
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n.", "\n\\&.", "\n'", "\n\\&'").Replace
	fmt.Fprintf(&page, ".TH GRAPHTSP 1\n.SH NAME\ngraphtsp \\- %s\n.SH SYNOPSIS\n%s\n", escape(app.Usage), escape(app.UsageText))
	fmt.Fprintf(&page, ".SH DESCRIPTION\n.nf\n%s\n.fi\n.SH COMMANDS\n", escape(app.Description))
	for _, command := range ownCommands(app) {
		fmt.Fprintf(&page, ".SS %s\n%s\n.PP\n.nf\n%s\n.fi\n", escape(command.UsageText), escape(command.Usage), escape(command.Description))
		for _, flag := range command.Flags {
			name, meaning, _ := strings.Cut(flag.String(), "\t")
			fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n%s\n", escape(name), escape(meaning))
		}
	}
	return page.String()
}

// ownCommands leaves out help, which the parser adds.
func ownCommands(app *cli.App) (own []*cli.Command) {
	for _, command := range app.VisibleCommands() {
		if command.Name != "help" {
			own = append(own, command)
		}
	}
	return own
}
