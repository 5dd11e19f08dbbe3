package cli

import (
	"flag"
	"io"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

// newFlags returns the set in which a command declares its flags, before it calls parse.
func (in *invocation) newFlags() *flag.FlagSet {
	in.flags = flag.NewFlagSet("", flag.ContinueOnError)
	return in.flags
}

// parse sets the flags, which may stand before, between and after the operands, and returns
// one operand for each name. A name in brackets is optional, and gives "" when left out.
func (in *invocation) parse(args []string, names ...string) ([]string, error) {
	if in.flags == nil {
		in.newFlags()
	}
	var operands []string
	earlier := map[string]mention{}
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			operands, args = append(operands, args...), nil
		case len(arg) < 2 || arg[0] != '-':
			operands = append(operands, arg)
		default:
			set, rest, err := applyFlag(in.flags, arg, args)
			if err != nil {
				return nil, err
			}
			if key, single := subject(in.flags.Lookup(set.flag), set.text); single {
				if before, again := earlier[key]; again && before.text != set.text {
					warnOverridden(in.stderr, before)
				}
				earlier[key] = set
			}
			args = rest
		}
	}
	if len(operands) > len(names) {
		return nil, usagef("unexpected argument %q", operands[len(names)])
	}
	for _, name := range names[len(operands):] {
		if !strings.HasPrefix(name, "[") {
			return nil, usagef("missing %s", name)
		}
		operands = append(operands, "")
	}
	return operands, nil
}

// applyFlag sets the flag that arg names, and returns it with the arguments that its value leaves.
func applyFlag(flags *flag.FlagSet, arg string, rest []string) (mention, []string, error) {
	name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
	f := flags.Lookup(name)
	switch {
	case f == nil && (name == "h" || name == "help"):
		return mention{}, nil, flag.ErrHelp
	case f == nil:
		return mention{}, nil, usagef("unknown flag -%s%s", name, flagHint(flags, strings.ToLower(name)))
	case hasValue:
	case isSwitch(f):
		value = "true"
	case len(rest) == 0 || namesFlag(flags, rest[0]):
		return mention{}, nil, usagef("-%s needs a value", name)
	default:
		value, rest = rest[0], rest[1:]
	}
	if err := flags.Set(name, value); err != nil {
		return mention{}, nil, usagef("-%s %s: %w", name, value, err)
	}
	return mention{flag: name, text: value}, rest, nil
}

// repeatable ends the usage of a flag that counts each time it is given. Of any other, the last counts.
const repeatable = "repeatable"

// subject returns what a flag gives a value to, and whether that can have only one. A flag whose
// usage shows NAME=VALUE has a subject for each name.
func subject(f *flag.Flag, value string) (key string, single bool) {
	if form, _ := flag.UnquoteUsage(f); !strings.Contains(form, "=") {
		return f.Name, !strings.HasSuffix(f.Usage, repeatable)
	}
	name := value[:strings.IndexByte(value, '=')+1]
	return f.Name + " " + strings.ToLower(name), true
}

func warnOverridden(w io.Writer, m mention) {
	warnf(w, "%v has no effect, since another -%s overrides it", m, m.flag)
}

// needs refuses a flag that would do nothing without its partner.
func needs(a string, hasA bool, b string, hasB bool) error {
	if hasA && !hasB {
		return usagef("-%s needs -%s", a, b)
	}
	return nil
}

// flagSynonyms holds the words that CD++ and other tools have for our flags.
var flagSynonyms = map[string]string{
	"t": "until", "time": "until", "stop": "until", "stoptime": "until", "end": "until", "duration": "until",
	"j": "cpus", "threads": "cpus", "cores": "cpus", "workers": "cpus", "jobs": "cpus",
	"o": "final", "out": "final", "output": "final", "e": "events", "param": "set", "parameter": "set",
	"rounds": "max-rounds", "silent": "quiet",
}

// flagHint returns the end of the message about an unknown flag, or "".
func flagHint(flags *flag.FlagSet, name string) string {
	if synonym := flagSynonyms[name]; flags.Lookup(synonym) != nil {
		return didYouMean("-", synonym)
	}
	if name == "m" || name == "model" || strings.HasPrefix(name, "m") && strings.HasSuffix(name, ".ma") {
		return "; the model needs no flag, and 'celldevs cd++' takes those of CD++"
	}
	var known []string
	flags.VisitAll(func(f *flag.Flag) { known = append(known, f.Name) })
	return didYouMean("-", rules.Nearest(name, known))
}

// makeSwitch lets a flag stand without a value, which is then "true".
func makeSwitch(f *flag.Flag) { f.Value = switchValue{f.Value} }

type switchValue struct{ flag.Value }

func (switchValue) IsBoolFlag() bool { return true }

func isSwitch(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// namesFlag keeps a forgotten value, as in "-stats -final f.npy", from swallowing the next flag.
func namesFlag(flags *flag.FlagSet, arg string) bool {
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	return strings.HasPrefix(arg, "-") && flags.Lookup(name) != nil
}
