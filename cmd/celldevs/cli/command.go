package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

// A command is one subcommand. Each has a file of its own, whose init function registers it.
type command struct {
	name string
	// summary is the line in the list of commands: lower case, no full stop.
	summary string
	// usage begins with the synopsis, "celldevs NAME ...", and has a part headed "Example".
	usage string
	// run gets the arguments after the name. For "-h" it returns flag.ErrHelp, as parse does,
	// and for a bad command line an error of usagef.
	run func(in *invocation, args []string) error
}

// commands is keyed by the name in lower case.
var commands = map[string]command{}

func register(c command) { commands[strings.ToLower(c.name)] = c }

func commandNames() []string { return slices.Sorted(maps.Keys(commands)) }

func findCommand(name string) (command, error) {
	key := strings.ToLower(name)
	switch key {
	case "-h", "-help", "--help":
		key = "help"
	case "-version", "--version":
		key = "version"
	}
	if c, ok := commands[key]; ok {
		return c, nil
	}
	if strings.HasSuffix(key, ".ma") {
		return command{}, usagef("unknown command %q%s", name, didYouMean("", "run "+name))
	}
	return command{}, usagef("unknown command %q%s", name, didYouMean("", commands[rules.Nearest(key, commandNames())].name))
}

// didYouMean returns the end of a message that suggests a word, or "" if there is no word.
func didYouMean(prefix, word string) string {
	if word == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", prefix+word)
}
