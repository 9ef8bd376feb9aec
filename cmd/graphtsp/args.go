package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst moves a command's flags before its other arguments, since the
// parser stops looking for flags at the first of those. It also refuses what the
// parser would pass over or word badly.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) == 2 && args[1] == "--version" {
		app.Commands = nil // or the parser would prepare their help
	}
	if len(args) < 2 || strings.HasPrefix(args[1], "-") {
		return args, nil
	}
	if args[1] == "help" {
		if len(args) == 2 {
			return args, nil
		}
		args = []string{args[0], args[2], "--help"}
	}
	command := app.Command(args[1])
	if command == nil {
		return nil, usage("there is no command %q; the commands are %s", args[1], commandNames(app))
	}
	if flagNamed(command, "from") != nil {
		// The parser would prepare every command's help. Only those that take no input look at the others.
		app.Commands = []*cli.Command{command}
	}
	flags, operands, err := sortArguments(command, args[2:])
	return slices.Concat(args[:2], flags, []string{"--"}, operands), err
}

func sortArguments(command *cli.Command, args []string) (flags, operands []string, err error) {
	seen := map[cli.Flag]bool{}
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return flags, append(operands, args[i+1:]...), nil
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}
		spelled, _, hasValue := strings.Cut(arg, "=")
		name := strings.TrimLeft(spelled, "-")
		if name == "help" || name == "h" {
			return []string{"--help"}, nil, nil
		}
		flag := flagNamed(command, name)
		if flag == nil {
			return nil, nil, unknownFlag(command, spelled)
		}
		if list, ok := flag.(cli.DocGenerationSliceFlag); seen[flag] && (!ok || !list.IsSliceFlag()) {
			return nil, nil, usage("%s is given twice", spelled)
		}
		seen[flag] = true
		flags = append(flags, "--"+flag.Names()[0]+arg[len(spelled):])
		if _, isSwitch := flag.(*cli.BoolFlag); isSwitch || hasValue {
			continue
		}
		i++
		if i == len(args) {
			return nil, nil, usage("%s needs a value", spelled)
		}
		flags = append(flags, args[i])
	}
	return flags, operands, nil
}

func flagNamed(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func unknownFlag(command *cli.Command, spelled string) error {
	name := strings.TrimLeft(spelled, "-")
	// The suggester always has an answer, so keep only one that starts like what was typed.
	near := cli.SuggestFlag(command.Flags, name, true)
	if len(name) > 2 && strings.HasPrefix(near, "--"+name[:3]) {
		return usage("%s has no flag %s; did you mean %s?", command.Name, spelled, near)
	}
	return usage("%s has no flag %s; see graphtsp %[1]s --help", command.Name, spelled)
}

func commandNames(app *cli.App) string {
	var names []string
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
	}
	return strings.Join(names, ", ")
}
