package cli

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/models"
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
	case "-v", "-version", "--version":
		key = "version"
	}
	if c, ok := commands[key]; ok {
		return c, nil
	}
	return command{}, usagef("unknown command %q%s", name, didYouMean("", meantCommand(name)))
}

// commandSynonyms holds the words that other tools have for our commands.
var commandSynonyms = map[string]string{
	"simulate": "run", "sim": "run", "start": "run", "list": "models", "ls": "models", "examples": "models",
	"init": "new", "create": "new", "copy": "new", "lint": "check", "validate": "check", "vet": "check",
	"cdpp": "cd++", "simu": "cd++", "bench": "scale", "benchmark": "scale", "scaling": "scale",
}

// meantCommand returns the start of the command line that an unknown first word stands for, or "".
func meantCommand(word string) string {
	key := strings.ToLower(word)
	bundled, isBundled := models.Find(word)
	if isBundled {
		key = bundled.File
	}
	switch extension := filepath.Ext(key); {
	case strings.HasPrefix(word, "-m"):
		return "cd++ " + word
	case extension == ".ma":
		return "run " + word
	case extension == ".net" || extension == ".pnml":
		return "petri " + word
	}
	return cmp.Or(commandSynonyms[key], commands[rules.Nearest(key, commandNames())].name)
}

// didYouMean returns the end of a message that suggests a word, or "" if there is no word.
func didYouMean(prefix, word string) string {
	if word == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", prefix+word)
}
