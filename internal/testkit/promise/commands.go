package promise

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// AddCommands adds promises for a command, its arguments and flags, and the commands below it.
func (l *List) AddCommands(command *kong.Node) {
	name := command.FullPath()

	// A flag that becomes required breaks every caller who leaves it out.
	var required []string
	for _, flag := range command.Flags {
		if flag.Required {
			required = append(required, "--"+flag.Name)
		}
	}
	slices.Sort(required)
	l.Addf("%s: needs the flags %v", name, required)

	for i, argument := range command.Positional {
		l.Addf("%s: takes argument %d", name, i+1)
		if argument.IsCumulative() {
			l.Addf("%s: argument %d repeats", name, i+1)
		}
	}
	for _, flag := range command.Flags {
		l.addFlag(name+" --"+flag.Name, flag)
	}
	for _, child := range command.Children {
		l.AddCommands(child)
	}
}

func (l *List) addFlag(name string, flag *kong.Flag) {
	kind := "takes a value"
	if flag.IsBool() {
		kind = "is a switch"
	}
	l.Addf("%s: %s, or is set by %v", name, kind, flag.Envs)
	if flag.IsCumulative() {
		l.Addf("%s: repeats", name)
	}
	if flag.HasDefault {
		l.Addf("%s: defaults to %s", name, flag.Default)
	}
	if flag.Enum != "" {
		for choice := range strings.SplitSeq(flag.Enum, ",") {
			l.Addf("%s: accepts %s", name, choice)
		}
	}
}
