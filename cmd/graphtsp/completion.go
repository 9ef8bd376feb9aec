package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that makes a shell complete commands and flags",
		UsageText: "graphtsp completion bash|zsh|fish",
		Description: `Put the line for your shell into its start-up file:
  eval "$(graphtsp completion bash)"
  eval "$(graphtsp completion zsh)"
  graphtsp completion fish | source`,
		Action: completion,
	}
}

func completion(c *cli.Context) error {
	var script string
	switch c.Args().First() {
	case "bash":
		script = bashCompletion(c.App)
	case "zsh":
		script = "(( $+functions[compdef] )) || { autoload -U compinit && compinit; }\nautoload -U bashcompinit && bashcompinit\n" + bashCompletion(c.App)
	case "fish":
		script = fishCompletion(c.App)
	default:
		return usage("name the shell: bash, zsh or fish")
	}
	out := results{c: c}
	out.add(standardStream, []byte(script))
	return out.write()
}

func bashCompletion(app *cli.App) string {
	var names []string
	var flags strings.Builder
	for _, command := range ownCommands(app) {
		names = append(names, command.Name)
		fmt.Fprintf(&flags, "\t\t%s) offers='--help", command.Name)
		for _, flag := range command.Flags {
			flags.WriteString(" --" + flag.Names()[0])
		}
		flags.WriteString("' ;;\n")
	}
	return fmt.Sprintf(`_graphtsp() {
	local word="${COMP_WORDS[COMP_CWORD]}" offers=
	if [ "$COMP_CWORD" = 1 ]; then
		offers='%s --help --version'
	elif [[ $word == -* ]]; then
		case ${COMP_WORDS[1]} in
%s		esac
	fi
	COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _graphtsp graphtsp
`, strings.Join(names, " "), flags.String())
}

func fishCompletion(app *cli.App) string {
	var script strings.Builder
	for _, command := range ownCommands(app) {
		fmt.Fprintf(&script, "complete -c graphtsp -f -n __fish_use_subcommand -a %s\n", command.Name)
		for _, flag := range command.Flags {
			fmt.Fprintf(&script, "complete -c graphtsp -n '__fish_seen_subcommand_from %s' -l %s\n", command.Name, flag.Names()[0])
		}
	}
	return script.String()
}
